# as tiny/factor.yaml, reported at line 7
format: 1
rules:
  - derive: factor
    source: Factors
    value: 1.5
    value: 2
