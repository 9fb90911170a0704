# An inspector finds longer services than the customers do.
# Nine services in ten take 0.5 and one takes 5.5, so the mean is 1. But the long ones fill
# 55% of the busy time, and the service that an inspector interrupts has mean length 3.25.
name: inspection paradox
arrivals: {dist: exponential, rate: 0.5}
service: {dist: discrete, values: [0.5, 5.5], probs: [0.9, 0.1]}
checks:
  - E(length)
  - P(length=5.5)
  - E(age)
  - E(residual)
  # A longer queue is evidence of a long service.
  - E(length | n=1..4)
  # A service that has only just begun has no such bias.
  - E(length) @departure
tolerance: 0.02
