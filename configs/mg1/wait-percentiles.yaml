# The whole law of the wait, for a service law with no formula for it.
# The values come from inverting the Pollaczek-Khinchine transform.
name: wait percentiles
arrivals: {dist: exponential, rate: 0.6}
service: {dist: lognormal, mean: 1, scv: 0.5}
checks:
  - P(wait>0)
  - P(wait>3)
  - quantile(wait, 0.95)
  - quantile(sojourn, 0.5)
  - law(wait)
  - law(sojourn)
