# yaml-language-server: $schema=../schema.json
# For catalogues that derive a peak_rating, but cannot tell how much of one side's peak reaches
# the coupling.
format: 1
rules:
  - note: driver_peak_over_rating
    when: not given(peak_torque) and driver_peak_torque > peak_rating
    text: >-
      The driver's peak of {driver_peak_torque} is over the {peak_rating} that this size is known to
      take. Give what reaches the coupling as the peak torque, as it may call for a larger size.
    basis: house
    reason: How much of the peak reaches the coupling is not known.

  - note: driven_peak_over_rating
    when: not given(peak_torque) and driven_peak_torque > peak_rating
    text: >-
      The driven machine's peak of {driven_peak_torque} is over the {peak_rating} that this size is
      known to take. Give what reaches the coupling as the peak torque, as it may call for a larger size.
    basis: house
    reason: How much of the peak reaches the coupling is not known.
