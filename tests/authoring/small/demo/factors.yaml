format: 1
rules:
  - derive: load_class
    label: Load class
    source: Table 3
    choices: [light, heavy]
    lookup:
      file: common/machines.csv
      match: {id: machine}
      take: load_class

  # Laid out as on the page.
  - derive: duty_factor
    label: Duty factor
    source: Table 4
    table:
      blocks: driver
      rows: load_class
      columns: hours
      values:
        motor:
          light: {up to 10 h: 1,   over 10 h: 1.25}  # the usual case
          heavy: {up to 10 h: 1.5, over 10 h: 1.75}
        # Engines run less evenly.
        engine:
          light: {up to 10 h: 1.5, over 10 h: 2}
          heavy:
            up to 10 h: {value: 2.5, basis: corrected, printed: 25, reason: The point is missing.}
            over 10 h: {refer: Ask the maker.}

  - derive: heat_factor
    label: Heat factor
    source: Table 5
    bands:
      of: ambient
      rows:
        - {to: 30 °C, value: 1.0}
        - {above: 30 °C, to: 60 °C, value: 1.2}  # indoors
        - above: 60 °C
          to: 80 °C
          value: 1.5

  - derive: margin
    label: Margin
    source: Method
    value: 1

  - derive: service_factor
    label: Service factor
    source: Method
    formula: duty_factor * heat_factor * margin
