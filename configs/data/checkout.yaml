# From measured service times to the 95th percentile of the wait.
# The 597 times in checkout.csv are made up: draws from a lognormal law with mean 90 and scv 0.6.
name: checkout
arrivals: {dist: exponential, mean: 120}
service: {dist: empirical, file: checkout.csv, column: service_s}
checks:
  - E(wait)
  - P(wait>300)
  - quantile(wait, 0.95)
