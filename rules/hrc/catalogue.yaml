# yaml-language-server: $schema=../schema.json
format: 1
catalogue:
  name: HRC
  maker: Tecnamic
  title: Flexible claw coupling
  edition: none
  about: Operating factor times a temperature factor.
  position: 2
  use:
    - {file: common/torque.yaml, source: Selection}
    - {file: common/driver.yaml}
    - {file: common/motor_table.yaml, source: Allocation to IEC motors}
    - {file: common/tecnamic.yaml, source: Technical data}
    - {file: common/element.yaml, source: "HRC, description"}
    - {file: common/bores.yaml, source: "HRC flange B, F, H"}
    - {file: common/taper_bushes.yaml, source: Taper bushes}
    - {file: common/side_peaks.yaml}
    - {file: common/starting.yaml}
    - {file: common/vibration.yaml}
    - {file: common/misalignment.yaml, source: Allowable misalignments}

rules:
  - part: size
    source: Technical data
    file: sizes.csv
    named_by: size

  - part: dimensions
    source: HRC flange B, F, H
    file: dimensions.csv
    named_by: size
    match: {size: size.size}

  - part: element
    source: HRC, description
    file: elements.csv
    named_by: element

  - part: driver_hub
    source: HRC flange B, F, H
    file: hubs.csv
    named_by: [flange, hub, bush]
    match: {size: size.size}

  - part: driver_bush
    source: Taper bushes
    file: bushes.csv
    named_by: bush
    match: {bush: driver_hub.bush}

  - part: driven_hub
    source: HRC flange B, F, H
    file: hubs.csv
    named_by: [flange, hub, bush]
    match: {size: size.size}

  - part: driven_bush
    source: Taper bushes
    file: bushes.csv
    named_by: bush
    match: {bush: driven_hub.bush}

  - part: installation
    source: HRC flange B, F, H
    file: lengths.csv
    named_by: size
    match: {size: size.size, driver_hub: driver_hub.hub, driven_hub: driven_hub.hub}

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
    source: HRC flange B, F, H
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
      HRC {size.size}, {element.element},
      driver {driver_hub.flange} {driver_hub.bush|bored} Ø{driver_shaft|?},
      driven {driven_hub.flange} {driven_hub.bush|bored} Ø{driven_shaft|?}
