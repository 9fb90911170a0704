# In G/M/c a residual is exponential, but the age at arrivals is not.
name: ages in G/M/3
arrivals: {dist: erlang, k: 3, mean: 1}
service: {dist: exponential, mean: 2}
servers: 3
tolerance: 0.02
checks:
  - E(age)
  - E(age) @arrival
  - E(residual) @arrival
  - E(residual | n=4)
  - E(residual_total) @arrival
  # The same paradox holds for the gap that an inspector lands in.
  - E(gap_length)
  - E(gap_length) @arrival
  - P(gap_age>0.3, gap_residual>0.3)
