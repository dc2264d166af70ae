# The maker and all its figures are made up. It goes with the shipped common/ folder.
format: 1
catalogue:
  name: Yankee Grid
  maker: Yankee Works (fictitious)
  title: Grid coupling in inches
  use:
    - {file: common/bores.yaml, source: Bores}

rules:
  - {part: size, source: Ratings, file: sizes.csv, named_by: size}
  - {part: driver_hub, source: Hubs, file: hubs.csv, named_by: hub, match: {size: size.size}}
  - {part: driven_hub, source: Hubs, file: hubs.csv, named_by: hub, match: {size: size.size}}

  - derive: nominal_torque
    source: Selection
    formula: 63025 [lb-in*rpm/hp] * power / speed

  - derive: heat_factor
    source: Temperature
    bands:
      of: ambient
      rows:
        - {from: -40 °F, to: 100 °F, value: 1}
        - {above: 100 °F, to: 150 °F, value: 1.2}
        - {above: 150 °F, value: 1.5}

  - derive: shaft_factor
    source: Shafts
    when: given(driver_shaft)
    table:
      rows: driver_shaft
      values: {up to 1-7/8 in: 1.25, over 1 7/8 in: 1.5}

  - derive: shaft_factor
    source: Shafts
    when: not given(driver_shaft)
    value: 1.5

  - derive: service_factor
    source: Selection
    formula: heat_factor * shaft_factor

  - derive: required_torque
    source: Selection
    formula: nominal_torque * service_factor

  - derive: rated_torque
    source: Ratings
    formula: size.rating

  - derive: motor_shaft
    source: Motor table
    unit: mm
    lookup: {file: motors.csv, match: {power: power}, take: shaft}

  - derive: radial_limit
    source: Misalignment
    formula: max(0 mm, default(size.max_radial, size.gap - 0.1 [in]) * 2)

  - {check: torque, label: Torque, source: Selection, require: required_torque <= rated_torque}

  - check: heat
    label: Temperature
    source: Ratings
    require: size.coldest <= ambient <= size.hottest

  - check: radial
    label: Offset
    source: Misalignment
    require: radial_misalignment <= radial_limit
    fails: "{radial_misalignment} is {margin} more than the {radial_limit} allowed"

  - check: stock_bore
    label: Stock bore
    source: Stock bores
    require: driven_shaft in size.stock_bores

  - {note: rating, source: Ratings, text: "The grid is good for {rated_torque}."}
