# yaml-language-server: $schema=../schema.json
# Each limit of the technical data, from both sides.
format: 1
cases:
  # D 60: 127 Nm, peak 318 Nm, vibratory 53 Nm, 4000 rpm, 1.6 mm radial, 2.0 mm axial.
  - case: Plain drive
    duty: {torque: 100, speed: 1000, load_class: G}
    expect: {size: D 60}

  - case: Torque on the rating
    like: Plain drive
    duty: {torque: 127}
    expect: {size: D 60, rated_torque: 127}

  - case: Torque over the rating
    like: Plain drive
    duty: {torque: 127.1}
    expect: {size: D 70, checks: {D 60: {torque: fail}}}

  - case: Torque of the largest size
    like: Plain drive
    duty: {torque: 14675}
    expect: {size: D 250}

  - case: Torque over the largest size
    like: Plain drive
    duty: {torque: 14676}
    expect: {status: no_fit, nearest_size: D 250}

  - case: Top speed
    like: Plain drive
    duty: {speed: 4000}
    expect: {size: D 60}

  # Larger sizes are slower still.
  - case: Over the top speed
    like: Plain drive
    duty: {speed: 4001}
    expect: {status: no_fit, checks: {D 60: {speed: fail}}}

  - case: Peak on its limit
    like: Plain drive
    duty: {peak_torque: 318}
    expect: {size: D 60, notes: DIN 740}

  - case: Peak over its limit
    like: Plain drive
    duty: {peak_torque: 319}
    expect: {size: D 70, checks: {D 60: {peak: fail}}}

  - case: Vibration on its limit, at 10 Hz
    like: Plain drive
    duty: {vibratory_torque: 53, vibration_frequency: 10}
    expect: {size: D 60}

  - case: Vibration over its limit
    like: Plain drive
    duty: {vibratory_torque: 54, vibration_frequency: 10}
    expect: {size: D 70, checks: {D 60: {vibration: fail}}}

  - case: Vibration above 10 Hz
    like: Plain drive
    duty: {vibratory_torque: 53, vibration_frequency: 10.1}
    expect: {status: refer, nearest_size: D 60}

  - case: Vibration at an unknown frequency
    like: Plain drive
    duty: {vibratory_torque: 53}
    expect: {status: needs_input, asks: vibration_frequency}

  - case: Radial alone on its limit
    like: Plain drive
    duty: {radial_misalignment: 1.6, axial_misalignment: 0, angular_misalignment: 0}
    expect: {size: D 60}

  - case: Radial alone over its limit
    like: Plain drive
    duty: {radial_misalignment: 1.61}
    expect: {size: D 70, checks: {D 60: {radial: fail}}}

  - case: Axial alone on its limit
    like: Plain drive
    duty: {axial_misalignment: 2}
    expect: {size: D 60}

  - case: Axial alone over its limit
    like: Plain drive
    duty: {axial_misalignment: 2.01}
    expect: {size: D 70, checks: {D 60: {axial: fail}}}

  - case: Angular alone on its limit
    like: Plain drive
    duty: {angular_misalignment: 4}
    expect: {size: D 60}

  # 4° holds for every size.
  - case: Angular alone over its limit
    like: Plain drive
    duty: {angular_misalignment: 4.01}
    expect: {status: no_fit, checks: {D 60: {angular: fail}}}

  # 1.6 / 2, 2.0 / 2 and 4 / 2.
  - case: Half of each kind together
    like: Plain drive
    duty: {radial_misalignment: 0.8, axial_misalignment: 1, angular_misalignment: 2}
    expect: {size: D 60}

  - case: Over half of the radial limit, with axial
    like: Plain drive
    duty: {radial_misalignment: 0.81, axial_misalignment: 0.01}
    expect: {size: D 70, checks: {D 60: {radial: fail}}}

  - case: Over half of the axial limit, with angular
    like: Plain drive
    duty: {axial_misalignment: 1.01, angular_misalignment: 0.01}
    expect: {size: D 70, checks: {D 60: {axial: fail}}}

  - case: Over half of the angular limit, with radial
    like: Plain drive
    duty: {radial_misalignment: 0.01, angular_misalignment: 2.01}
    expect: {status: no_fit, checks: {D 60: {angular: fail}}}

  - case: Coldest for natural rubber
    like: Plain drive
    duty: {ambient: -50}
    expect: {size: D 60, element: natural rubber}

  - case: Too cold for either tyre
    like: Plain drive
    duty: {ambient: -50.1}
    expect: {status: no_fit, checks: {D 60: {element_temperature: fail}}}

  # There is no temperature factor.
  - case: Hottest for natural rubber
    like: Plain drive
    duty: {ambient: 50}
    expect: {element: natural rubber, required_torque: 100}

  - case: Too hot for natural rubber
    like: Plain drive
    duty: {ambient: 50.1}
    expect: {size: D 60, element: FRAS}

  - case: Hottest for FRAS
    like: Plain drive
    duty: {ambient: 70}
    expect: {size: D 60, element: FRAS}

  - case: Too hot for either tyre
    like: Plain drive
    duty: {ambient: 70.1}
    expect: {status: no_fit}

  - case: Oil, at the coldest for FRAS
    like: Plain drive
    duty: {oil: yes, ambient: -15}
    expect: {size: D 60, element: FRAS, notes: only the FRAS tyre}

  - case: Oil, too cold for FRAS
    like: Plain drive
    duty: {oil: yes, ambient: -15.1}
    expect: {status: no_fit}

  - case: Explosive atmosphere
    like: Plain drive
    duty: {explosive_atmosphere: yes}
    expect: {size: D 60, element: FRAS, notes: only the FRAS tyre}

  - case: No spacer is made
    like: Plain drive
    duty: {dbse: 100}
    expect: {status: no_fit}

  - case: No flywheel flange is made
    like: Plain drive
    duty: {flywheel: 14}
    expect: {status: no_fit}

  - case: Another maker's design
    like: Plain drive
    duty: {design: HH}
    expect: {status: no_fit}
