# Gaps from a log of timestamps, and talk times written as mm:ss.
# The 300 calls in calls.csv are made up: gamma gaps with mean 2 minutes and scv 1.5, and gamma talk
# times with mean 4 minutes and scv 0.5.
name: logged arrivals, three agents
arrivals: {dist: empirical, file: calls.csv, column: received, timestamps: true, unit: minutes}
service: {dist: exponential, mean: 4}
servers: 3
checks:
  - P(wait>0)
  - E(wait)
  - E(gap_residual)
---
name: logged talk times, an agent for every call
arrivals: {dist: exponential, mean: 2}
service: {dist: empirical, file: calls.csv, column: talk time, unit: minutes}
servers: inf
checks:
  - E(n)
  - E(length)
  - P(residual>5)
