# as tiny/more.yaml, reported at line 6
format: 1
rules:
  - note: long_days
    source: Method
    when: hours > 24 h
    text: Ask the maker.
