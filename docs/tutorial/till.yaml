name: one till
arrivals: {dist: exponential, rate: 0.7}
service: {dist: lognormal, mean: 1, scv: 1.5}
checks:
  - E(wait)
  - E(residual)
  - E(age | n=1..3)
  - P(n=0) @arrival
