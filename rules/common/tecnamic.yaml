# yaml-language-server: $schema=../schema.json
# What FLEX, HRC and PEX have in common.
format: 1
rules:
  - derive: driver_group
    label: Driver group
    quiet: yes
    source: Operating factor S
    choices:
      motor_or_turbine: motor or turbine
      piston_4_to_6: engine of 4 to 6 cylinders
      piston_1_to_3: engine of 1 to 3 cylinders
    when: driver != 'piston_engine'
    value: motor_or_turbine

  - derive: driver_group
    source: Operating factor S
    when: driver == 'piston_engine'
    bands:
      of: cylinders
      rows:
        - {from: 1, to: 3, value: piston_1_to_3}
        - {from: 4, to: 6, value: piston_4_to_6}
        - above: 6
          value: piston_4_to_6
          basis: house
          reason: The table stops at six cylinders, and more of them run no less evenly.

  - derive: rated_torque
    label: Rated torque
    symbol: TKN
    unit: Nm
    formula: size.nominal_torque

  - offer: hub_asked_for_driver
    label: Driver hub
    when: given(hub)
    require: driver_hub.hub == hub
    fails: not made with a {hub} hub

  - offer: hub_asked_for_driven
    label: Driven hub
    when: given(hub)
    require: driven_hub.hub == hub
    fails: not made with a {hub} hub

  - check: torque
    label: Torque
    source: Selection
    require: required_torque <= rated_torque
    fails: rated {limit}, {margin} short

  - check: speed
    label: Top speed
    require: top_speed <= size.max_speed
