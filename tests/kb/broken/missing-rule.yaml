# as tiny/more.yaml, reported at line 4
format: 1
rules:
  - derive: order_code
    source: Ordering
    value: 12
