format: 1
cases:
  # 30 kW × 1.6 at 1500 rpm is 3.2 kW per 100 rpm: exactly what size 020 carries.
  - case: On the rating
    duty: {power: 30 kW, speed: 1500, machine: mixer, clutch: no}
    expect: {size: 020, service_factor: 1.6, rated_torque: 305.6 Nm}

  - case: Engine, short days, with a clutch
    like: On the rating
    duty: {driver: piston_engine, hours_per_day: 8, clutch: yes}
    expect: {size: 030, service_factor: 2.85}

  - case: A thick shaft
    like: On the rating
    duty: {driver_shaft: 60}
    expect: {size: 040}

  - case: No figure
    like: On the rating
    duty: {driver: piston_engine, load_class: S}
    expect: {status: refer}

  - case: The clutch is asked for
    duty: {power: 30 kW, speed: 1500, machine: mixer}
    expect: {status: needs_input, asks: clutch}
