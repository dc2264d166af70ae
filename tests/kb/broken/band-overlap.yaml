# as tiny/factor.yaml, reported at line 10
format: 1
rules:
  - derive: factor
    source: Factors
    bands:
      of: ambient
      rows:
        - {from: -20 °C, to: 40 °C, value: 1}
        - {from: 40 °C, to: 60 °C, value: 1.5}
