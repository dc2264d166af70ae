# as tiny/more.yaml, reported at line 4
format: 1
rules:
  - derive: temperature_factor
    source: Factors
    value: 1.2
