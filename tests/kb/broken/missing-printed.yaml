# as tiny/factor.yaml, reported at line 6
format: 1
rules:
  - derive: factor
    source: Factors
    value: {value: 1.5, basis: corrected, reason: The point is missing.}
