format: 1
cases:
  # 30 kW × 1.4 × 100 / 1500 rpm = 2.8 kW per 100 rpm: NP2 carries 2 and NP3 4.5.
  - case: Mixer on one shift
    duty: {power: 30 kW, speed: 1500, machine: mixer, hours_per_day: 8, washdown: none}
    expect: {size: NP3, duty_factor: 1.4, required_torque: 267.4, rated_torque: 429.75}

  # 1.6 × 1.3 = 2.08, and 45 kW × 2.08 × 100 / 1500 rpm = 6.24.
  - case: Caustic wash-down, day and night
    like: Mixer on one shift
    duty: {power: 45 kW, hours_per_day: 24, washdown: caustic}
    expect: {size: NP4, service_factor: 2.08}

  # 30 kW × 1 × 100 / 1500 rpm = 2, which is just what NP2 carries.
  - case: Exactly the rating
    duty: {power: 30 kW, speed: 1500, load_class: G, hours_per_day: 10, washdown: none}
    expect: {size: NP2}

  - case: Shaft over the largest bore
    like: Mixer on one shift
    duty: {driver_shaft: 55}
    expect: {size: NP4, checks: {NP3: {driver_bore: fail}}}

  # 150 kW × 1.4 × 100 / 4000 rpm = 5.25.
  # NP4 and NP5 stop below 4000 rpm, and NP6 is bored from 40 mm.
  - case: Too fast for the sizes that carry it
    like: Mixer on one shift
    duty: {power: 150 kW, speed: 4000, driver_shaft: 35}
    expect: {status: no_fit}

  - case: Engine with heavy shocks, day and night
    duty: {power: 30 kW, speed: 1500, load_class: S, driver: diesel, washdown: none}
    expect: {status: refer, reason: ask the maker}

  # 400 kW × 1.25 × 100 / 1500 rpm = 33.3, which only NP6 carries.
  - case: No top speed is printed
    duty: {power: 400 kW, speed: 1500, load_class: G, washdown: none}
    expect: {status: refer}

  - case: The wash-down is asked for
    duty: {power: 30 kW, speed: 1500, machine: mixer}
    expect: {status: needs_input, asks: washdown}
