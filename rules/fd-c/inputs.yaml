# yaml-language-server: $schema=../schema.json
format: 1
rules:
  - extend: machine
    file: machines.csv

  # Lightest first: where the machine has a row too, the heavier of the two is used.
  - input: application
    label: Application
    help: The row of the FD-C load factor table, for a machine that has none.
    section: FD-C
    type: choice
    choices:
      machine_tool_auxiliary: machine tool, auxiliary drive
      centrifugal_pump_light: centrifugal pump, small inertia and thin fluid
      blower_low_inertia: blower, low inertia
      woodworking_gear_pump_conveyor: woodworking machine, gear pump or conveyor
      machine_tool_main: machine tool, main drive
      centrifugal_pump_heavy: centrifugal pump, large inertia or semifluid
      paper_textile: paper or textile machine
      elevator_crane: elevator or crane
      blower_high_inertia: blower, high inertia
      mill_reciprocating_pump: mill or reciprocating pump
      press: press
    prefer: larger
    describes: machine
    ask: Which of the FD-C applications is most like the driven machine?

  - input: blower_inertia
    label: Blower inertia
    section: FD-C
    type: choice
    choices: [low, high]
    describes: machine
    ask: Is the blower's inertia low or high?

  - input: misalignment_factor
    label: Misalignment factor
    help: S1, read from figure 2 of the FD-C catalogue.
    section: FD-C
    least: 1
    usual: [1, 20]
    ask: What misalignment factor S1 does figure 2 of the FD-C catalogue give at the total angle?

  - input: high_temperature_factor
    label: High temperature factor
    help: S3 above 160 °C, read from figure 3 of the FD-C catalogue.
    section: FD-C
    least: 1
    usual: [1, 20]
    ask: What temperature factor S3 does figure 3 of the FD-C catalogue give at this temperature?
