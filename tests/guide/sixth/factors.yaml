format: 1
rules:
  - input: clutch
    label: Clutch
    help: Whether a clutch engages the load at speed.
    type: yes/no
    ask: Does a clutch engage the load at speed?

  - derive: load_class
    source: Table 1
    lookup:
      file: common/machines.csv
      match: {id: machine}
      take: load_class

  - derive: duty_factor
    label: Duty factor
    source: Table 1
    table:
      blocks: driver
      rows: load_class
      columns: hours_per_day
      values:
        electric_motor:
          G: {up to 8 h: 0.8, over 8 h: 1}
          M: {up to 8 h: 1.4, over 8 h: 1.6}
          S: {up to 8 h: 2.1, over 8 h: 2.4}
        turbine: {refer: Ask the maker.}
        hydraulic_motor: {refer: Ask the maker.}
        piston_engine:
          G: {up to 8 h: 1.3, over 8 h: 1.5}
          M: {up to 8 h: 1.9, over 8 h: 2.2}
          S: {up to 8 h: 2.8, over 8 h: {refer: Ask the maker.}}

  - derive: clutch_factor
    label: Clutch factor
    source: Table 2
    table:
      rows: clutch
      values: {no: 1, yes: 1.5}

  - derive: service_factor
    label: Service factor
    source: Method
    formula: duty_factor * clutch_factor
