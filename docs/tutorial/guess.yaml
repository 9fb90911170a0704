name: two guesses
arrivals: {dist: exponential, rate: 0.7}
service: {dist: lognormal, mean: 1, scv: 1.5}
checks:
  - quantity: E(residual)
    formula: m1 / 2
  - quantity: E(residual)
    formula: m2 / (2 * m1)
