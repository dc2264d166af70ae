# yaml-language-server: $schema=../schema.json
# What the data sheet's figures alone do not tell.
format: 1
rules:
  - note: bore_tolerance
    source: HRC flange B, F, H, note 1
    when: driver_hub.hub == 'bored' or driven_hub.hub == 'bored'
    text: "Flange B: bore H7, keyway JS9 to DIN 6885/1, with set screws."

  - note: bush_tolerance
    source: Taper bushes
    when: driver_hub.hub == 'taper_bush' or driven_hub.hub == 'taper_bush'
    text: "Taper bushes: keyway JS9, as a rule to DIN 6885/1."
