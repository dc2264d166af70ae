# yaml-language-server: $schema=../schema.json
format: 1
rules:
  - derive: clamped_torque
    label: Torque on the clamping set
    quiet: yes
    source: Clamping elements
    when: type.hub == 'clamping_set'
    formula: >-
      max(required_torque, default(peak_torque, 0 Nm), default(driver_peak_torque, 0 Nm),
      default(driven_peak_torque, 0 Nm), default(vibration_peak, 0 Nm))

  - derive: driver_clamp_torque
    label: Driver clamping torque
    source: Clamping elements
    when: type.hub == 'clamping_set'
    lookup:
      file: clamping_sets.csv
      match: {clamping_set: driver_hub.model, bore: driver_shaft}
      take: torque
      otherwise: {no_fit: The clamping set is not made with this bore.}

  - check: driver_clamp
    label: Driver clamping set
    topic: Shaft diameters
    source: Clamping elements
    when: type.hub == 'clamping_set'
    require: clamped_torque <= driver_clamp_torque
    fails: set {driver_hub.model} carries {limit} at a bore of {driver_shaft}, {margin} short

  - check: driver_clamp_at_best
    label: Driver clamping set
    source: Clamping elements
    when: type.hub == 'clamping_set' and not known(driver_shaft)
    require: clamped_torque <= driver_hub.top_torque
    fails: set {driver_hub.model} carries {limit} at its largest bore, {margin} short

  - check: driver_shrink_disc_bore
    label: Driver shrink disc bore
    topic: Shaft diameters
    source: NZ-SZ size
    when: type.hub == 'shrink_disc'
    require: driver_shaft in driver_hub.bores

  - derive: driven_clamp_torque
    label: Driven clamping torque
    source: Clamping elements
    when: type.hub == 'clamping_set'
    lookup:
      file: clamping_sets.csv
      match: {clamping_set: driven_hub.model, bore: driven_shaft}
      take: torque
      otherwise: {no_fit: The clamping set is not made with this bore.}

  - check: driven_clamp
    label: Driven clamping set
    topic: Shaft diameters
    source: Clamping elements
    when: type.hub == 'clamping_set'
    require: clamped_torque <= driven_clamp_torque
    fails: set {driven_hub.model} carries {limit} at a bore of {driven_shaft}, {margin} short

  - check: driven_clamp_at_best
    label: Driven clamping set
    source: Clamping elements
    when: type.hub == 'clamping_set' and not known(driven_shaft)
    require: clamped_torque <= driven_hub.top_torque
    fails: set {driven_hub.model} carries {limit} at its largest bore, {margin} short

  - check: driven_shrink_disc_bore
    label: Driven shrink disc bore
    topic: Shaft diameters
    source: NZ-SZ size
    when: type.hub == 'shrink_disc'
    require: driven_shaft in driven_hub.bores

  - check: shrink_disc_torque
    label: Shrink disc torque
    source: NZ-SZ size
    when: type.hub == 'shrink_disc'
    require: no
    otherwise:
      refer: the catalogue prints no torque for shrink discs. Ask the maker.
