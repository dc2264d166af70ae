# yaml-language-server: $schema=../schema.json
format: 1
catalogue:
  name: FLEX
  maker: Tecnamic
  title: Flexible tyre coupling
  edition: none
  about: Operating factor plus a start-up addition. Takes much misalignment.
  position: 1
  use:
    - {file: common/torque.yaml, source: Selection}
    - {file: common/driver.yaml}
    - {file: common/motor_table.yaml, source: Allocation to IEC motors}
    - {file: common/tecnamic.yaml, source: Technical data}
    - {file: common/element.yaml, source: "Flexible FLEX couplings"}
    - {file: common/bores.yaml, source: "FLEX flange B, F, H"}
    - {file: common/taper_bushes.yaml, source: Taper bushes}
    - {file: common/side_peaks.yaml}
    - {file: common/starting.yaml}
    - {file: common/misalignment.yaml, source: Allowable misalignments}

rules:
  - part: size
    source: Technical data
    file: sizes.csv
    named_by: size

  - part: dimensions
    source: FLEX flange B, F, H
    file: dimensions.csv
    named_by: size
    match: {size: size.size}

  - part: element
    source: Flexible FLEX couplings
    file: elements.csv
    named_by: element

  - part: driver_hub
    source: FLEX flange B, F, H
    file: hubs.csv
    named_by: [flange, hub, bush]
    match: {size: size.size}

  - part: driver_bush
    source: Taper bushes
    file: bushes.csv
    named_by: bush
    match: {bush: driver_hub.bush}

  - part: driven_hub
    source: FLEX flange B, F, H
    file: hubs.csv
    named_by: [flange, hub, bush]
    match: {size: size.size}

  - part: driven_bush
    source: Taper bushes
    file: bushes.csv
    named_by: bush
    match: {bush: driven_hub.bush}

  - derive: preliminary_size
    label: Motor table size
    source: Allocation to IEC motors
    lookup:
      file: motor_table.csv
      match: {frame: motor_frame, speed: table_speed, power: power}
      take: size

  - derive: outer_diameter
    label: Outer diameter
    compared: yes
    source: FLEX flange B, F, H
    formula: dimensions.outer_diameter

  - derive: weight
    label: Weight
    compared: yes
    source: Technical data
    formula: size.weight

  - derive: order_code
    label: Order code
    basis: house
    reason: The catalogue prints no order code, so this names every part.
    text: >-
      FLEX {size.size}, {element.element} tyre,
      driver {driver_hub.flange} {driver_hub.bush|bored} Ø{driver_shaft|?},
      driven {driven_hub.flange} {driven_hub.bush|bored} Ø{driven_shaft|?}
