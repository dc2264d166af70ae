# yaml-language-server: $schema=../schema.json
# No peak or vibratory rating is printed, and nothing about oil, so those are listed as not checked.
format: 1
rules:
  - offer: design_asked_for
    label: Design
    source: Type A, Type B
    when: given(design)
    require: type.design == design
    fails: not made as type {design}

  - derive: radial_limit
    label: Radial limit
    source: Type A, Type B
    formula: size.max_radial

  - derive: axial_limit
    label: Axial limit
    source: Type A, Type B
    formula: size.max_axial

  - derive: angular_limit
    label: Angular limit
    source: Type A, Type B
    formula: size.max_angular

  - check: one_misalignment
    label: Combined misalignment
    topic: Misalignment
    source: Type A, Type B, note 2
    when: misalignments > 0
    require: misalignments <= 1
    otherwise:
      refer: the limits hold for one kind at a time, and no reduction is printed. Ask the maker.

  - check: misalignment_speed
    label: Misalignment at speed
    topic: Misalignment
    source: Type A, Type B, note 2
    when: misalignments > 0
    require: top_speed <= 1500 rpm
    otherwise:
      refer: the limits hold up to {limit}, and no reduction is printed. Ask the maker.

  - derive: peak_rating
    label: Largest rated torque
    formula: size.nominal_torque
    basis: house
    reason: The nominal torque is the only rating. It serves for warnings, and never changes the size.

  - note: unrated_peak
    when: peak_torque > size.nominal_torque
    text: >-
      The peak of {peak_torque} is over the {size.nominal_torque} that size {size.size} is rated for,
      and no peak rating is printed. Ask the maker before using it.
    basis: house
    reason: The nominal torque is the only rating, so it says nothing of a peak above it.
