# yaml-language-server: $schema=../schema.json
# What it is compared with other ranges by. None of this has a say in a size.
format: 1
rules:
  - note: behaviour
    compares: Behaviour
    source: PEX, description
    text: flexible claws, which damp shocks; type B still drives if its elements fail

  - note: misalignment_taken
    compares: Misalignment
    source: Type A, Type B, note 2
    text: >-
      {size.max_radial} radial, {size.max_axial} axial or {size.max_angular}; one at a time, up to
      1500 rpm

  - note: stiffness
    compares: Torsional stiffness
    source: Type A, Type B
    text: not printed

  - note: temperature_range
    compares: Temperature
    source: PEX, description
    text: "{element.min_temperature} to {element.max_temperature}"

  - note: maintenance
    compares: Maintenance
    source: PEX, description
    text: in type A the elements are changed without moving either machine; this is not said of type B
