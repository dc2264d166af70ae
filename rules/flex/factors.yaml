# yaml-language-server: $schema=../schema.json
format: 1
rules:
  - derive: load_class
    source: Safety factor S
    lookup:
      file: [common/machines.csv, common/unlisted_machines.csv]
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
        motor_or_turbine: {G: 1,    M: 1.75, S: 2.5}
        piston_4_to_6:    {G: 1.25, M: 2,    S: 2.75}
        piston_1_to_3:    {G: 1.5,  M: 2.25, S: 3}

  - derive: start_up_addition
    label: Start-up
    added: yes
    source: Operating factor S
    bands:
      of: starts_per_hour
      rows:
        - {to: 25, value: 0}
        - {above: 25, to: 120, value: 0.75}
      otherwise:
        refer: The catalogue gives no factor for so many starts. Ask the maker.

  - derive: service_factor
    label: Service factor
    source: Selection
    formula: operating_factor + start_up_addition
