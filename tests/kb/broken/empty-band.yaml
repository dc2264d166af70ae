# as tiny/factor.yaml, reported at line 9
format: 1
rules:
  - derive: factor
    source: Factors
    bands:
      of: ambient
      rows:
        - {from: 20 °C, to: -40 °C, value: 1}
