# yaml-language-server: $schema=../schema.json
# A stated load changes the size, or is asked about or referred.
format: 1
cases:
  # A peak must stay below 1800 Nm in size 6 and 3600 Nm in size 12.
  - case: Plain drive
    duty: {torque: 100, speed: 1500, load_class: G}
    expect: {size: 6}

  - case: Each side's peak under the rating
    like: Plain drive
    duty: {driver_peak_torque: 1799, driven_peak_torque: 1799}
    expect: {size: 6}

  - case: The driver's peak is taken whole
    like: Plain drive
    duty: {driver_peak_torque: 1800}
    expect: {size: 12}

  - case: The driven machine's peak is taken whole
    like: Plain drive
    duty: {driven_peak_torque: 1800}
    expect: {size: 12}

  - case: Starting torque under the rating
    like: Plain drive
    duty: {starting_torque_ratio: 17.9}
    expect: {size: 6}

  - case: A stated starting torque is taken whole
    like: Plain drive
    duty: {starting_torque_ratio: 18}
    expect: {size: 12}

  - case: Both inertias and a peak, but no shock class
    duty: {power: 55, speed: 1500, load_class: G, driver_peak_torque: 2500, driver_inertia: 1, driven_inertia: 3}
    expect: {status: needs_input, asks: shock}

  # 2500 × 0.75 × 1.6 + 350.17 = 3350.17 Nm.
  - case: The shock class is answered
    like: Both inertias and a peak, but no shock class
    duty: {shock: light}
    expect: {size: 12, driver_shock_torque: 3000}

  - case: A peak, a shock class and one inertia
    like: Plain drive
    duty: {driven_peak_torque: 900, shock: light, driver_inertia: 1}
    expect: {status: needs_input, asks: driven_inertia}

  # 15 × 100 × 0.75 × 1.6 + 100 = 1900 Nm.
  - case: A starting torque above the driver's peak stands for it
    like: Plain drive
    duty: {driver_inertia: 1, driven_inertia: 3, shock: light, driver_peak_torque: 1000, starting_torque_ratio: 15}
    expect: {size: 12, driver_shock_torque: 1800, checks: {6: {driver_shock: fail}}}

  # 1000 × 0.75 × 1.6 = 1200 Nm.
  - case: A starting torque below the driver's peak does not
    like: A starting torque above the driver's peak stands for it
    duty: {starting_torque_ratio: 3}
    expect: {size: 6, driver_shock_torque: 1200}

  - case: Vibration at an unknown frequency
    like: Plain drive
    duty: {vibratory_torque: 100}
    expect: {status: needs_input, asks: vibration_frequency}

  - case: A generator on a flywheel, with no driver
    duty: {power: 120, speed: 1500, machine: generator, flywheel: 11.5}
    expect: {status: needs_input, asks: driver}

  - case: A shaft of 2
    duty: {power: 30, speed: 1480, load_class: M, driver_shaft: 2}
    expect: {status: needs_input, asks: driver_shaft, reason: Were inches meant}

  # 0.2 × 8³ = 102.4 Nm, and 0.2 × 7.9³ = 98.6 Nm.
  - case: Shafts that can carry the torque
    like: Plain drive
    duty: {driver_shaft: 8, driven_shaft: 8}
    expect: {size: 6}

  - case: Driver shaft too thin for the torque
    like: Plain drive
    duty: {driver_shaft: 7.9}
    expect: {status: needs_input, asks: driver_shaft, reason: Were inches meant}

  - case: Driven shaft too thin for the torque
    like: Plain drive
    duty: {driven_shaft: 7.9}
    expect: {status: needs_input, asks: driven_shaft, reason: Were inches meant}
