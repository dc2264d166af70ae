# yaml-language-server: $schema=../schema.json
# What is said beside a size without changing it.
format: 1
cases:
  # Size 88-6: a peak must stay below its 320 Nm.
  - case: Plain drive
    duty: {torque: 100, speed: 1500, driver: turbine, application: press, starting_torque_ratio: 1}
    expect: {size: 88-6, no_notes: known to take}

  - case: Each side's peak at the rating
    like: Plain drive
    duty: {driver_peak_torque: 320, driven_peak_torque: 320}
    expect: {no_notes: known to take}

  - case: Each side's peak over the rating
    like: Plain drive
    duty: {driver_peak_torque: 321, driven_peak_torque: 321}
    expect: {size: 88-6, notes: [driver's peak of 321 Nm is over, machine's peak of 321 Nm is over]}

  # 320 Nm / 1.5 = 213.33 Nm.
  - case: Reversing peak over the rating
    like: Plain drive
    duty: {driver_peak_torque: 214, reversing: yes}
    expect: {notes: over the 213.33 Nm}

  # 100 Nm × (2 + 0.5) = 250 Nm.
  - case: Starting torque within the rating
    like: Plain drive
    duty: {application: paper_textile, starting_torque_ratio: 3.2}
    expect: {size: 88-6, no_notes: known to take}

  - case: Starting torque over the rating
    like: Plain drive
    duty: {application: paper_textile, starting_torque_ratio: 3.3}
    expect: {size: 88-6, notes: over the 320 Nm}

  # 0.2 × 8³ = 102.4 Nm, and 0.2 × 7.9³ = 98.6 Nm.
  - case: Shafts that can carry the torque
    like: Plain drive
    duty: {driver_shaft: 8, driven_shaft: 8}
    expect: {no_notes: cannot carry}

  - case: Shafts too thin for the torque
    like: Plain drive
    duty: {driver_shaft: 7.9, driven_shaft: 7.9}
    expect: {notes: [driver shaft of 7.9 mm cannot carry, driven shaft of 7.9 mm cannot carry]}
