# yaml-language-server: $schema=../schema.json
# What the data sheet's figures alone do not tell.
format: 1
rules:
  - note: bore_tolerance
    source: Mounting instructions
    when: type.hub == 'bored'
    text: "Bored hubs: bore H7 (ISO 286)."

  - note: shaft_tolerance
    source: Mounting instructions
    when: type.hub == 'clamping_set'
    text: "Clamping sets: the maker recommends g6 shafts."

  - note: single_pack_limits
    source: Technical data, notes 2 and 3
    when: type.packs == 1
    text: >-
      The size's misalignment limits are those of a double pack. This single pack takes
      {axial_limit} axial, {angular_limit} angular and no radial misalignment.
