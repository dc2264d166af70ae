# as tiny/factor.yaml, reported at line 6
format: 1
rules:
  - derive: factor
    source: Factors
    when: speed < 3000 mm
    value: 1.5
