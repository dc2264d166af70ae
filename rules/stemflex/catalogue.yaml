# yaml-language-server: $schema=../schema.json
format: 1
catalogue:
  name: STEMFLEX
  maker: Stemin
  title: Flexible claw coupling for shafts and SAE flywheels
  edition: none
  about: Safety, running time, start-up and temperature factors multiplied, and a two-mass check.
  position: 5
  use:
    - {file: common/torque.yaml, source: Method 1}
    - {file: common/driver.yaml}
    - {file: common/motor_table.yaml, source: STEMFLEX couplings for IEC standard motors}
    - {file: common/element.yaml, source: Materials for elastic elements}
    - {file: common/bores.yaml, source: Tables 3 to 7}
    - {file: common/misalignment.yaml, source: Shaft misalignment}

rules:
  - part: size
    source: Table 1
    file: sizes.csv
    named_by: size

  - part: element
    source: Materials for elastic elements
    file: elements.csv
    named_by: element

  - part: hardness
    source: Table 1
    file: hardnesses.csv
    named_by: shore
    match: {size: size.size}

  - part: limits
    label: Misalignment
    source: Shaft misalignment
    file: misalignment.csv
    named_by: size
    match: {size: size.size}

  # In order of preference. Where a short and a long hub are printed, this is the short one.
  - part: type
    source: Tables 3 to 7
    file: designs.csv
    named_by: [design, flywheel]
    match: {size: size.size}

  - part: flange
    source: Table 2
    file: flywheels.csv
    named_by: flywheel
    match: {flywheel: type.flywheel}

  # Either hub may go on either shaft, but a flywheel is always the driver's.
  - part: driver_hub
    source: Tables 3 to 7
    file: hubs.csv
    named_by: [position, bush]
    match: {size: size.size, design: type.design}
    where: type.mounting != 'flywheel' or driver_hub.position == 'flange'

  - part: driven_hub
    source: Tables 3 to 7
    file: hubs.csv
    named_by: [position, bush]
    match: {size: size.size, design: type.design}
    where: driven_hub.position != driver_hub.position

  - offer: hardness_asked_for
    label: Hardness
    source: Table 1
    require: hardness.shore == shore
    fails: not made in {shore} Shore

  - offer: design_asked_for
    label: Design
    source: Tables 3 to 7
    when: given(design)
    require: type.design == design
    fails: not made as type {design}

  - offer: flywheel_asked_for
    label: Flywheel
    source: Tables 3 and 4
    when: given(flywheel)
    require: default(type.flywheel, 0) == flywheel
    fails: no flange for SAE {flywheel} is listed in this size and design

  - offer: hub_asked_for
    label: Hub
    source: Tables 3 to 7
    when: given(hub)
    require: type.hub == hub
    fails: no {hub} hub is made in this size and design

  - offer: shaft_to_shaft_by_default
    label: Shaft to shaft
    when: not given(flywheel) and not given(design)
    require: type.mounting == 'shafts'
    fails: made only for a flywheel
    basis: house
    reason: A flange needs something to bolt to, so it is tried only when asked for.

  - offer: hub_on_the_known_shaft
    label: Side of the flange
    when: type.mounting == 'flange'
    require: (driven_hub.position == 'flange') == (known(driver_shaft) and not known(driven_shaft))
    basis: house
    reason: FH2 has one hub. It goes on the driven shaft, unless only the driver's is known.

  - derive: preliminary_size
    label: Motor table size
    source: STEMFLEX couplings for IEC standard motors
    lookup:
      file: motor_table.csv
      match: {frame: motor_frame, speed: table_speed, power: power}
      take: size

  - derive: preliminary_size_d5
    label: Motor table size, hub d5
    quiet: yes
    source: STEMFLEX couplings for IEC standard motors
    lookup:
      file: motor_table.csv
      match: {frame: motor_frame, speed: table_speed, power: power}
      take: size_d5

  - note: motor_table
    source: STEMFLEX couplings for IEC standard motors
    text: >-
      The motor table gives size {preliminary_size} with the motor in hub d4 and
      {preliminary_size_d5} in hub d5, for a safety factor of 1.3 and up to 25 starts an hour.

  - derive: outer_diameter
    label: Outer diameter
    compared: yes
    source: Tables 2 to 7
    formula: max(type.d6, default(flange.rim_diameter, 0 mm))

  # Tables 4 and 6 print the weight without the bushes, and the bushes' apart.
  - derive: weight
    label: Weight
    compared: yes
    source: Tables 3 to 7
    formula: >-
      type.weight + default(driver_hub.least_bush_weight, 0 kg)
      + default(driven_hub.least_bush_weight, 0 kg)
