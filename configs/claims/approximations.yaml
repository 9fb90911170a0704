# How good are Kingman's and Allen-Cunneen's approximations?
# A claim with `within` passes when the whole interval lies that close to it, and its footnote says
# how far off it is. With `expect: fail` it asserts that the truth is further off than that.
name: one server, heavy load
arrivals: {dist: gamma}
service: {dist: gamma, mean: 1}
load: 0.85
sweep: {arrivals.scv: [0.25, 2], service.scv: [0.25, 2]}
checks:
  - quantity: E(wait)
    name: Kingman
    formula: (scv_a + scv_s) / 2 * rho / (1 - rho) * m1
    within: 0.15
---
name: three servers, heavy load
arrivals: {dist: gamma}
service: {dist: gamma, mean: 1}
servers: 3
load: 0.85
sweep: {arrivals.scv: [0.25, 2], service.scv: [0.25, 2]}
checks:
  # Kingman's formula takes the three servers for one that is three times as fast.
  - quantity: E(wait)
    name: Kingman
    formula: (scv_a + scv_s) / 2 * rho / (1 - rho) * m1 / c
    within: 0.3
  # Allen and Cunneen scale the wait of M/M/c. The middle factor is Erlang's C for three servers.
  - quantity: E(wait)
    name: Allen-Cunneen
    formula: (scv_a + scv_s) / 2 * (9 * rho^3 / (2 + 4 * rho + 3 * rho^2)) * m1 / (c * (1 - rho))
    within: 0.2
---
# With Poisson arrivals, Allen-Cunneen stays close at a lighter load.
name: three servers, light load, Poisson arrivals
arrivals: exponential
service: {dist: gamma, mean: 1}
servers: 3
load: 0.5
sweep: {service.scv: [0.25, 2]}
checks:
  - quantity: E(wait)
    name: Allen-Cunneen
    formula: (scv_a + scv_s) / 2 * (9 * rho^3 / (2 + 4 * rho + 3 * rho^2)) * m1 / (c * (1 - rho))
    within: 0.1
---
# With other arrivals it does not: it is far too high for regular ones, and too low for bursts.
name: three servers, light load
arrivals: {dist: gamma}
service: {dist: gamma, mean: 1, scv: 0.25}
servers: 3
load: 0.5
sweep: {arrivals.scv: [0.25, 2]}
checks:
  - quantity: E(wait)
    name: Allen-Cunneen
    formula: (scv_a + scv_s) / 2 * (9 * rho^3 / (2 + 4 * rho + 3 * rho^2)) * m1 / (c * (1 - rho))
    within: 0.5
    expect: fail
