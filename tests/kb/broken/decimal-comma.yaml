# as tiny/factor.yaml, reported at line 8
format: 1
rules:
  - derive: factor
    source: Factors
    table:
      rows: load
      values: {G: 1, M: 1,75, S: 2}
