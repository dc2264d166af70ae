# as tiny/factor.yaml, reported at line 8
format: 1
rules:
  - derive: heat
    source: Factors
    when: ambient > 40 °C
    value: 1.5
  - derive: factor
    source: Factors
    formula: default(heat, 1)
