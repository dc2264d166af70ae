# yaml-language-server: $schema=../schema.json
format: 1
rules:
  - derive: load_class
    source: Safety factor S of Tecnamic's FLEX
    lookup:
      file: [common/machines.csv, common/unlisted_machines.csv]
      match: {id: machine}
      take: load_class
      otherwise: {ask: load_class, why: The list of load classes has no entry of this name.}

  - derive: named_duty
    label: Duty named in the catalogue
    quiet: yes
    source: Safety factor Sk
    choices: {light: light, medium: medium, heavy: heavy, extra_heavy: extra heavy, none: none}
    when: given(machine)
    lookup:
      file: named_machines.csv
      match: {id: machine}
      take: duty
      otherwise: none

  - derive: named_duty
    source: Safety factor Sk
    when: not given(machine)
    value: none

  - derive: duty_class
    label: Duty class
    choices: {light: light duty, medium: medium duty, heavy: heavy duty, extra_heavy: extra heavy duty}
    when: named_duty == 'none'
    basis: house
    reason: The catalogue names four machines only; for the rest the load class decides, on the safe side.
    table:
      rows: load_class
      values: {G: light, M: medium, S: extra_heavy}

  - derive: duty_class
    source: Safety factor Sk
    when: named_duty != 'none' and not given(load_class)
    formula: named_duty

  - derive: duty_class
    when: named_duty != 'none' and given(load_class)
    basis: house
    reason: The catalogue names this machine and a load class was given too, so the heavier is used.
    table:
      rows: named_duty
      columns: load_class
      values:
        light:       {G: light,       M: medium,      S: extra_heavy}
        medium:      {G: medium,      M: medium,      S: extra_heavy}
        heavy:       {G: heavy,       M: heavy,       S: extra_heavy}
        extra_heavy: {G: extra_heavy, M: extra_heavy, S: extra_heavy}
      otherwise: {refer: This rule is only for the machines that the catalogue names.}

  - derive: driver_group
    label: Driver group
    quiet: yes
    source: Safety factor Sk
    choices:
      motor_or_4_cylinders: motor or engine of 4 or more cylinders
      piston_2_to_3: engine of 2 or 3 cylinders
      piston_1: engine of 1 cylinder
    when: driver == 'electric_motor'
    value: motor_or_4_cylinders

  - derive: driver_group
    when: driver in ['turbine', 'hydraulic_motor']
    value: motor_or_4_cylinders
    basis: house
    reason: Turbines and hydraulic motors are not listed; they run as evenly as an electric motor.

  - derive: driver_group
    source: Safety factor Sk
    when: driver == 'piston_engine'
    bands:
      of: cylinders
      rows:
        - {from: 1, to: 1, value: piston_1}
        - {from: 2, to: 3, value: piston_2_to_3}
        - {from: 4, value: motor_or_4_cylinders}

  - derive: safety_factor
    label: Safety factor
    symbol: Sk
    source: Safety factor Sk
    table:
      rows: duty_class
      columns: driver_group
      values:
        light:       {motor_or_4_cylinders: 1.0, piston_2_to_3: 1.3, piston_1: 1.7}
        medium:      {motor_or_4_cylinders: 1.3, piston_2_to_3: 1.7, piston_1: 2.0}
        heavy:       {motor_or_4_cylinders: 1.7, piston_2_to_3: 2.0, piston_1: 2.3}
        extra_heavy: {motor_or_4_cylinders: 2.0, piston_2_to_3: 2.3, piston_1: 2.7}

  - derive: running_time_factor
    label: Running time factor
    symbol: Sb
    source: Daily operating time Sb
    bands:
      of: hours_per_day
      rows:
        - {below: 2 h, value: 0.90}
        - {from: 2 h, to: 8 h, value: 1.00}
        - {from: 8 h, to: 16 h, value: 1.15}
        - {above: 16 h, value: 1.25}
      edges:
        take: larger
        reason: Both bands claim it, so it takes the larger factor.

  - derive: start_up_factor
    label: Start-up factor
    symbol: Sz
    source: Start-up factor Sz
    bands:
      of: starts_per_hour
      rows:
        - {to: 120, value: 1.0}
        - {above: 120, to: 240, value: 1.3}
        - {above: 240, refer: The catalogue says to ask the maker.}

  - derive: temperature_factor
    label: Temperature factor
    symbol: Sθ
    source: Temperature factor Sθ
    bands:
      of: ambient
      rows:
        - {from: -20 °C, below: 30 °C, value: 1.0}
        - {from: 30 °C,  below: 40 °C, value: 1.0}
        - {from: 40 °C,  below: 60 °C, value: 1.0}
        - {from: 60 °C,  below: 80 °C, value: 1.2}
      otherwise:
        refer: The catalogue gives no factor at this temperature.

  - derive: service_factor
    label: Service factor
    symbol: Sf
    source: Method 1
    formula: max(1, safety_factor * running_time_factor * start_up_factor * temperature_factor)
