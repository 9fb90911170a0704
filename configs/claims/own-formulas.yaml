# Your own formulas, judged like the built-in ones.
# A claim gives a `formula` or a `value`; `expect: fail` asserts that it is wrong.
name: own formulas
arrivals: {dist: exponential, rate: 0.6}
service: {dist: gamma, mean: 1, scv: 2}
checks:
  - quantity: E(wait)
    formula: lambda * m2 / (2 * (1 - rho))

  # The server is idle for the share of time that the work leaves free.
  - quantity: P(n=0)
    value: 0.4

  # A service leaves nobody behind if it began alone and nobody came during it.
  - quantity: P(n=1)
    formula: pi(0) * (1 / service_lst(lambda) - 1)

  # An inspector lands in long services more often, so more than half a mean service is left.
  - quantity: E(residual)
    formula: m2 / (2 * m1)
  - quantity: E(residual)
    formula: m1 / 2
    expect: fail
