# Adan and Haviv (2008), on ages and residuals given n in M/G/1.
# "Conditional ages and residual service times in the M/G/1 queue", Eurandom report 2008-023.
name: Adan-Haviv, section 2
arrivals: {dist: exponential, rate: 0.6}
service: {dist: erlang, k: 3, mean: 1}
tolerance: 0.02
checks:
  - P(n=0..3)                           # (4)-(6)
  - P(n=1) @arrival
  - P(n=1) @departure
  - transform(n=0.6)                    # (3)
  - law(age)
  - law(residual)
  - law(length)
  - transform(age=0.5)
  - transform(length=0.5)
  - P(age>0.2, residual>0.4)
  - transform(age=0.3, residual=0.7)
---
name: Adan-Haviv, sections 3 to 5
arrivals: {dist: exponential, rate: 0.6}
service: {dist: erlang, k: 3, mean: 1}
tolerance: 0.02
checks:
  - P(n_start=1..2)                     # Lemma 3.1
  - Corr(n_start, age)
  - Corr(n_start, residual)
  - E(age | n=1..3)                     # Theorem 3.1
  - law(age | n=2)
  - transform(age=0.5 | n=2)            # Corollary 3.1
  - transform(age=0.3, n=0.6)           # Theorem 3.2
  - P(n=2, age<=0.5)                    # the remark after (19)
  - P(residual<=0.5 | n=2)              # Theorem 4.1
  - law(residual | n=2)
  - transform(residual=0.3, n=0.6)      # Theorem 4.2
  - E(residual | n=1..3)                # Theorem 4.3
  - E(wait | n=1..3)                    # the remark after (29)
  - E(length | n=1..3)                  # Theorem 5.1
  - law(length | n=2)
  - transform(length=0.5 | n=2)         # Corollary 5.1
  - transform(length=0.3, n=0.6)        # Theorem 5.2
---
name: Adan-Haviv, densities
arrivals: {dist: exponential, rate: 0.6}
service: {dist: erlang, k: 3, mean: 1}
checks:
  - density(age, 0.5 | n=2)             # (8)
  - density(residual, 0.5 | n=2)        # (24)
  - density(length, 1 | n=2)            # (30), corrected
---
# The paper assumes a density. Its results hold for a law with atoms too.
name: Adan-Haviv, with atoms
arrivals: {dist: exponential, rate: 0.5}
service: {dist: discrete, values: [0, 0.5, 3], probs: [0.1, 0.6, 0.3]}
checks:
  - E(age | n=2)
  - E(residual | n=2)
  - P(length=3 | n=1..2)
---
name: Adan-Haviv, M/M/1
arrivals: {dist: exponential, rate: 0.6}
service: {dist: exponential, rate: 1}
tolerance: 0.02
checks:
  - law(age | n=2)                      # Theorem 3.3
  - E(age | n=1..3)                     # Theorem 3.4
  - quantity: E(age | n=3)
    name: (22)
    formula: (1 - 1 / (1 + rho)^n) / lambda
