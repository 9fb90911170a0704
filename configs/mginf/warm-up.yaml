# How an empty M/G/inf system fills up.
# Each `@t=` row is one look at that time, over many fresh starts.
name: warm-up
arrivals: {dist: exponential, rate: 4}
service: {dist: uniform, min: 0.5, max: 2.5}
servers: inf
checks:
  - E(n) @t=0.5
  - E(n) @t=1.5
  - E(n) @t=3
  - E(n)
  - E(age) @t=1.5
  - E(age)
