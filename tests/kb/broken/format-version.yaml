# as tiny/more.yaml, reported at line 2
format: 2
rules: []
