# The mean wait in M/G/1 grows with the variance of service.
# All four laws have mean 1 and meet the same load, so only the scv differs.
name: mean wait
arrivals: {dist: exponential, rate: 0.5}
service: {dist: gamma, mean: 1, scv: 1}
sweep: {service.scv: [0, 0.5, 1, 2]}
checks:
  - E(wait)
  - E(n)
  - P(n=0)
