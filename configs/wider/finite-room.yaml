# A finite room has a steady state at any load, and loses arrivals.
name: M/G/1/K, overloaded
arrivals: {dist: exponential, rate: 1.2}
service: {dist: gamma, mean: 1, scv: 0.5}
capacity: 4
tolerance: 0.02
checks:
  - E(lost)
  - P(n=0..3)
  - P(n=3) @departure
  - E(wait)
  - P(wait>0)
  - E(busy)
  - E(age)
  # A full room stays full until the service ends, so its age there is the longest.
  - E(age | n=3..4)
  - law(residual | n=4)
---
name: M/M/c/K at load 1
arrivals: {dist: exponential, rate: 3}
service: {dist: exponential, rate: 1}
servers: 3
capacity: 6
tolerance: 0.02
checks:
  - E(lost)
  - E(n)
  - law(n)
  - E(wait)
  - law(wait)
  - quantile(sojourn, 0.9)
