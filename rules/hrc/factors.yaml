# yaml-language-server: $schema=../schema.json
format: 1
rules:
  - derive: load_class
    source: Safety factor S
    lookup:
      file: [load_classes.csv, common/machines.csv, common/unlisted_machines.csv]
      match: {id: machine}
      take: load_class
      otherwise: {ask: load_class, why: The list of load classes has no entry of this name.}

  - derive: operating_factor
    label: Operating factor
    symbol: S
    source: Operating factor S
    table:
      rows: driver_group
      columns: load_class
      values:
        motor_or_turbine: {G: 1,   M: 1.75, S: 2.5}
        piston_4_to_6:    {G: 1.5, M: 2.5,  S: 3.5}
        piston_1_to_3:    {G: 2,   M: 3,    S: 4}

  - derive: temperature_factor
    label: Temperature factor
    symbol: ST
    source: Temperature factor ST
    bands:
      of: ambient
      rows:
        - {above: -20 °C, below: 30 °C, value: 1.0}
        - {above: 30 °C,  below: 40 °C, value: 1.2}
        - {above: 40 °C,  below: 60 °C, value: 1.5}
        - {above: 60 °C,  below: 80 °C, value: 1.8}
      edges:
        take: larger
        reason: The table gives an edge to no band, so it takes the larger factor beside it.
      otherwise:
        refer: The catalogue gives no factor at this temperature.

  - derive: service_factor
    label: Service factor
    source: Selection
    formula: operating_factor * temperature_factor
