# yaml-language-server: $schema=../schema.json
# Lengths, weights and tolerances of each design.
format: 1
cases:
  # 1230 Nm × 1: over size 12's 1200 Nm, and within the 1250 Nm of size 25's bush 2525.
  - case: Type HH
    duty: {torque: 1230, speed: 1500, load_class: G, hours_per_day: 4, driver_shaft: 60, driven_shaft: 60}
    expect: {size: 25, type.L1: 166, weight: 25.3, notes: [H7, DIN 6885/1], no_notes: [bushes, J sec]}

  # Only hub d4 takes 90 mm.
  - case: Hub d5 on the driver
    like: Type HH
    duty: {driven_shaft: 90}
    expect: {size: 25, driver_hub.position: d5, notes: J sec is on the driver's side}

  - case: Type RHH
    like: Type HH
    duty: {design: RHH}
    expect: {size: 25, type.L1: 156, weight: 17.1}

  # 15.9 kg, with 3.80 kg for bush 3030 and 2.25 kg for bush 2525.
  - case: Type THH
    like: Type HH
    duty: {design: THH}
    expect: {size: 25, type.L1: 144, weight: 21.95, notes: 15.9 kg without bushes, no_notes: H7}

  # 18.6 kg, with 2.25 kg for bush 2525.
  - case: Type TFH
    like: Type HH
    duty: {design: TFH, flywheel: 14, driver: electric_motor}
    expect: {size: 25, type.L1: 79.5, weight: 20.85}
