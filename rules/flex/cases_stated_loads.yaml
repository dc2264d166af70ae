# yaml-language-server: $schema=../schema.json
# A stated load changes the size, or is asked about or referred.
format: 1
cases:
  # The peak rating is 318 Nm in D 60 and 487 Nm in D 70.
  - case: Plain drive
    duty: {torque: 100, speed: 1000, load_class: G}
    expect: {size: D 60}

  - case: Each side's peak at the rating
    like: Plain drive
    duty: {driver_peak_torque: 318, driven_peak_torque: 318}
    expect: {size: D 60}

  - case: The driver's peak is taken whole
    like: Plain drive
    duty: {driver_peak_torque: 319}
    expect: {size: D 70}

  - case: The driven machine's peak is taken whole
    like: Plain drive
    duty: {driven_peak_torque: 319}
    expect: {size: D 70}

  - case: Starting torque at the rating
    like: Plain drive
    duty: {starting_torque_ratio: 3.18}
    expect: {size: D 60}

  - case: A stated starting torque is taken whole
    like: Plain drive
    duty: {starting_torque_ratio: 3.19}
    expect: {size: D 70}

  # 193.58 Nm would take D 70. D 110 takes a peak of 2137 Nm and D 120 of 3547 Nm.
  - case: A driven peak of 3000 Nm
    duty: {power: 30, speed: 1480, load_class: G, driven_peak_torque: 3000}
    expect: {size: D 120, checks: {D 110: {side_peak: fail}}}

  # 3 × 238.75 = 716.25 Nm. D 70 takes 487 Nm and D 80 759 Nm.
  - case: Three times the torque at the start
    duty: {power: 37, speed: 1480, load_class: G, starting_torque_ratio: 3}
    expect: {size: D 80, checks: {D 70: {torque: pass, starting_torque: fail}}}

  # Twice 250 Nm would be over the 487 Nm of D 70.
  - case: A starting torque that is not stated changes no size
    duty: {torque: 250, speed: 1480, load_class: G}
    expect: {size: D 70}

  # 0.2 × 8³ = 102.4 Nm, and 0.2 × 7.9³ = 98.6 Nm.
  - case: Shafts that can carry the torque
    like: Plain drive
    duty: {driver_shaft: 8, driven_shaft: 8}
    expect: {status: no_fit}

  - case: Driver shaft too thin for the torque
    like: Plain drive
    duty: {driver_shaft: 7.9}
    expect: {status: needs_input, asks: driver_shaft, reason: Were inches meant}

  - case: Driven shaft too thin for the torque
    like: Plain drive
    duty: {driven_shaft: 7.9}
    expect: {status: needs_input, asks: driven_shaft, reason: Were inches meant}
