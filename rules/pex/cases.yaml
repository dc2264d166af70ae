# yaml-language-server: $schema=../schema.json
# Each factor and correction. The catalogue prints no example; expected values are worked from its
# tables.
format: 1
cases:
  # 9550 × 15 / 1500 = 95.5 Nm; × 1.75 = 167.1 Nm, over size 110's 160 Nm. The printed G would have
  # given size 95.
  - case: Piston pump
    duty: {power: 15 kW, speed: 1500, machine: piston pump}
    expect:
      size: 125
      load_class: S
      required_torque: 167.1250
      notes: corrected from the printed G

  # 100 Nm × 1 × 1 is the rating of size 95, which weighs 1.30 + 1.55 kg.
  - case: Plain drive
    duty: {torque: 100, speed: 1500, load_class: G}
    expect: {size: 95, operating_factor: 1, outer_diameter: 95, weight: 2.85}

  - case: Turbine, moderate shocks
    like: Plain drive
    duty: {driver: turbine, load_class: M}
    expect: {operating_factor: 1.25}

  - case: Hydraulic motor, heavy shocks
    like: Plain drive
    duty: {driver: hydraulic_motor, load_class: S}
    expect: {operating_factor: 1.75}

  - case: One cylinder, uniform
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 1}
    expect: {operating_factor: 1.5}

  - case: Two cylinders, moderate shocks
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 2, load_class: M}
    expect: {operating_factor: 2}

  - case: Three cylinders, heavy shocks
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 3, load_class: S}
    expect: {operating_factor: 2.5}

  - case: Four cylinders, uniform
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 4}
    expect: {operating_factor: 1.25}

  - case: Five cylinders, moderate shocks
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 5, load_class: M}
    expect: {operating_factor: 1.5}

  - case: Six cylinders, heavy shocks
    like: Plain drive
    duty: {driver: piston_engine, cylinders: 6, load_class: S}
    expect: {operating_factor: 2}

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

  - case: Colder than the factor table
    like: Plain drive
    duty: {ambient: -20.1}
    expect: {status: refer, temperature_factor: none}

  - case: Coldest for the element
    like: Plain drive
    duty: {ambient: -30}
    expect: {status: refer, checks: {95: {element_temperature: pass}}}

  - case: Too cold for the element
    like: Plain drive
    duty: {ambient: -30.1}
    expect: {status: no_fit, checks: {95: {element_temperature: fail}}}

  - case: No machine yet
    duty: {torque: 100, speed: 1500}
    expect: {status: needs_input, asks: machine}

  - case: Corrected, caterpillar landing gear
    like: No machine yet
    duty: {machine: dredgers/landing-gear-caterpillar}
    expect: {load_class: S, notes: corrected from the printed M}

  - case: Corrected, pumps for light liquids
    like: No machine yet
    duty: {machine: pumps/centrifugal-pumps-light-liquids}
    expect: {load_class: G, notes: corrected from the printed M}

  - case: Corrected, pumps for viscous liquids
    like: No machine yet
    duty: {machine: pumps/centrifugal-pumps-viscous-liquids}
    expect: {load_class: M, notes: corrected from the printed S}

  - case: Corrected, punch presses
    like: No machine yet
    duty: {machine: punch press}
    expect: {load_class: S, notes: corrected from the printed G}

  - case: Corrected, rubber extruders
    like: No machine yet
    duty: {machine: rubber/extruders}
    expect: {load_class: S, notes: corrected from the printed M}

  - case: Corrected, rubber calenders
    like: No machine yet
    duty: {machine: rubber/calenders}
    expect: {load_class: M, notes: corrected from the printed S}

  - case: Corrected, rubber kneading mills
    like: No machine yet
    duty: {machine: rubber/kneading-mills}
    expect: {load_class: S, notes: corrected from the printed M}

  - case: Corrected, rubber mixers
    like: No machine yet
    duty: {machine: rubber/mixers}
    expect: {load_class: M, notes: corrected from the printed S}

  # FLEX prints G.
  - case: As printed, bucket conveyors for flour
    like: No machine yet
    duty: {machine: conveyors/bucket-conveyors-for-flour}
    expect: {load_class: M, no_notes: corrected}

  # FLEX prints G.
  - case: As printed, countershafts
    like: No machine yet
    duty: {machine: countershaft}
    expect: {load_class: M, no_notes: corrected}
