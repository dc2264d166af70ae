format: 1
catalogue:
  name: Demo
  maker: Nobody
  title: A made-up coupling

rules:
  - part: size
    source: Table 1
    file: sizes.csv
    named_by: size

  - part: hub
    source: Table 2
    file: hubs.csv
    named_by: hub
    match: {size: size.size}

  - derive: nominal_torque
    label: Motor torque
    unit: Nm
    source: Method
    formula: 9550 [Nm*rpm/kW] * power / speed

  - derive: required_torque
    label: Required torque
    unit: Nm
    source: Method
    formula: nominal_torque * service_factor

  - derive: rated_torque
    label: Rated torque
    source: Table 1
    formula: size.nominal_torque

  - check: torque
    label: Torque
    source: Method
    require: required_torque <= rated_torque

  - check: speed
    label: Top speed
    source: Table 1
    require: speed <= size.max_speed

  - check: bore
    label: Bore
    source: Table 2
    require: shaft <= hub.max_bore
