format: 1
rules:
  - derive: load_class
    source: Table 1, driven machines
    lookup:
      file: common/machines.csv
      match: {id: machine}
      take: load_class
      otherwise: {ask: load_class, why: Table 1 does not list this machine.}

  - derive: duty_factor
    label: Duty factor
    source: Table 2, duty factors
    table:
      blocks: driver_class
      rows: load_class
      columns: hours_per_day
      values:
        motor:
          G: {up to 3 h: 0.8, over 3 h up to 10 h: 1.0, over 10 h: 1.25}
          M: {up to 3 h: 1.2, over 3 h up to 10 h: 1.4, over 10 h: 1.6}
          S: {up to 3 h: 1.7, over 3 h up to 10 h: 2.0, over 10 h: 2.3}
        engine:
          G: {up to 3 h: 1.3, over 3 h up to 10 h: 1.5, over 10 h: 1.75}
          M: {up to 3 h: 1.8, over 3 h up to 10 h: 2.0, over 10 h: 2.25}
          S: {up to 3 h: 2.4, over 3 h up to 10 h: 2.8, over 10 h: {refer: Ask the maker.}}

  - input: washdown
    label: Wash-down
    help: What the coupling is cleaned with.
    type: choice
    choices: [none, water, caustic]
    ask: What is the coupling washed down with?

  - derive: washdown_factor
    label: Wash-down factor
    source: Table 3, wash-down
    table:
      rows: washdown
      values: {none: 1, water: 1.1, caustic: 1.3}

  - derive: service_factor
    label: Service factor
    source: Selection
    formula: duty_factor * washdown_factor

  - derive: driver_class
    label: Driver class
    choices: [motor, engine]
    source: Table 2, duty factors
    table:
      rows: driver
      values: {electric_motor: motor, turbine: motor, hydraulic_motor: motor, piston_engine: engine}
