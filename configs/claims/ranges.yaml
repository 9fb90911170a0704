# One formula for a range of rows, with n and sigma.
name: geometric line in G/M/1
arrivals: {dist: erlang, k: 3}
service: {dist: exponential, mean: 1}
load: 0.7
checks:
  - quantity: P(n=0..3) @arrival
    formula: (1 - sigma) * sigma^n
  - quantity: E(sojourn | n=0..2)
    formula: (n + 1) / mu

  # These arrivals are not Poisson, so they do not see what an inspector sees.
  - quantity: P(n=0) @arrival
    formula: pi(0)
    expect: fail
