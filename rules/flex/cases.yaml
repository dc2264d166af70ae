format: 1
cases:
  - case: Printed example
    duty: {power: 75 kW, speed: 1500, machine: mixer, starts_per_hour: 50, ambient: 25}
    expect:
      size: D 120
      operating_factor: 1.75
      start_up_addition: 0.75
      required_torque: 1193.75 Nm
      checks: {D 110: {torque: fail}}
