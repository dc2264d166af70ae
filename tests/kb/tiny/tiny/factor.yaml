format: 1
rules:
  - {derive: factor, source: Factors, value: 1.5}
