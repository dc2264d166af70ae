# as tiny/factor.yaml, reported at line 6
format: 1
rules:
  - derive: factor
    source: Factors
    formula: service_factor * 2
