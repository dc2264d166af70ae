# as tiny/factor.yaml, reported at line 10
format: 1
rules:
  - derive: factor
    source: Factors
    bands:
      of: ambient
      rows:
        - {from: -20 °C, below: 40 °C, value: 1}
        - {from: 45 °C, below: 60 °C, value: 1.5}
