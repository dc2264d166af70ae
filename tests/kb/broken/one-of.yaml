# as tiny/factor.yaml, reported at line 4
format: 1
rules:
  - derive: factor
    source: Factors
    value: 1.5
    formula: 2
