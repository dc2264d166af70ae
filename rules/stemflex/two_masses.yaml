# yaml-language-server: $schema=../schema.json
# Method 2: a further check, made when its inputs are given.
format: 1
rules:
  - derive: shock_factor
    label: Shock factor
    symbol: SA, SL
    source: Surge factor SA / SL
    table:
      rows: shock
      values: {light: 1.6, medium: 1.9, heavy: 2.2}

  - derive: running_torque
    label: Running torque in the heat
    source: Method 2, formula 6
    when: given(driver_inertia) and given(driven_inertia)
    formula: nominal_torque * temperature_factor

  - check: running_torque
    label: Running torque in the heat
    topic: Two-mass check
    source: Method 2, formula 6
    when: given(driver_inertia) and given(driven_inertia)
    require: running_torque <= rated_torque

  - derive: driver_shock_torque
    label: Driver shock torque
    symbol: TS1
    source: Method 2, formula 5-A
    when: not given(starting_torque_ratio)
    formula: driver_peak_torque * driven_inertia / (driver_inertia + driven_inertia) * shock_factor

  - derive: driver_shock_torque
    when: given(starting_torque_ratio)
    formula: >-
      max(default(driver_peak_torque, 0 Nm), starting_torque_ratio * nominal_torque)
      * driven_inertia / (driver_inertia + driven_inertia) * shock_factor
    basis: house
    reason: A stated starting torque is the driver's peak, unless a larger one is stated.

  - check: driver_shock
    label: Shock from the driver side
    topic: Two-mass check
    source: Method 2, formula 7-A
    require: driver_shock_torque * start_up_factor * temperature_factor + running_torque <= peak_rating

  - derive: driven_shock_torque
    label: Driven shock torque
    symbol: TS2
    source: Method 2, formula 5-B
    formula: driven_peak_torque * driver_inertia / (driver_inertia + driven_inertia) * shock_factor

  - check: driven_shock
    label: Shock from the driven side
    topic: Two-mass check
    source: Method 2, formula 7-B
    require: driven_shock_torque * start_up_factor * temperature_factor + running_torque <= peak_rating
