# yaml-language-server: $schema=../schema.json
# The six designs: bores, bushes, flywheels and order codes.
format: 1
cases:
  # Size 6 as HH: hub d4 takes up to 75 mm, hub d5 up to 60 mm.
  - case: Plain drive
    duty: {torque: 500, speed: 1500, load_class: G, hours_per_day: 4}
    expect: {size: 6, order_code: STEMFLEX - HH - 6 - 75 - 114 - (d4) - (d5)}

  - case: The driver in hub d4
    like: Plain drive
    duty: {driver_shaft: 75, driven_shaft: 60}
    expect: {order_code: STEMFLEX - HH - 6 - 75 - 114 - 75 - 60}

  - case: The driver in hub d5
    like: Plain drive
    duty: {driver_shaft: 55, driven_shaft: 75}
    expect: {driver_hub.position: d5, order_code: STEMFLEX - HH - 6 - 75 - 114 - 75 - 55}

  - case: Driver shaft too thick for either hub
    like: Plain drive
    duty: {driver_shaft: 75.1}
    expect: {size: 12}

  - case: Driven shaft too thick for either hub
    like: Plain drive
    duty: {driven_shaft: 75.1}
    expect: {size: 12}

  - case: Both shafts too thick for hub d5
    like: Plain drive
    duty: {driver_shaft: 61, driven_shaft: 61}
    expect: {size: 12}

  # In size 25 hub d4 starts at 40 mm as HH, and at 30 mm as RHH.
  - case: HH on its pilot bore
    like: Plain drive
    duty: {torque: 2000, driver_shaft: 40, driven_shaft: 35}
    expect: {size: 25, type: HH}

  - case: RHH where the shafts are too thin for HH
    like: Plain drive
    duty: {torque: 2000, driver_shaft: 39, driven_shaft: 35}
    expect: {order_code: STEMFLEX - RHH - 25 - 75 - 156 - 39 - 35}

  # Bush 2525 carries 1250 Nm, less than bush 3030 (2300 Nm) and the elements (2500 Nm).
  - case: THH where the shafts are too thin for RHH
    like: Plain drive
    duty: {torque: 1250, driver_shaft: 25, driven_shaft: 19, peak_torque: 2000}
    expect:
      rated_torque: 1250
      peak_rating: 3750
      order_code: STEMFLEX - THH - 25 - 75 - 3030 - 25 - 2525 - 19

  # A bush takes any bore in its range here.
  - case: THH the other way round
    like: Plain drive
    duty: {torque: 1250, hub: taper_bush, driver_shaft: 47, driven_shaft: 75, peak_torque: 2000}
    expect:
      rated_torque: 1250
      peak_rating: 3750
      order_code: STEMFLEX - THH - 25 - 75 - 3030 - 75 - 2525 - 47

  - case: Over the weaker bush's torque
    like: Plain drive
    duty: {torque: 1251, hub: taper_bush}
    expect: {size: 50, rated_torque: 2300}

  # Bush 2517 would carry 1075 Nm, with a peak of 3225 Nm.
  - case: Soft elements carry less than the bush
    like: Plain drive
    duty: {torque: 800, hub: taper_bush, shore: 60, peak_torque: 2000}
    expect: {size: 12, rated_torque: 800, peak_rating: 2800}

  - case: RHH 100 with the short hub
    like: Plain drive
    duty: {design: RHH, driver_shaft: 110, driven_shaft: 120}
    expect: {size: 100}

  - case: RHH 100 stops at 120 mm
    like: Plain drive
    duty: {design: RHH, driver_shaft: 110, driven_shaft: 121}
    expect: {status: no_fit}

  - case: FH2 on the driven shaft
    like: Plain drive
    duty: {design: FH2, driver_shaft: 70, driven_shaft: 60}
    expect:
      order_code: STEMFLEX - FH2 - 6 - 75 - 67.5 - 60
      not_checked: has a flange on that side

  - case: FH2 on the only shaft that is known
    like: Plain drive
    duty: {design: FH2, driver_shaft: 61}
    expect: {order_code: STEMFLEX - FH2 - 12 - 75 - 95 - 61}

  - case: The largest size for two shafts
    like: Plain drive
    duty: {torque: 10000}
    expect: {size: 100}

  - case: Size 200 is not made for two shafts
    like: Plain drive
    duty: {torque: 10001}
    expect: {status: no_fit, checks: {200: {shaft_to_shaft_by_default: fail}}}

  - case: No spacer is made
    like: Plain drive
    duty: {dbse: 100}
    expect: {status: no_fit}

  - case: A flywheel design asks for the flywheel
    like: Plain drive
    duty: {design: FH1}
    expect: {status: needs_input, asks: flywheel}

  - case: A flywheel on an electric motor
    like: Plain drive
    duty: {flywheel: 11.5, driver: electric_motor}
    expect: {size: 6, type.J_sec: 0.0097, notes: corrected from the printed 0.0907}

  # Size 6 has no flange for SAE 14.
  - case: Engine with a flywheel
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 6, flywheel: 14}
    expect:
      size: 12
      outer_diameter: 466.7
      no_notes: no driver
      checks: {6: {flywheel_asked_for: fail}}

  - case: Printed order example for FH1
    like: Engine with a flywheel
    duty: {torque: 1600, shore: 60, driven_shaft: 60}
    expect: {order_code: STEMFLEX - FH1 - 25 - 60 - 14 - 93 - 60}

  - case: Printed order example for TFH
    like: Engine with a flywheel
    duty: {torque: 1250, flywheel: 11.5, hub: taper_bush, driven_shaft: 65}
    expect: {order_code: 'STEMFLEX - TFH - 25 - 75 - 11,5" - 2525 - 65'}

  # 68 m/s × 60 / (π × 0.4667 m) = 2782.7 rpm.
  - case: The flange at its top speed
    like: Engine with a flywheel
    duty: {speed: 2782}
    expect: {size: 12}

  - case: The flange too fast
    like: Engine with a flywheel
    duty: {speed: 2783}
    expect: {status: no_fit, checks: {12: {speed: pass, rim_speed: fail}}}

  - case: Size 200 is on request
    like: Engine with a flywheel
    duty: {flywheel: 21}
    expect: {status: refer, nearest_size: 200}

  - case: No size has a flange this small
    like: Engine with a flywheel
    duty: {flywheel: 7.5}
    expect: {status: no_fit}

  - case: HH does not bolt to a flywheel
    like: Engine with a flywheel
    duty: {design: HH}
    expect: {status: no_fit}
