# yaml-language-server: $schema=../schema.json
format: 1
catalogue:
  name: PEX
  maker: Tecnamic
  title: Flexible claw coupling, types A and B
  edition: none
  about: Operating factor times a temperature factor. Bored hubs only.
  position: 3
  use:
    - {file: common/torque.yaml, source: Selection}
    - {file: common/driver.yaml}
    - {file: common/tecnamic.yaml, source: "Type A, Type B"}
    - {file: common/element.yaml, source: "PEX, description"}
    - {file: common/bores.yaml, source: "Type A, Type B"}
    - {file: common/vibration.yaml}
    - {file: common/misalignment.yaml, source: "Type A, Type B"}

rules:
  # Both types print the same ratings for a size.
  - part: size
    source: Type A, Type B
    file: sizes.csv
    named_by: size

  # Type B stands first in the file, so it is the first choice.
  - part: type
    source: Type A, Type B
    file: types.csv
    named_by: design
    match: {size: size.size}

  - part: element
    source: PEX, description
    file: elements.csv
    named_by: element

  # The two hubs differ, and either may go on either shaft.
  - part: driver_hub
    source: Type A, Type B
    file: hubs.csv
    named_by: [position, hub]
    match: {size: size.size, design: type.design}

  - part: driven_hub
    source: Type A, Type B
    file: hubs.csv
    named_by: [position, hub]
    match: {size: size.size, design: type.design}
    where: driven_hub.position != driver_hub.position

  - derive: outer_diameter
    label: Outer diameter
    compared: yes
    source: Type A, Type B
    formula: size.outer_diameter

  - derive: weight
    label: Weight
    compared: yes
    source: Type A, Type B
    formula: >-
      type.weight_part_1 + default(type.weight_part_2, 0 kg) + default(type.weight_part_3, 0 kg)
      + default(type.weight_part_4, 0 kg)

  - derive: order_code
    label: Order code
    basis: house
    reason: The catalogue prints no order code, so this names every part.
    text: >-
      PEX {size.size} type {type.design}, {element.element},
      driver {driver_hub.position} bored Ø{driver_shaft|?},
      driven {driven_hub.position} bored Ø{driven_shaft|?}
