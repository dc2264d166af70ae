# yaml-language-server: $schema=../schema.json
# A stated load changes the size, or is asked about or referred.
format: 1
cases:
  # Size 110 carries 160 Nm and a peak of 360 Nm; size 130 315 and 720 Nm.
  - case: Plain drive
    duty: {torque: 100, speed: 600, load_class: G}
    expect: {size: 110}

  - case: Each side's peak at the rating
    like: Plain drive
    duty: {driver_peak_torque: 360, driven_peak_torque: 360}
    expect: {size: 110}

  - case: The driver's peak is taken whole
    like: Plain drive
    duty: {driver_peak_torque: 361}
    expect: {size: 130}

  - case: The driven machine's peak is taken whole
    like: Plain drive
    duty: {driven_peak_torque: 361}
    expect: {size: 130}

  - case: Starting torque at the rating
    like: Plain drive
    duty: {starting_torque_ratio: 3.6}
    expect: {size: 110}

  - case: A stated starting torque is taken whole
    like: Plain drive
    duty: {starting_torque_ratio: 3.61}
    expect: {size: 130}

  - case: Running and vibratory torque on the nominal rating
    like: Plain drive
    duty: {vibratory_torque: 60}
    expect: {size: 110}

  - case: Running and vibratory torque over the nominal rating
    like: Plain drive
    duty: {vibratory_torque: 61}
    expect: {size: 130}

  # 193.58 + 600 = 793.58 Nm. Size 150 carries 600 Nm and size 180 950 Nm.
  - case: A vibratory torque of 600 Nm
    duty: {power: 30, speed: 1480, load_class: G, vibratory_torque: 600}
    expect: {size: 180}

  # The largest size carries 3150 Nm.
  - case: Vibration above every size
    like: Plain drive
    duty: {vibratory_torque: 3051}
    expect: {status: refer, reason: no rating for vibration}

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
