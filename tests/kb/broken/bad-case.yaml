# as tiny/cases.yaml, reported at line 6
format: 1
cases:
  - case: Small drive
    duty: {power: 1, speed: 1500}
    expect: {size: E}
