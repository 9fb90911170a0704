# With unlimited servers, n depends on the service mean alone.
# The ages do depend on the shape of the law.
name: insensitivity
arrivals: {dist: exponential, rate: 3}
service: {dist: weibull, shape: 1, mean: 1}
servers: inf
sweep: {service.shape: [0.8, 4]}
checks:
  - E(n)
  - Var(n)
  - law(n)
  - E(age)
  - E(busy)
