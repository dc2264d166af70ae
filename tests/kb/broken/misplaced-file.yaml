# as stray/factor.yaml, reported at line 1
format: 1
rules: []
