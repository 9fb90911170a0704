# The peak in occupancy lags the peak in arrivals.
# Visitors stay about three hours. Arrivals peak from 10 to 12 o'clock and then fall by a
# quarter, yet the room is fuller at 13 o'clock than at any time during that peak.
name: daily cycle
arrivals:
  by_time:
    - {from: 0, rate: 0.2}
    - {from: 8, rate: 2}
    - {from: 10, rate: 8}
    - {from: 12, rate: 6}
    - {from: 14, rate: 3}
    - {from: 18, rate: 0.2}
  period: 24
service: {dist: erlang, k: 4, mean: 3}
servers: inf
tolerance: 0.02
checks:
  - E(n) @t=9
  - E(n) @t=11
  - E(n) @t=12
  - E(n) @t=13
  - E(n) @t=15
  - E(n) @t=18
  # Those present are newcomers while the room fills, and stayers while it empties.
  - E(age) @t=11
  - E(age) @t=18
---
# Four customers are there at opening time, and service speeds up at time 1.
name: opening rush
arrivals: {dist: exponential, rate: 3}
service:
  by_time:
    - {from: 0, dist: uniform, min: 0.5, max: 2.5}
    - {from: 1, dist: exponential, mean: 0.5}
servers: inf
initial: 4
checks:
  - law(n) @t=1.5
  - E(count(age>=1.5)) @t=1.5
  - E(residual) @t=1.5
  - law(length) @t=1.5
