# yaml-language-server: $schema=../schema.json
# For catalogues with the parts driver_hub and driven_hub. A dash for min_bore is no lower limit.
format: 1
rules:
  - check: driver_bore
    label: Driver shaft bore
    topic: Shaft diameters
    when: driver_hub.hub in ['bored', 'taper_bush']
    require: default(driver_hub.min_bore, 0 mm) <= driver_shaft <= driver_hub.max_bore

  - check: driven_bore
    label: Driven shaft bore
    topic: Shaft diameters
    when: driven_hub.hub in ['bored', 'taper_bush']
    require: default(driven_hub.min_bore, 0 mm) <= driven_shaft <= driven_hub.max_bore
