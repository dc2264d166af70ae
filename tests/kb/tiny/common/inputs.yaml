format: 1
rules:
  - {input: power, label: Power, unit: kW, above: 0, ask: What power?}
  - {input: speed, label: Speed, unit: rpm, above: 0, ask: What speed?}
  - {input: ambient, label: Ambient, unit: °C, assume: 20}
  - {input: hours, label: Hours, unit: h, above: 0, most: 24, assume: 8}
  - {input: cylinders, label: Cylinders, whole: yes, least: 1}
  - {input: shaft, label: Shaft, unit: mm, above: 0}
  - {input: oil, label: Oil, type: yes/no, assume: no}
  - {input: driver, label: Driver, type: choice, choices: [motor, turbine, engine], assume: motor}
  - {input: load, label: Load, type: choice, choices: [G, M, S], prefer: larger, assume: G}
