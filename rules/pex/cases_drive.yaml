# yaml-language-server: $schema=../schema.json
# Poles, converters and gearboxes. Expected values are worked from the catalogue.
format: 1
cases:
  # 120 × 50 / 4 = 1500 rpm, less 5 % is 1425 rpm. 9550 × 30 / 1425 = 201.05 Nm,
  # × 1: size 110 carries 160 Nm and size 125 240 Nm.
  - case: Poles and frequency
    duty: {power: 30, poles: 4, supply_frequency: 50, load_class: G}
    expect: {speed: 1425, top_speed: 1500, nominal_torque: 201.05, size: 125}

  - case: Too slow for its poles
    like: Poles and frequency
    duty: {power: 3, speed: 300}
    expect: {status: needs_input, asks: gearbox_side, reason: gearbox or a converter}

  # 9550 × 3 / 300 = 95.5 Nm.
  - case: Slow on a converter
    like: Too slow for its poles
    duty: {highest_speed: 1500}
    expect: {nominal_torque: 95.5, top_speed: 1500, size: 95}

  - case: The slow speed is the output's
    like: Too slow for its poles
    duty: {gearbox_side: output}
    expect: {nominal_torque: 95.5, top_speed: 300, size: 95}

  - case: The slow speed is not the input's
    like: Too slow for its poles
    duty: {gearbox_side: input}
    expect: {status: needs_input, asks: speed}

  - case: Too fast for its poles
    like: Poles and frequency
    duty: {power: 3, speed: 1800}
    expect: {status: needs_input, asks: highest_speed, reason: gearbox or a converter}

  # 9550 × 3 / 1800 = 15.917 Nm.
  - case: Fast on a converter
    like: Too fast for its poles
    duty: {highest_speed: 1800}
    expect: {nominal_torque: 15.9167, size: 58}

  # Size 125 turns up to 5100 rpm, and the larger ones slower.
  - case: The highest speed is held against the limit
    duty: {power: 30, speed: 1480, highest_speed: 7100, load_class: G}
    expect: {nominal_torque: 193.58, status: no_fit}
