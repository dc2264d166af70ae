# A made-up catalogue that uses only what docs/editing-rules.md shows.
format: 1
catalogue:
  name: Sixth
  maker: Example maker
  title: Pin and bush coupling
  use:
    - {file: common/torque.yaml, source: Method}
    - {file: common/driver.yaml}

rules:
  - part: size
    source: Table 3
    file: sizes.csv
    named_by: size

  - derive: rated_torque
    label: Rated torque
    source: Table 3
    formula: size.rating * 9550 [Nm*rpm/kW]

  - check: torque
    label: Torque
    source: Method
    require: required_torque <= rated_torque
    fails: rated {limit}, {margin} short

  - check: driver_bore
    label: Driver shaft bore
    topic: Shaft diameters
    source: Table 3
    require: size.min_bore <= driver_shaft <= size.max_bore
