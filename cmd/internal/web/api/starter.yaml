name: checkout
arrivals: {dist: exponential, rate: 0.7}
service: {dist: gamma, mean: 1, scv: 0.5}
checks:
  - E(wait)
  - E(residual | n=1..5)
  - law(length)
  - quantity: E(residual)   # a popular mistake: half the mean service
    formula: m1 / 2
    expect: fail
