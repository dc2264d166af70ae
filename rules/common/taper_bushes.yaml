# yaml-language-server: $schema=../schema.json
# For catalogues with the parts driver_bush and driven_bush. A bush takes only its listed bores;
# the hub's own largest bore is checked in bores.yaml.
format: 1
rules:
  - check: driver_bush_bore
    label: Driver bush bore
    topic: Shaft diameters
    when: driver_hub.hub == 'taper_bush'
    require: driver_shaft in driver_bush.bores
    fails: bush {driver_bush.bush} is not made with a bore of {demand}

  - check: driven_bush_bore
    label: Driven bush bore
    topic: Shaft diameters
    when: driven_hub.hub == 'taper_bush'
    require: driven_shaft in driven_bush.bores
    fails: bush {driven_bush.bush} is not made with a bore of {demand}

  - note: driver_flat_keyway
    when: driver_shaft in driver_bush.flat_keyway_bores
    text: The driver bush {driver_bush.bush} has a flat keyway (DIN 6885/3) at {driver_shaft}.

  - note: driven_flat_keyway
    when: driven_shaft in driven_bush.flat_keyway_bores
    text: The driven bush {driven_bush.bush} has a flat keyway (DIN 6885/3) at {driven_shaft}.
