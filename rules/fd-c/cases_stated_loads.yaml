# yaml-language-server: $schema=../schema.json
# A stated load changes the size, or is asked about or referred.
format: 1
cases:
  # A peak must stay below 320 Nm in size 88-6 and 750 Nm in size 116-6.
  - case: Plain drive
    duty: {torque: 100, speed: 1500, driver: turbine, application: paper_textile}
    expect: {size: 88-6}

  - case: Each side's peak under the rating
    like: Plain drive
    duty: {driver_peak_torque: 319, driven_peak_torque: 319}
    expect: {size: 88-6}

  - case: The driver's peak is taken whole
    like: Plain drive
    duty: {driver_peak_torque: 320}
    expect: {size: 116-6}

  - case: The driven machine's peak is taken whole
    like: Plain drive
    duty: {driven_peak_torque: 320}
    expect: {size: 116-6}

  # 320 Nm / 1.5 = 213.33 Nm.
  - case: A reversing peak of one side
    like: Plain drive
    duty: {driver_peak_torque: 214, reversing: yes}
    expect: {size: 116-6}

  # Set 500 carries 310 Nm at 19 mm, and set 920 is not made with that bore.
  - case: One side's peak is held against the clamping set
    like: Plain drive
    duty: {hub: clamping_set, driver_shaft: 19, driven_peak_torque: 311}
    expect: {status: no_fit, checks: {88-6: {side_peak: pass, driver_clamp: fail}}}

  # 100 Nm × (2 + 0.5) = 250 Nm, however high the starting torque is.
  - case: Starting torque within the rating
    like: Plain drive
    duty: {starting_torque_ratio: 3.2}
    expect: {size: 88-6, no_notes: if it recurs}

  - case: Starting torque over the rating
    like: Plain drive
    duty: {starting_torque_ratio: 3.3}
    expect: {size: 88-6, notes: over 320 Nm}

  - case: Running and vibratory torque under the rating
    like: Plain drive
    duty: {vibratory_torque: 219}
    expect: {size: 88-6, vibration_peak: 319}

  - case: Running and vibratory torque on the rating
    like: Plain drive
    duty: {vibratory_torque: 220}
    expect: {size: 116-6, checks: {88-6: {vibration: fail}}}

  # 193.58 + 600 = 793.58 Nm.
  - case: A gear pump with a vibratory torque of 600 Nm
    duty: {power: 30, speed: 1480, machine: gear pump, vibratory_torque: 600}
    expect: {size: 140-6}

  # 290.37 Nm × (2.5 + 0.5) = 871.1 Nm takes 140-6. The first size that lists 250 mm is 295-8.
  - case: A spacer that only a much larger size lists
    duty: {power: 45, speed: 1480, machine: piston pump, dbse: 250}
    expect: {status: refer, nearest_size: 140-6}

  # Two packs of 8.8 mm.
  - case: A spacer shorter than the packs
    like: Plain drive
    duty: {dbse: 17}
    expect: {status: no_fit, checks: {88-6: {shortest_spacer: fail}}}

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
