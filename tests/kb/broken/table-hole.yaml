# as tiny/factor.yaml, reported at line 11
format: 1
rules:
  - derive: factor
    source: Factors
    table:
      rows: driver
      columns: load
      values:
        motor:   {G: 1, M: 1.5, S: 2}
        turbine: {G: 1, S: 2}
        engine:  {G: 2, M: 2.5, S: 3}
