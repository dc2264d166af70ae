# yaml-language-server: $schema=../schema.json
# What it is compared with other ranges by. None of this has a say in a size.
format: 1
rules:
  - note: behaviour
    compares: Behaviour
    source: General, Dynamic properties
    text: fail-safe claws, which damp torsional vibration and stiffen under load

  - note: misalignment_taken
    compares: Misalignment
    source: Shaft misalignment
    text: >-
      {limits.radial_limit} radial, {limits.axial_limit} axial or {limits.angular_limit}; the radial
      is less at speed, and the angle holds only alone

  - note: stiffness
    compares: Torsional stiffness
    source: Table 1
    text: >-
      {hardness.stiffness_at_25_percent} at a quarter load to {hardness.stiffness_at_100_percent} at
      full load, at {hardness.shore} Shore

  - note: temperature_range
    compares: Temperature
    source: Materials for elastic elements
    text: "{element.min_temperature} to {element.max_temperature}"

  - note: maintenance
    compares: Maintenance
    source: Table 7
    text: in type RHH the elements are changed without moving either machine; this is not said of the others
