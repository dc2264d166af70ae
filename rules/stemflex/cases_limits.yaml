# yaml-language-server: $schema=../schema.json
# Each limit of table 1, the misalignments and method 2, from both sides.
format: 1
cases:
  # Size 6 at 75 Shore: 600 Nm, peak 1800 Nm, vibratory 300 Nm, 5900 rpm.
  - case: Plain drive
    duty: {torque: 500, speed: 1500, load_class: G, hours_per_day: 4}
    expect: {size: 6, hardness: 75, not_checked: two-mass check}

  - case: Torque on the rating
    like: Plain drive
    duty: {torque: 600}
    expect: {size: 6}

  - case: Torque over the rating
    like: Plain drive
    duty: {torque: 600.1}
    expect: {size: 12, checks: {6: {torque: fail}}}

  - case: 60 Shore
    like: Plain drive
    duty: {torque: 400, shore: 60, peak_torque: 500}
    expect: {size: 6, rated_torque: 400, peak_rating: 1400}

  # Size 6 carries 280 Nm.
  - case: 50 Shore
    like: Plain drive
    duty: {torque: 281, shore: 50, peak_torque: 500}
    expect: {size: 12, rated_torque: 560, peak_rating: 2000}

  - case: Top speed
    like: Plain drive
    duty: {speed: 5900}
    expect: {size: 6}

  - case: Over the top speed
    like: Plain drive
    duty: {speed: 5901}
    expect: {status: no_fit, checks: {6: {speed: fail}}}

  - case: Peak just under its limit
    like: Plain drive
    duty: {peak_torque: 1799}
    expect: {size: 6}

  - case: Peak on its limit is too much
    like: Plain drive
    duty: {peak_torque: 1800}
    expect: {size: 12, checks: {6: {peak: fail}}}

  - case: Vibration on its limit
    like: Plain drive
    duty: {vibratory_torque: 300, vibration_frequency: 5}
    expect: {size: 6, frequency_factor: 1}

  - case: Vibration over its limit
    like: Plain drive
    duty: {vibratory_torque: 301, vibration_frequency: 5}
    expect: {size: 12}

  # 150 Nm × √(40 / 10) = 300 Nm.
  - case: Vibration at 40 Hz on its limit
    like: Plain drive
    duty: {vibratory_torque: 150, vibration_frequency: 40}
    expect: {size: 6, frequency_factor: 2}

  - case: Vibration at 40 Hz over its limit
    like: Plain drive
    duty: {vibratory_torque: 151, vibration_frequency: 40}
    expect: {size: 12, checks: {6: {vibration_at_frequency: fail}}}

  - case: The elements resist oil
    like: Plain drive
    duty: {oil: yes}
    expect: {size: 6, checks: {6: {oil: pass}}}

  - case: An explosive atmosphere is not covered
    like: Plain drive
    duty: {explosive_atmosphere: yes}
    expect: {status: refer}

  # Every size takes 0.5 mm radial, 1.5 mm axial and 1°.
  - case: Radial on its limit
    like: Plain drive
    duty: {radial_misalignment: 0.5}
    expect: {size: 6, speed_factor: 1}

  - case: Radial over its limit
    like: Plain drive
    duty: {radial_misalignment: 0.51}
    expect: {status: no_fit, checks: {6: {radial: fail}}}

  # The printed formula would give 0.5 mm × 1.2.
  - case: Heat does not loosen the radial limit
    like: Plain drive
    duty: {radial_misalignment: 0.5, ambient: 70}
    expect: {radial_limit: 0.5, notes: corrected}

  - case: Radial at 1501 rpm
    like: Plain drive
    duty: {radial_misalignment: 0.41, speed: 1501}
    expect: {status: no_fit, speed_factor: 0.8}

  - case: Radial at 2000 rpm
    like: Plain drive
    duty: {radial_misalignment: 0.4, speed: 2000}
    expect: {size: 6, radial_limit: 0.4}

  - case: Radial at 2001 rpm
    like: Plain drive
    duty: {radial_misalignment: 0.31, speed: 2001}
    expect: {status: no_fit, speed_factor: 0.6}

  - case: Radial at 2500 rpm
    like: Plain drive
    duty: {radial_misalignment: 0.3, speed: 2500}
    expect: {size: 6, radial_limit: 0.3}

  - case: Radial at 2501 rpm
    like: Plain drive
    duty: {radial_misalignment: 0.26, speed: 2501}
    expect: {status: no_fit, speed_factor: 0.5}

  - case: Radial at 3000 rpm
    like: Plain drive
    duty: {radial_misalignment: 0.25, speed: 3000}
    expect: {size: 6, radial_limit: 0.25}

  - case: Radial at 3001 rpm
    like: Plain drive
    duty: {radial_misalignment: 0.5, speed: 3001}
    expect: {status: refer, nearest_size: 6}

  - case: Radial at 3001 rpm, too much at any speed
    like: Plain drive
    duty: {radial_misalignment: 0.51, speed: 3001}
    expect: {status: no_fit}

  - case: Aligned at 3001 rpm
    like: Plain drive
    duty: {radial_misalignment: 0, speed: 3001}
    expect: {size: 6}

  - case: Axial on its limit, with radial
    like: Plain drive
    duty: {axial_misalignment: 1.5, radial_misalignment: 0.5}
    expect: {size: 6}

  - case: Axial over its limit
    like: Plain drive
    duty: {axial_misalignment: 1.51}
    expect: {status: no_fit, checks: {6: {axial: fail}}}

  - case: Angular on its limit
    like: Plain drive
    duty: {angular_misalignment: 1}
    expect: {size: 6}

  - case: Angular over its limit
    like: Plain drive
    duty: {angular_misalignment: 1.01}
    expect: {status: no_fit, checks: {6: {angular: fail}}}

  - case: Angular with another kind
    like: Plain drive
    duty: {angular_misalignment: 0.01, axial_misalignment: 0.01}
    expect: {status: refer, nearest_size: 6}

  # Three quarters of the driver's peak reach the coupling, and a quarter of the driven machine's.
  - case: Two masses
    like: Plain drive
    duty: {torque: 480, driver_inertia: 1, driven_inertia: 3, shock: light}
    expect: {size: 6, shock_factor: 1.6, running_torque: 480}

  # 1100 × 0.75 × 1.6 + 480 = 1800 Nm.
  - case: Driver shock on its limit
    like: Two masses
    duty: {driver_peak_torque: 1100}
    expect: {size: 6, driver_shock_torque: 1320}

  - case: Driver shock over its limit
    like: Two masses
    duty: {driver_peak_torque: 1101}
    expect: {size: 12, checks: {6: {driver_shock: fail}}}

  # 3300 × 0.25 × 1.6 + 480 = 1800 Nm.
  - case: Driven shock on its limit
    like: Two masses
    duty: {driven_peak_torque: 3300}
    expect: {size: 6, driven_shock_torque: 1320}

  - case: Driven shock over its limit
    like: Two masses
    duty: {driven_peak_torque: 3301}
    expect: {size: 12, checks: {6: {driven_shock: fail}}}

  - case: Medium shock
    like: Two masses
    duty: {shock: medium}
    expect: {shock_factor: 1.9}

  - case: Heavy shock
    like: Two masses
    duty: {shock: heavy}
    expect: {shock_factor: 2.2}

  # 769 × 0.75 × 1.6 × 1.3 × 1.2 + 300 × 1.2 = 1799.6 Nm, and the same for 2307 × 0.25.
  - case: Shocks with many starts in the heat, within the limit
    like: Two masses
    duty:
      torque: 300
      starts_per_hour: 200
      ambient: 70
      driver_peak_torque: 769
      driven_peak_torque: 2307
    expect: {size: 6}

  # 1801.4 Nm from either side.
  - case: Shocks with many starts in the heat, over the limit
    like: Two masses
    duty:
      torque: 300
      starts_per_hour: 200
      ambient: 70
      driver_peak_torque: 770
      driven_peak_torque: 2310
    expect: {size: 12, checks: {6: {driver_shock: fail, driven_shock: fail}}}

  # Method 2 needs 500 Nm × 1.2; method 1 only 500 Nm × 0.9 × 1.2.
  - case: Running torque in the heat on the rating
    like: Two masses
    duty: {torque: 500, ambient: 70, hours_per_day: 1}
    expect: {size: 6, running_torque: 600}

  - case: Running torque in the heat over the rating
    like: Two masses
    duty: {torque: 501, ambient: 70, hours_per_day: 1}
    expect: {size: 12, checks: {6: {torque: pass, running_torque: fail}}}

  # 2400 × 0.75 × 1.6 + 480 = 3360 Nm. Size 12's elements take 3600 Nm, but its bushes 3225 Nm.
  - case: A bush limits the shock too
    like: Two masses
    duty: {hub: taper_bush, driver_peak_torque: 2400}
    expect: {size: 25}
