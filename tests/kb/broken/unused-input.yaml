# as tiny/more.yaml, reported at line 4
format: 1
rules:
  - input: altitude
    label: Altitude
    unit: m
