# yaml-language-server: $schema=../schema.json
# What is said beside a size without changing it.
format: 1
cases:
  # Size 6: its peak rating is 1800 Nm.
  - case: Plain drive
    duty: {torque: 100, speed: 1500, load_class: G}
    expect: {size: 6, no_notes: known to take}

  - case: Starting torque at the rating
    like: Plain drive
    duty: {starting_torque_ratio: 18}
    expect: {no_notes: known to take}

  - case: Starting torque over the rating
    like: Plain drive
    duty: {starting_torque_ratio: 18.1}
    expect: {size: 6, notes: over the 1800 Nm}

  # 0.2 × 8³ = 102.4 Nm, and 0.2 × 7.9³ = 98.6 Nm.
  - case: Shafts that can carry the torque
    like: Plain drive
    duty: {driver_shaft: 8, driven_shaft: 8}
    expect: {no_notes: cannot carry}

  - case: Shafts too thin for the torque
    like: Plain drive
    duty: {driver_shaft: 7.9, driven_shaft: 7.9}
    expect: {notes: [driver shaft of 7.9 mm cannot carry, driven shaft of 7.9 mm cannot carry]}
