# Rolski, Serfozo and Stoyan (2014), on ages in M/G/inf.
# "Service-time ages, residuals, and lengths in an M/GI/inf service system", Queueing Systems.
# Section 4, lifetimes from ages, is the command `sojourn lifetimes`.
name: Rolski et al., Theorem 1
arrivals: {dist: exponential, rate: 2}
service: {dist: gamma, shape: 2.5, mean: 1}
servers: inf
tolerance: 0.02
checks:
  # (a), (b): counts are Poisson, so the variance is the mean.
  - E(n)
  - law(n)
  - E(count(age<=0.5))                                    # (2.2)
  - E(count(residual<=0.5))
  - E(count(length<=1))                                   # (2.3)
  - E(count(age<=1, residual>0.3, length<=2))             # (2.1)
  - Var(count(age<=1, residual>0.3, length<=2))
  - law(count(age<=1, residual>0.3, length<=2))
  # Counts over disjoint sets are independent, and over others they are not.
  - Corr(count(age<=0.5), count(age>0.5))
  - P(count(age<=0.5)=0, count(age>0.5)=1)
  - Corr(count(age<=0.5), count(residual<=0.5))
  # (c): given n, the laws (2.4).
  - E(age | n=1..2)
  - law(residual | n=2)
  - P(length<=1 | n=2)
  - Corr(n, age)
  - P(age>0.2, residual>0.3)
  # Section 3, Takács's joint residuals in the limit, and section 4, the oldest member.
  - P(max_residual<=1 | n=2)
  - P(max_age<=1)
  - E(max_age)
  # These go beyond the paper.
  - E(residual_total)
  - E(busy)
  - E(sojourn)
---
name: Rolski et al., Theorem 2
arrivals: {dist: exponential, rate: 2}
service: {dist: gamma, shape: 2.5, mean: 1}
servers: inf
tolerance: 0.02
checks:
  - E(n) @t=1
  - law(n) @t=1
  - E(count(age<=0.5, residual>0.3)) @t=1
  - Var(count(age<=0.5, residual>0.3)) @t=1
  - law(count(age<=0.5, residual>0.3)) @t=1
  - Corr(count(residual<=0.5), count(residual>0.5)) @t=1
  - P(age<=0.5) @t=1
  - P(residual<=0.5 | n=2) @t=1
  - P(length<=1.5) @t=1                                   # corrected
  - P(n=1, max_residual<=1) @t=1                          # section 3
  - P(max_residual<=1 | n=2) @t=1                         # corrected
  # (d'): the steady state is the limit.
  - quantity: E(age) @t=10
    name: the limit
    formula: m2 / (2 * m1)
---
# The note after Theorem 1: the gaps of a renewal process have the same three laws.
name: Rolski et al., renewal process
arrivals: {dist: gamma, shape: 2.5, mean: 1}
service: {dist: deterministic, value: 1}
servers: inf
tolerance: 0.02
checks:
  - law(gap_age)
  - law(gap_residual)
  - law(gap_length)
  - P(gap_age>0.2, gap_residual>0.3)
