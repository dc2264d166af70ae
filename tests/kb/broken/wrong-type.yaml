# as tiny/factor.yaml, reported at line 6
format: 1
rules:
  - derive: factor
    source: Factors
    when: speed
    value: 1.5
