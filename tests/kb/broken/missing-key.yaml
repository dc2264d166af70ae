# as tiny/more.yaml, reported at line 4
format: 1
rules:
  - check: heat
    source: Limits
    require: ambient <= 80 °C
