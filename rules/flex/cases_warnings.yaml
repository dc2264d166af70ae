# yaml-language-server: $schema=../schema.json
# What is said beside a size without changing it.
format: 1
cases:
  # Size D 60: its peak rating is 318 Nm.
  - case: Plain drive
    duty: {torque: 100, speed: 1000, load_class: G}
    expect: {size: D 60, no_notes: known to take}

  - case: Each side's peak at the rating
    like: Plain drive
    duty: {driver_peak_torque: 318, driven_peak_torque: 318}
    expect: {no_notes: known to take}

  - case: Each side's peak over the rating
    like: Plain drive
    duty: {driver_peak_torque: 319, driven_peak_torque: 319}
    expect: {size: D 60, notes: [driver's peak of 319 Nm is over, machine's peak of 319 Nm is over]}

  - case: Starting torque at the rating
    like: Plain drive
    duty: {starting_torque_ratio: 3.18}
    expect: {no_notes: known to take}

  - case: Starting torque over the rating
    like: Plain drive
    duty: {starting_torque_ratio: 3.28}
    expect: {size: D 60, notes: over the 318 Nm}

  # 0.2 × 8³ = 102.4 Nm, and 0.2 × 7.9³ = 98.6 Nm.
  - case: Shafts that can carry the torque
    like: Plain drive
    duty: {driver_shaft: 8, driven_shaft: 8}
    expect: {no_notes: cannot carry}

  - case: Shafts too thin for the torque
    like: Plain drive
    duty: {driver_shaft: 7.9, driven_shaft: 7.9}
    expect: {notes: [driver shaft of 7.9 mm cannot carry, driven shaft of 7.9 mm cannot carry]}
