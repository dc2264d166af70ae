# yaml-language-server: $schema=../schema.json
# For catalogues that derive a peak_rating.
format: 1
rules:
  - note: start_over_rating
    when: >-
      given(starting_torque_ratio) and not given(peak_torque)
      and starting_torque_ratio * nominal_torque > peak_rating
    text: >-
      The starting torque, {starting_torque_ratio} × {nominal_torque}, is over the {peak_rating} that this
      size is known to take. Give what reaches the coupling as the peak torque, as it may call for a larger size.
    basis: house
    reason: How much of it reaches the coupling depends on the inertia of each side.
