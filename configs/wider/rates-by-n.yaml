# Arrivals that slow down as the queue grows, by Kerner's recursion.
name: discouraged arrivals
arrivals: {rates_by_n: [1.2, 0.8, 0.8, 0.3]}
service: {dist: erlang, k: 2, mean: 1}
tolerance: 0.02
checks:
  - P(n=0..3)
  - E(n)
  - E(n) @arrival
  - E(residual | n=1..3)
  - E(residual) @arrival
  - E(wait)
---
# Three machines each fail at rate 0.4, and one mechanic repairs them.
name: machine repair
arrivals: {rates_by_n: [1.2, 0.8, 0.4, 0]}
service: {dist: deterministic, value: 1}
checks:
  - P(n=0..3)
  - E(residual | n=1..3)
  - E(sojourn)
