# yaml-language-server: $schema=../schema.json
# What is said beside a size without changing it.
format: 1
cases:
  # Size 95: its only rating is 100 Nm.
  - case: Plain drive
    duty: {torque: 100, speed: 1500, load_class: G}
    expect: {size: 95, no_notes: known to take}

  - case: Each side's peak at the rating
    like: Plain drive
    duty: {driver_peak_torque: 100, driven_peak_torque: 100}
    expect: {no_notes: known to take}

  - case: Each side's peak over the rating
    like: Plain drive
    duty: {driver_peak_torque: 101, driven_peak_torque: 101}
    expect: {size: 95, notes: [driver's peak of 101 Nm is over, machine's peak of 101 Nm is over]}

  - case: Starting torque at the rating
    like: Plain drive
    duty: {starting_torque_ratio: 1}
    expect: {no_notes: known to take}

  - case: Starting torque over the rating
    like: Plain drive
    duty: {starting_torque_ratio: 1.1}
    expect: {size: 95, notes: over the 100 Nm}

  # 0.2 × 8³ = 102.4 Nm, and 0.2 × 7.9³ = 98.6 Nm.
  - case: Shafts that can carry the torque
    like: Plain drive
    duty: {driver_shaft: 8, driven_shaft: 8}
    expect: {no_notes: cannot carry}

  - case: Shafts too thin for the torque
    like: Plain drive
    duty: {driver_shaft: 7.9, driven_shaft: 7.9}
    expect: {notes: [driver shaft of 7.9 mm cannot carry, driven shaft of 7.9 mm cannot carry]}
