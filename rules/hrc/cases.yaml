# yaml-language-server: $schema=../schema.json
# The printed example and each factor. Expected values are worked from the catalogue.
format: 1
cases:
  # 9550 × 45 / 1500 = 286.5 Nm; × 1.75 × 1.5 = 752.06 Nm. The printed 753 is from 287 Nm.
  - case: Printed example
    duty: {power: 45 kW, speed: 1500, machine: mixer, ambient: 50}
    expect:
      size: 180
      operating_factor: 1.75
      temperature_factor: 1.5
      required_torque: 752.0625
      notes: corrected from the printed G
      checks: {150: {torque: fail}}

  # 100 Nm × 1 × 1: size 90 carries 80 Nm and size 110 160 Nm.
  - case: Plain drive
    duty: {torque: 100, speed: 600, load_class: G}
    expect: {size: 110, operating_factor: 1, outer_diameter: 112, weight: 5, no_notes: DIN 740}

  - case: Turbine, moderate shocks
    like: Plain drive
    duty: {driver: turbine, load_class: M}
    expect: {operating_factor: 1.75}

  - case: Hydraulic motor, heavy shocks
    like: Plain drive
    duty: {driver: hydraulic_motor, load_class: S}
    expect: {operating_factor: 2.5, notes: DIN 740}

  - case: One cylinder, uniform
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 1}
    expect: {operating_factor: 2}

  - case: Two cylinders, moderate shocks
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 2, load_class: M}
    expect: {operating_factor: 3}

  - case: Three cylinders, heavy shocks
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 3, load_class: S}
    expect: {operating_factor: 4}

  - case: Four cylinders, uniform
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 4}
    expect: {operating_factor: 1.5}

  - case: Five cylinders, moderate shocks
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 5, load_class: M}
    expect: {operating_factor: 2.5}

  - case: Six cylinders, heavy shocks
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 6, load_class: S}
    expect: {operating_factor: 3.5}

  - case: Cylinders without a driver
    like: Plain drive
    duty: {cylinders: 4}
    expect: {status: needs_input, asks: driver}

  - case: The first band takes -20 °C
    like: Plain drive
    duty: {ambient: -20}
    expect: {temperature_factor: 1, notes: on the edge of the table}

  - case: Just under 30 °C
    like: Plain drive
    duty: {ambient: 29.9}
    expect: {temperature_factor: 1, no_notes: edge}

  - case: 30 °C is an edge
    like: Plain drive
    duty: {ambient: 30}
    expect: {temperature_factor: 1.2, notes: on the edge between two bands}

  - case: Just under 40 °C
    like: Plain drive
    duty: {ambient: 39.9}
    expect: {temperature_factor: 1.2}

  # 100 Nm × 1 × 1.5.
  - case: 40 °C is an edge
    like: Plain drive
    duty: {ambient: 40}
    expect: {temperature_factor: 1.5, required_torque: 150, notes: on the edge between two bands}

  - case: Just under 60 °C
    like: Plain drive
    duty: {ambient: 59.9}
    expect: {temperature_factor: 1.5}

  - case: 60 °C is an edge
    like: Plain drive
    duty: {ambient: 60}
    expect: {temperature_factor: 1.8}

  - case: 80 °C belongs to the last band
    like: Plain drive
    duty: {ambient: 80}
    expect: {status: selected, temperature_factor: 1.8}

  - case: Too hot for the element
    like: Plain drive
    duty: {ambient: 80.1}
    expect: {status: no_fit, temperature_factor: none}

  - case: Too cold for the element
    like: Plain drive
    duty: {ambient: -20.1}
    expect: {status: no_fit, checks: {110: {element_temperature: fail}}}

  - case: Starts add nothing, and are not judged
    like: Plain drive
    duty: {starts_per_hour: 200}
    expect: {required_torque: 100, not_checked: starts (200}

  - case: No machine yet
    duty: {torque: 100, speed: 1500}
    expect: {status: needs_input, asks: machine}

  - case: Corrected, caterpillar landing gear
    like: No machine yet
    duty: {machine: dredgers/landing-gear-caterpillar}
    expect: {load_class: S, notes: corrected from the printed M}

  - case: Corrected, agitators for liquids
    like: No machine yet
    duty: {machine: chemical/agitators-liquid-material}
    expect: {load_class: G, notes: corrected from the printed M}

  - case: Corrected, pit-head winches
    like: No machine yet
    duty: {machine: pit-head winch}
    expect: {load_class: M, notes: corrected from the printed S}

  - case: Corrected, winding engines
    like: No machine yet
    duty: {machine: winding engine}
    expect: {load_class: S, notes: corrected from the printed M}

  - case: A machine whose letter is sound
    like: No machine yet
    duty: {machine: piston pump}
    expect: {load_class: S, no_notes: corrected}

  # 286.5 Nm and a 60 mm shaft fit size 130 (315 Nm, up to 60 mm). The table suggests 150.
  - case: Motor in the table
    duty: {power: 45, speed: 1500, load_class: G, motor_frame: 225 M}
    expect: {driver_shaft: 60, size: 130, preliminary_size: 150}
