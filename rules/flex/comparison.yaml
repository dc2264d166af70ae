# yaml-language-server: $schema=../schema.json
# What it is compared with other ranges by. None of this has a say in a size.
format: 1
rules:
  - note: behaviour
    compares: Behaviour
    source: Flexible FLEX couplings
    text: a soft tyre without backlash, which damps shocks and vibration

  - note: misalignment_taken
    compares: Misalignment
    source: Technical data, Allowable misalignments
    text: "{size.max_radial} radial, {size.max_axial} axial or 4°; half of each when combined"

  - note: stiffness
    compares: Torsional stiffness
    source: Technical data
    text: "{size.stiffness|not printed}"

  - note: temperature_range
    compares: Temperature
    source: Flexible FLEX couplings
    text: "{element.min_temperature} to {element.max_temperature} with the {element.element} tyre"

  - note: maintenance
    compares: Maintenance
    source: Flexible FLEX couplings
    text: the split tyre is changed without moving either machine
