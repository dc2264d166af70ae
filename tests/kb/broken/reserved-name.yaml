# as tiny/more.yaml, reported at line 4
format: 1
rules:
  - input: format
    label: Format
