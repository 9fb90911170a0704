# Myers, "M/M/1 Residence Time Distribution" (CS 547).
name: Myers, M/M/1
arrivals: {dist: exponential, rate: 0.5}
service: {dist: exponential, rate: 1}
tolerance: 0.02
checks:
  # A customer who finds n stays for n+1 exponential times.
  - P(sojourn<=2 | n=0..2)
  - E(sojourn | n=2)
  - law(sojourn | n=2)
  # Over all n, the sojourn is exponential.
  - P(sojourn<=2)
  - law(sojourn)
  - P(wait<=1)
  - law(wait)
---
name: Myers, densities
arrivals: {dist: exponential, rate: 0.5}
service: {dist: exponential, rate: 1}
checks:
  - density(sojourn, 2 | n=1)
  - density(sojourn, 1)
---
# The first step needs only exponential service, so it holds for other gaps and more servers.
name: Myers, beyond M/M/1
arrivals: {dist: uniform, min: 0, max: 1.5}
service: {dist: exponential, rate: 1}
servers: 2
tolerance: 0.02
checks:
  - P(sojourn<=2 | n=2)
  - E(wait | n=3)
