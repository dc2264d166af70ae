# yaml-language-server: $schema=../schema.json
# What is said beside a size without changing it.
format: 1
cases:
  # Size 110: its peak rating is 360 Nm.
  - case: Plain drive
    duty: {torque: 100, speed: 600, load_class: G}
    expect: {size: 110, no_notes: known to take}

  - case: Each side's peak at the rating
    like: Plain drive
    duty: {driver_peak_torque: 360, driven_peak_torque: 360}
    expect: {no_notes: known to take}

  - case: Each side's peak over the rating
    like: Plain drive
    duty: {driver_peak_torque: 361, driven_peak_torque: 361}
    expect: {size: 110, notes: [driver's peak of 361 Nm is over, machine's peak of 361 Nm is over]}

  - case: Starting torque at the rating
    like: Plain drive
    duty: {starting_torque_ratio: 3.6}
    expect: {no_notes: known to take}

  - case: Starting torque over the rating
    like: Plain drive
    duty: {starting_torque_ratio: 3.7}
    expect: {size: 110, notes: over the 360 Nm}

  # 0.2 × 8³ = 102.4 Nm, and 0.2 × 7.9³ = 98.6 Nm.
  - case: Shafts that can carry the torque
    like: Plain drive
    duty: {driver_shaft: 8, driven_shaft: 8}
    expect: {no_notes: cannot carry}

  - case: Shafts too thin for the torque
    like: Plain drive
    duty: {driver_shaft: 7.9, driven_shaft: 7.9}
    expect: {notes: [driver shaft of 7.9 mm cannot carry, driven shaft of 7.9 mm cannot carry]}
