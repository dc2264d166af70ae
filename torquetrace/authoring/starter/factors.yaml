# yaml-language-server: $schema=../schema.json
# From the duty to the service factor. The order of the rules does not matter.
format: 1
rules:
  # A lookup takes one column of the CSV row that matches.
  - derive: load_class
    source: Example list of machines
    lookup:
      file: common/machines.csv
      match: {id: machine}
      take: load_class
      otherwise: {ask: load_class, why: The list of load classes has no entry of this name.}

  # A table has a cell for every row and column. Where none is printed, say so.
  - derive: operating_factor
    label: Operating factor
    source: Example operating factors
    table:
      rows: driver
      columns: load_class
      values:
        electric_motor:  {G: 1,   M: 1.5, S: 2}
        turbine:         {G: 1,   M: 1.5, S: 2}
        hydraulic_motor: {G: 1,   M: 1.5, S: 2}
        piston_engine:   {G: 1.5, M: 2,   S: {refer: Ask the maker.}}

  # Bands leave no gap. 'from' and 'to' include their edge; 'above' and 'below' do not.
  - derive: temperature_factor
    label: Temperature factor
    source: Example temperature factors
    bands:
      of: ambient
      rows:
        - {from: -20 °C, to: 40 °C, value: 1}
        - {above: 40 °C, to: 80 °C, value: 1.4}
      otherwise:
        refer: The catalogue gives no factor at this temperature.

  # common/torque.yaml multiplies the motor torque by this.
  - derive: service_factor
    label: Service factor
    source: Example selection
    formula: operating_factor * temperature_factor
