# A made-up book. ../format-1.xlsx was exported from it, so leave these files as they are.
format: 1
rules:
  - input: power
    label: Power
    unit: kW
    above: 0
    example: 10 kW
    ask: What power?

  - input: speed
    label: Speed
    unit: rpm
    above: 0
    example: 1000 rpm
    ask: What speed?

  - input: machine
    label: Machine
    type: entry
    entries: {file: machines.csv, aliases: aliases.csv}
    example: fan
    ask: Which machine?

  - input: driver
    label: Driver
    type: choice
    choices: [motor, engine]
    assume: motor

  - input: hours
    label: Hours
    unit: h
    above: 0
    most: 24
    assume: 8

  - input: ambient
    label: Ambient
    unit: °C
    assume: 20

  - input: shaft
    label: Shaft
    unit: mm
    above: 0
