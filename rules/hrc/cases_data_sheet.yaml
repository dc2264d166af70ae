# yaml-language-server: $schema=../schema.json
# The installation length and tolerances of each pair of flanges.
format: 1
cases:
  # 900 Nm × 1 × 1: size 180. Flange B is bored from 25 mm, and bush 2517 from 16 mm.
  - case: Two bored flanges
    duty: {torque: 900, speed: 600, load_class: G, driver_shaft: 50, driven_shaft: 50}
    expect:
      size: 180
      installation.length_BB: 189
      installation.length_FB_HB: none
      notes: "bore H7, keyway JS9"
      no_notes: Taper bushes

  - case: A bush on the driver
    like: Two bored flanges
    duty: {driver_shaft: 24}
    expect: {installation.length_FB_HB: 165.5, installation.length_BB: none, notes: [H7, Taper bushes]}

  - case: A bush on the driven shaft
    like: Two bored flanges
    duty: {driven_shaft: 24}
    expect: {installation.length_FB_HB: 165.5, installation.length_BB: none, notes: [H7, Taper bushes]}

  - case: Two bushes
    like: Two bored flanges
    duty: {hub: taper_bush}
    expect: {installation.length_FF_FH_HH: 142, installation.length_BB: none, notes: JS9, no_notes: H7}
