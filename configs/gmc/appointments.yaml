# Punctual arrivals see a shorter queue than an inspector does.
# Arrivals see time averages only if they are Poisson. Here each comes a full gap after the last.
name: appointments
arrivals: {dist: deterministic, value: 1}
service: {dist: exponential, mean: 0.6}
tolerance: 0.02
checks:
  - P(n=0..2)
  - P(n=0..2) @arrival
  - E(n)
  - E(n) @arrival
  - P(wait>0)
  - E(wait)
  - E(busy)
  - E(idle)
