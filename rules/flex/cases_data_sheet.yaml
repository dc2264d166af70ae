# yaml-language-server: $schema=../schema.json
# The lengths and tolerances of each flange.
format: 1
cases:
  # 600 Nm × 1: D 100. Flange B is bored from 32 mm, F's bush 3020 from 25 and H's 2517 from 16.
  - case: Two bored flanges
    duty: {torque: 600, speed: 600, load_class: G, driver_shaft: 50, driven_shaft: 50}
    expect: {size: D 100, driver_hub.l: 70.5, notes: "bore H7, keyway JS9", no_notes: Taper bushes}

  - case: Flanges B and F
    like: Two bored flanges
    duty: {driven_shaft: 30}
    expect: {driver_hub.l: 70.5, driven_hub.l: 65.5, notes: [H7, Taper bushes]}

  - case: Flanges H and F
    like: Two bored flanges
    duty: {driver_shaft: 24, driven_shaft: 30}
    expect: {driver_hub.l: 59.5, driver_hub.d1: 113, driven_hub.d1: 120, notes: JS9, no_notes: H7}
