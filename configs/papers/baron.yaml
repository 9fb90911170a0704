# Baron (2007), on the i-th wait in a busy period of G/M/c.
# "On the law of the i-th waiting time in a busy period of G/M/c queues".
name: Baron, Theorem 1
arrivals: {dist: uniform, min: 0.2, max: 1.8}
service: {dist: exponential, mean: 0.7}
tolerance: 0.02
checks:
  - E(wait | i=1..3)                    # (5), corrected
  - law(wait | i=3)
  - P(n=1..3 | i=3) @arrival            # (6)
  - P(waiters>=1)                       # (9), corrected
  - P(waiters>=3)
  - law(waiters)
  - E(walk | i=3)                       # Corollary 2
  - law(walk | i=3)
---
name: Baron, Corollary 1
arrivals: {dist: erlang, k: 2, mean: 1}
service: {dist: exponential, mean: 2.1}
servers: 3
checks:
  - E(wait | i=1..3)                    # (12), corrected
  - P(wait<=1 | i=3)
  - P(n=4 | i=3) @arrival               # (13)
  - P(waiters>=2)
