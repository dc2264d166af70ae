# yaml-language-server: $schema=../schema.json
# What it is compared with other ranges by. None of this has a say in a size.
format: 1
rules:
  - note: behaviour
    compares: Behaviour
    source: Advantages of the FlexDur FD-C
    text: steel discs, torsionally rigid and without backlash

  - note: misalignment_taken
    compares: Misalignment
    source: Technical data
    when: type.packs == 2
    text: >-
      {spacer.max_radial} radial with the {spacer.dbse} spacer, {size.max_axial} axial or
      {size.max_angular}; less when combined

  - note: misalignment_of_one_pack
    compares: Misalignment
    source: Technical data, note 3
    when: type.packs == 1
    text: with one disc pack none radial, and half of {size.max_axial} axial or of {size.max_angular}

  - note: stiffness
    compares: Torsional stiffness
    source: Technical data
    when: type.packs == 2
    text: "{spacer.stiffness|not printed} with the {spacer.dbse} spacer"

  - note: stiffness_of_one_pack
    compares: Torsional stiffness
    source: Technical data
    when: type.packs == 1
    text: "{single_pack.single_pack_stiffness|not printed} with one disc pack"

  - note: temperature_range
    compares: Temperature
    source: Advantages of the FlexDur FD-C
    text: "{element.min_temperature} to {element.max_temperature}"

  - note: maintenance
    compares: Maintenance
    source: Advantages of the FlexDur FD-C
    text: none and no lubricant; nothing wears while the shafts are well aligned
