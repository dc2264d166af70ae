# as tiny/factor.yaml, reported at line 4
format: 1
rules:
  - derive: factor
    value: 1.5
