# Erlang's delay formula, and what bursty arrivals do to it.
# Five agents take calls of three minutes at a load of 0.7.
name: call center, Poisson calls
arrivals: {dist: exponential}
service: {dist: exponential, mean: 3}
servers: 5
load: 0.7
tolerance: 0.02
checks:
  - P(wait>0)
  - P(wait<=1/3)          # answered within 20 seconds
  - E(sojourn)
  - P(n=2..5)
  - E(lost)
---
name: call center, bursty calls
arrivals: {dist: hyperexponential, mean: 1, scv: 3}
service: {dist: exponential, mean: 3}
servers: 5
load: 0.7
checks:
  - P(wait>0)
  - P(wait<=1/3)
  - E(wait)
  - quantile(wait, 0.9)
  - law(n) @arrival
