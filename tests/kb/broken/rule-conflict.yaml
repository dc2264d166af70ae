# as tiny/factor.yaml, reported at line 8
format: 1
rules:
  - derive: factor
    source: Factors
    when: speed <= 1500 rpm
    value: 1.5
  - derive: factor
    source: Factors
    when: speed >= 1500 rpm
    value: 2
