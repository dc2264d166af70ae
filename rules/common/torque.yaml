# yaml-language-server: $schema=../schema.json
# From power to required torque. Each catalogue supplies its own service factor.
format: 1
rules:
  - derive: nominal_torque
    label: Motor torque
    unit: Nm
    when: not given(torque)
    formula: 9550 [Nm*rpm/kW] * power / speed

  - derive: nominal_torque
    when: given(torque) and not given(power)
    formula: torque

  - derive: nominal_torque
    when: given(torque) and given(power)
    formula: max(torque, 9550 [Nm*rpm/kW] * power / speed)
    basis: house
    reason: Both power and torque were given, so the larger torque is used.

  - note: power_and_torque_disagree
    when: given(torque) and given(power) and min(torque, 9550 [Nm*rpm/kW] * power / speed) < 0.75 * nominal_torque
    text: >-
      The torque of {torque} is far from what {power} gives at {speed}. If there is a gearbox between
      them, give the speed and torque at the coupling.
    basis: house
    reason: A gap of over a quarter is more than rounding or efficiency explains.

  - derive: required_torque
    label: Required torque
    unit: Nm
    formula: nominal_torque * service_factor
