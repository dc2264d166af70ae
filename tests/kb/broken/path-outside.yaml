# as tiny/factor.yaml, reported at line 6
format: 1
rules:
  - derive: factor
    source: Factors
    lookup: {file: ../../factors.csv, match: {load: load}, take: factor}
