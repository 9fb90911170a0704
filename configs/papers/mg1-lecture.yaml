# "Lecture 9: The M/G/1 System", on Pollaczek-Khinchine.
# Numbers in brackets are the lecture's equations.
name: M/G/1 lecture, general service
arrivals: {dist: exponential, rate: 0.5}
service: {dist: uniform, min: 0, max: 2}
tolerance: 0.02
checks:
  - E(wait)               # (3)
  - E(sojourn)
  - E(residual_total)     # (10)
  - E(queue)              # (14), Little's law: lambda times the mean wait
  - P(n=0) @arrival       # (21)
  - E(idle)
  - E(busy)               # (25)
  # These go beyond the lecture.
  - E(waiters)
  - transform(busy=0.5)
  - Corr(n, wait)
---
name: M/G/1 lecture, M/D/1
arrivals: {dist: exponential, rate: 0.5}
service: {dist: deterministic, value: 1}
tolerance: 0.02
checks:
  - E(wait)
  - quantity: E(wait)
    name: (17)
    formula: rho / (2 * mu * (1 - rho))
  # These go beyond the lecture.
  - E(sojourn^2)
  - P(sojourn<=1)
  - P(wait>1)
---
name: M/G/1 lecture, M/M/1
arrivals: {dist: exponential, rate: 0.5}
service: {dist: exponential, rate: 1}
checks:
  - quantity: E(wait)
    name: (18)
    formula: rho / (mu * (1 - rho))
---
# The mean wait is the same in any order that ignores the service times.
name: M/G/1 lecture, other orders
arrivals: {dist: exponential, rate: 0.5}
service: {dist: uniform, min: 0, max: 2}
sweep: {discipline: [lcfs, random]}
checks:
  - E(wait)
