# yaml-language-server: $schema=../schema.json
# A stated load changes the size, or is asked about or referred.
format: 1
cases:
  # The only rating is 100 Nm in size 95 and 160 Nm in size 110.
  - case: Plain drive
    duty: {torque: 100, speed: 1500, load_class: G}
    expect: {size: 95}

  - case: Each side's peak at the rating
    like: Plain drive
    duty: {driver_peak_torque: 100, driven_peak_torque: 100}
    expect: {size: 95}

  - case: The driver's peak is taken whole
    like: Plain drive
    duty: {driver_peak_torque: 101}
    expect: {size: 110}

  - case: The driven machine's peak is taken whole
    like: Plain drive
    duty: {driven_peak_torque: 101}
    expect: {size: 110}

  - case: Starting torque at the rating
    like: Plain drive
    duty: {starting_torque_ratio: 1}
    expect: {size: 95}

  - case: A stated starting torque is taken whole
    like: Plain drive
    duty: {starting_torque_ratio: 1.1}
    expect: {size: 110}

  # Size 160 carries 560 Nm and size 180 880 Nm.
  - case: A stone crusher with a peak of 600 Nm
    duty: {power: 5.5, speed: 1450, machine: stone crusher, peak_torque: 600}
    expect: {size: 180}

  # The largest size carries 2800 Nm.
  - case: A peak above every size
    like: Plain drive
    duty: {peak_torque: 2801}
    expect: {status: refer, reason: no peak rating is printed}

  - case: Running and vibratory torque on the nominal rating
    like: Plain drive
    duty: {vibratory_torque: 60}
    expect: {size: 110}

  - case: Running and vibratory torque over the nominal rating
    like: Plain drive
    duty: {vibratory_torque: 61}
    expect: {size: 125}

  - case: Vibration above every size
    like: Plain drive
    duty: {vibratory_torque: 2701}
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
