# yaml-language-server: $schema=../schema.json
# What it is compared with other ranges by. None of this has a say in a size.
format: 1
rules:
  - note: behaviour
    compares: Behaviour
    source: HRC, description
    text: flexible claws, which damp shocks and still drive if the star fails

  - note: misalignment_taken
    compares: Misalignment
    source: Technical data, Allowable misalignments
    text: >-
      {size.max_radial} radial, {size.max_axial} axial or {size.max_angular}; less when combined or
      above 600 rpm

  - note: stiffness
    compares: Torsional stiffness
    source: Technical data
    text: "{size.stiffness|not printed}"

  - note: temperature_range
    compares: Temperature
    source: HRC, description
    text: "{element.min_temperature} to {element.max_temperature}"

  - note: maintenance
    compares: Maintenance
    source: With taper bush
    text: with taper bushes, the halves slide apart to change the star and the machines stay in place
