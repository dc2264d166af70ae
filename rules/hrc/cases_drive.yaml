# yaml-language-server: $schema=../schema.json
# Poles, converters and gearboxes. Expected values are worked from the catalogue.
format: 1
cases:
  # 120 × 50 / 4 = 1500 rpm, less 5 % is 1425 rpm. 9550 × 30 / 1425 = 201.05 Nm,
  # × 1: size 110 carries 160 Nm and size 130 315 Nm.
  - case: Poles and frequency
    duty: {power: 30, poles: 4, supply_frequency: 50, load_class: G}
    expect: {speed: 1425, top_speed: 1500, nominal_torque: 201.05, size: 130}

  - case: Too slow for its poles
    like: Poles and frequency
    duty: {power: 3, speed: 300}
    expect: {status: needs_input, asks: gearbox_side, reason: gearbox or a converter}

  # 9550 × 3 / 300 = 95.5 Nm.
  - case: Slow on a converter
    like: Too slow for its poles
    duty: {highest_speed: 1500}
    expect: {nominal_torque: 95.5, top_speed: 1500, size: 110}

  - case: The slow speed is the output's
    like: Too slow for its poles
    duty: {gearbox_side: output}
    expect: {nominal_torque: 95.5, top_speed: 300, size: 110}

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
    expect: {nominal_torque: 15.9167, size: 70}

  # Size 130 turns up to 4100 rpm, and the larger ones slower.
  - case: The highest speed is held against the limit
    duty: {power: 30, speed: 1480, highest_speed: 7100, load_class: G}
    expect: {nominal_torque: 193.58, status: no_fit}

  - case: Poles alone ask for the frequency
    duty: {power: 30, poles: 4, load_class: G}
    expect: {status: needs_input, asks: supply_frequency}

  # 9550 × 30 / 1470 = 194.90 Nm.
  - case: A speed that suits its poles at 50 Hz
    like: Poles alone ask for the frequency
    duty: {speed: 1470}
    expect: {nominal_torque: 194.9, size: 130}

  # 9550 × 30 / 1760 = 162.78 Nm.
  - case: A speed that suits its poles at 60 Hz
    like: Poles alone ask for the frequency
    duty: {speed: 1760}
    expect: {nominal_torque: 162.7841, size: 130}

  - case: A speed that suits its poles at neither
    like: Poles alone ask for the frequency
    duty: {speed: 2950}
    expect: {status: needs_input, asks: highest_speed}

  # 9550 × 160 / 2945 = 518.85 Nm needs size 150, which turns up to 3600 rpm.
  - case: A synchronous speed
    duty: {power: 160, synchronous_speed: 3100, load_class: G}
    expect: {speed: 2945, nominal_torque: 518.85, size: 150}

  # 648.56 Nm needs size 180. Its 3000 rpm would take 2945 rpm, but not 3100.
  - case: The top speed is checked at the synchronous speed
    like: A synchronous speed
    duty: {power: 200}
    expect: {status: no_fit, checks: {180: {torque: pass, speed: fail}}}

  # The sum of ratios may be 0.65 up to 1500 rpm, and 0.5 above.
  - case: Misalignment is judged at the highest speed
    duty: {torque: 100, speed: 1480, highest_speed: 2200, load_class: G, radial_misalignment: 0.1}
    expect: {allowed_misalignment: 0.5}

  # 9550 × 22 / 1450 = 144.9 Nm.
  - case: Two speeds of one shaft
    duty: {power: 22, speed: 1470, output_speed: 1450, load_class: G}
    expect: {nominal_torque: 144.9, size: 110}

  - case: A ratio without a side
    duty: {power: 22, speed: 1470, machine: bulk belt conveyor, gear_ratio: '20:1'}
    expect: {status: needs_input, asks: gearbox_side}

  # 9550 × 22 / 1470 = 142.93 Nm × 1: size 110 carries 160 Nm.
  - case: At the gearbox's input
    like: A ratio without a side
    duty: {gearbox_side: input}
    expect: {nominal_torque: 142.9252, size: 110}

  # 20 × 142.93 = 2858.5 Nm: size 230 carries 2000 Nm and size 280 3150 Nm.
  - case: At the gearbox's output
    like: A ratio without a side
    duty: {gearbox_side: output}
    expect: {nominal_torque: 2858.5, top_speed: 73.5, size: 280}

  - case: At the output the frame gives no shaft
    like: At the gearbox's output
    duty: {motor_frame: 180L}
    expect: {driver_shaft: none, size: 280}

  - case: At the output the driver shaft is the gearbox's
    like: At the gearbox's output
    duty: {driver_shaft: 90}
    expect: {size: 280, notes: gearbox's output shaft}

  - case: A converter before a gearbox
    like: At the gearbox's output
    duty: {highest_speed: 2000}
    expect: {nominal_torque: 2858.5, top_speed: 100}

  - case: An output speed in place of the ratio
    duty: {power: 22, speed: 1470, output_speed: 73.5, gearbox_side: output, load_class: G}
    expect: {gear_ratio: 20, size: 280}

  # 9550 × 4 / 48 × 1.75 = 1392.7 Nm, past the 950 Nm of size 180.
  - case: A geared motor's plate, with no motor speed
    duty: {power: 4, output_speed: 48, gearbox_side: output, load_class: M}
    expect: {required_torque: 1392.7, top_speed: 48, size: 230}

  - case: A converter on a geared motor needs the motor's speed
    duty: {power: 4, output_speed: 48, gearbox_side: output, highest_speed: 2000, load_class: M}
    expect: {status: needs_input}

  - case: The output without a ratio
    duty: {power: 22, speed: 1470, gearbox_side: output, load_class: G}
    expect: {status: needs_input, asks: gear_ratio}

  - case: A ratio of 1 needs no side
    duty: {power: 22, speed: 1470, gear_ratio: 1, load_class: G}
    expect: {size: 110}

  # 10 × 100 Nm: size 180 carries 950 Nm.
  - case: The motor's torque at the output
    duty: {torque: 100, speed: 1470, gear_ratio: 10, gearbox_side: output, load_class: G}
    expect: {nominal_torque: 1000, size: 230}

  - case: The larger of power and torque at the output
    like: The motor's torque at the output
    duty: {power: 22}
    expect: {nominal_torque: 1429.25, size: 230}

  - case: An engine's resonance is not checked
    duty: {power: 22, speed: 1500, load_class: G, driver: diesel, cylinders: 4}
    expect: {status: selected, not_checked: [torsional resonance]}
