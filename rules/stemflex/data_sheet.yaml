# yaml-language-server: $schema=../schema.json
# What the data sheet's figures alone do not tell.
format: 1
rules:
  - note: bore_tolerance
    source: Keyways and bores; Installation instructions A.2
    when: type.hub == 'bored'
    text: "Bored hubs: bore H7, keyway to DIN 6885/1. Choose a shaft tolerance that gives a tight fit."

  - note: weight_of_bushes
    source: Tables 4 and 6
    when: type.hub == 'taper_bush'
    text: >-
      Type {type.design} weighs {type.weight} without bushes, and from about {weight} with them.
      Its inertias include them.

  # J_sec is the same in every design with the same hub d5, so it is that hub's.
  - note: inertias_reversed
    source: Tables 5 to 7
    when: driver_hub.position == 'd5'
    text: Hub d5 is on the driver, so the inertia J sec is on the driver's side and J prim on the driven side.
