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
    formula: driver_peak_torque * driven_inertia / (driver_inertia + driven_inertia) * shock_factor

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

  - note: driver_peak_left_open
    when: driver_peak_torque > peak_rating and not known(driver_shock_torque)
    text: >-
      The driver's peak of {driver_peak_torque} is over this size's peak rating, {peak_rating}. Give
      both inertias and the starting shock, as the two-mass check may call for a larger size.
    basis: house
    reason: How much of the peak reaches the coupling is not known without them.

  - note: driven_peak_left_open
    when: driven_peak_torque > peak_rating and not known(driven_shock_torque)
    text: >-
      The driven machine's peak of {driven_peak_torque} is over this size's peak rating, {peak_rating}.
      Give both inertias and the starting shock, as the two-mass check may call for a larger size.
    basis: house
    reason: How much of the peak reaches the coupling is not known without them.
