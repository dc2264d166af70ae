# yaml-language-server: $schema=../schema.json
# For catalogues that derive a peak_rating, but cannot tell how much of one side's peak reaches
# the coupling.
format: 1
rules:
  - check: side_peak
    label: Peak of either side
    when: given(driver_peak_torque) or given(driven_peak_torque)
    require: max(default(driver_peak_torque, 0 Nm), default(driven_peak_torque, 0 Nm)) <= peak_rating
    basis: house
    reason: How much of the peak reaches the coupling is not known, so it is taken whole.
