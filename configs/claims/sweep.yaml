# One formula, over a sweep of loads and service variability.
# Each combination is an experiment of its own. `--out sweep.html` draws them.
name: mean wait
arrivals: exponential
service: {dist: gamma, mean: 1}
sweep: {service.scv: [0.5, 2], load: [0.3, 0.5, 0.7, 0.8]}
checks:
  - quantity: E(wait)
    formula: (1 + scv_s) / 2 * rho / (1 - rho) * m1
