# The order of service changes the spread of the wait, not its mean.
# It changes nothing about n, or about the service in progress.
name: order of service
arrivals: {dist: exponential, rate: 0.4}
service: {dist: uniform, min: 0.5, max: 1.5}
sweep: {discipline: [fcfs, lcfs, random]}
tolerance: 0.02
checks:
  - E(wait)
  - E(sojourn^2)
  - P(wait>0)
  - P(n=2)
  - E(age | n=2)
