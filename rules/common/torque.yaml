# yaml-language-server: $schema=../schema.json
# From the drive to the required torque and the top speed at the coupling. Each catalogue supplies
# its own service factor, and holds its speed limits against top_speed.
format: 1
rules:
  - derive: synchronous_speed
    when: given(poles) and (given(supply_frequency) or not given(speed))
    formula: 120 [rpm/Hz] * supply_frequency / poles
    basis: house
    reason: A motor's field turns once in each cycle for each pair of poles.

  - derive: speed
    quiet: yes
    when: not given(speed) and (given(poles) or given(synchronous_speed))
    formula: 0.95 * synchronous_speed
    basis: house
    reason: A loaded motor runs below its synchronous speed, so the torque is worked at 5 % less.

  # What a stated speed is tested against. With the poles alone, either supply may explain it.
  - derive: idle_speed
    label: Speed without load
    unit: rpm
    quiet: yes
    when: given(speed) and (given(synchronous_speed) or (given(poles) and given(supply_frequency)))
    formula: synchronous_speed
    basis: house
    reason: Without load a motor reaches its synchronous speed.

  - derive: idle_speed
    when: >-
      given(speed) and not given(synchronous_speed) and not given(supply_frequency) and given(poles)
      and speed * poles <= 6000 rpm
    formula: 6000 rpm / poles
    basis: house
    reason: With no supply frequency given, a speed that 50 Hz allows is tested at 50 Hz.

  - derive: idle_speed
    when: >-
      given(speed) and not given(synchronous_speed) and not given(supply_frequency) and given(poles)
      and speed * poles > 6000 rpm
    formula: 7200 rpm / poles
    basis: house
    reason: With no supply frequency given, a speed too high for 50 Hz is tested at 60 Hz.

  - derive: gear_ratio
    when: given(output_speed)
    formula: speed / output_speed
    basis: house
    reason: It is the motor's speed over the gearbox's output speed.

  - derive: gear_ratio
    when: >-
      not given(output_speed) and not given(gear_ratio) and not given(torque)
      and not given(highest_speed) and given(speed) and (given(poles) or given(synchronous_speed))
      and gearbox_side == 'output' and given(gearbox_side) and speed < 0.5 * idle_speed
    value: 1
    basis: house
    reason: The stated speed is too low for the motor, so it is already that of the gearbox's output.

  - derive: coupling_speed
    label: Speed at the coupling
    unit: rpm
    when: >-
      given(gearbox_side) and gearbox_side == 'output'
      and (given(speed) or given(poles) or given(synchronous_speed) or not given(output_speed))
    formula: speed / gear_ratio
    basis: house
    reason: At a gearbox's output the speed is divided and the torque multiplied by the ratio, with no loss.

  - derive: coupling_speed
    when: >-
      given(gearbox_side) and gearbox_side == 'output' and given(output_speed)
      and not given(speed) and not given(poles) and not given(synchronous_speed)
    formula: output_speed
    basis: house
    reason: The motor's whole power reaches the gearbox's output, whatever the motor's own speed.

  - derive: coupling_speed
    when: given(gearbox_side) and gearbox_side == 'input'
    formula: speed
    basis: house
    reason: At a gearbox's input the coupling turns with the motor.

  - derive: coupling_speed
    when: >-
      not given(gearbox_side) and (given(gear_ratio) or given(output_speed))
      and (gear_ratio == 1 or (not given(gear_ratio) and 0.95 <= gear_ratio <= 1.05))
    formula: speed / max(gear_ratio, 1)
    basis: house
    reason: Two speeds that differ by no more than a motor's slip are those of one shaft, so the lower is taken.

  - derive: coupling_speed
    when: >-
      not given(gearbox_side) and (given(gear_ratio) or given(output_speed))
      and gear_ratio != 1 and (given(gear_ratio) or not (0.95 <= gear_ratio <= 1.05))
    value: {ask: gearbox_side, why: The gearbox's output carries the motor's torque times the ratio.}
    basis: house
    reason: A coupling sized for the input breaks at the output.

  - derive: nominal_torque
    label: Motor torque
    unit: Nm
    when: >-
      not given(torque)
      and not given(gearbox_side) and not given(gear_ratio) and not given(output_speed)
    formula: 9550 [Nm*rpm/kW] * power / speed

  - derive: nominal_torque
    when: >-
      given(torque) and not given(power)
      and not given(gearbox_side) and not given(gear_ratio) and not given(output_speed)
    formula: torque

  - derive: nominal_torque
    when: >-
      given(torque) and given(power)
      and not given(gearbox_side) and not given(gear_ratio) and not given(output_speed)
    formula: max(torque, 9550 [Nm*rpm/kW] * power / speed)
    basis: house
    reason: Both power and torque were given, so the larger torque is used.

  - derive: nominal_torque
    label: Torque at the coupling
    when: not given(torque) and (given(gearbox_side) or given(gear_ratio) or given(output_speed))
    formula: 9550 [Nm*rpm/kW] * power / coupling_speed

  - derive: nominal_torque
    label: Torque at the coupling
    when: >-
      given(torque) and not given(power)
      and (given(gearbox_side) or given(gear_ratio) or given(output_speed))
    formula: torque * speed / coupling_speed
    basis: house
    reason: With a gearbox, the stated torque is the motor's.

  - derive: nominal_torque
    label: Torque at the coupling
    when: >-
      given(torque) and given(power)
      and (given(gearbox_side) or given(gear_ratio) or given(output_speed))
    formula: max(torque * speed, 9550 [Nm*rpm/kW] * power) / coupling_speed
    basis: house
    reason: Both the motor's power and its torque were given, so the larger torque is used.

  - note: power_and_torque_disagree
    when: >-
      given(torque) and given(power) and min(torque, 9550 [Nm*rpm/kW] * power / speed)
      < 0.75 * max(torque, 9550 [Nm*rpm/kW] * power / speed)
    text: >-
      The torque of {torque} is far from what {power} gives at {speed}. If there is a gearbox between
      them, give the motor's figures and the gear ratio.
    basis: house
    reason: A gap of over a quarter is more than rounding or efficiency explains.

  - derive: required_torque
    label: Required torque
    unit: Nm
    formula: nominal_torque * service_factor

  - derive: motor_top_speed
    label: Motor's highest speed
    unit: rpm
    when: given(speed) and given(highest_speed)
    formula: max(speed, highest_speed)
    basis: house
    reason: Every speed limit is held against the highest speed of a variable-speed drive.

  - derive: motor_top_speed
    when: not given(speed)
    formula: max(speed, synchronous_speed, default(highest_speed, 0 rpm))
    basis: house
    reason: Without load a motor reaches its synchronous speed.

  - derive: top_speed
    label: Highest speed
    unit: rpm
    quiet: yes
    when: >-
      given(speed) and not given(highest_speed)
      and not given(gearbox_side) and not given(gear_ratio) and not given(output_speed)
    formula: speed

  - derive: top_speed
    when: >-
      (given(speed) or not (given(poles) or given(synchronous_speed))) and not given(highest_speed)
      and (given(gearbox_side) or given(gear_ratio) or given(output_speed))
    formula: coupling_speed

  - derive: top_speed
    when: >-
      (not given(speed) or given(highest_speed))
      and not given(gearbox_side) and not given(gear_ratio) and not given(output_speed)
    formula: motor_top_speed

  - derive: top_speed
    when: >-
      (given(highest_speed) or (not given(speed) and (given(poles) or given(synchronous_speed))))
      and (given(gearbox_side) or given(gear_ratio) or given(output_speed))
    formula: motor_top_speed * coupling_speed / speed
