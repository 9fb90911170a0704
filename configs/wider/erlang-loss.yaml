# Erlang's loss formula holds for any service law of the same mean.
name: Erlang loss
arrivals: {dist: exponential, rate: 4}
service: {dist: gamma, mean: 1, scv: 1}
servers: 4
capacity: 4
sweep: {service.scv: [0, 2]}
tolerance: 0.02
checks:
  - E(lost)
  - law(n)
  - E(age | n=4)
  - E(count(residual<=1))
---
name: Erlang loss, 2,000 servers
arrivals: {dist: exponential, rate: 2400}
service: {dist: uniform, min: 0, max: 2}
servers: 2000
capacity: 2000
checks:
  - E(lost)
  - E(n)
