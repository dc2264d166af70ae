# yaml-language-server: $schema=../schema.json
# What follows from the driver, whichever coupling is chosen.
format: 1
rules:
  - derive: driver_shaft
    when: speed < 2850 rpm and default(gearbox_side, 'input') == 'input'
    source: Shaft ends of IEC motors
    lookup:
      file: [IEC_frames.csv, NEMA_frames.csv]
      match: {id: motor_frame}
      take: shaft

  - derive: driver_shaft
    when: speed >= 2850 rpm and default(gearbox_side, 'input') == 'input'
    source: Shaft ends of IEC motors
    lookup:
      file: [IEC_shafts_3000_rpm.csv, IEC_frames.csv, NEMA_frames.csv]
      match: {id: motor_frame}
      take: shaft

  - check: driver_named
    label: Driver
    when: given(cylinders) and not given(driver)
    require: no
    otherwise:
      ask: driver
      why: cylinders were given, so an electric motor is not assumed.
    basis: house
    reason: Sizing an engine drive as an electric one gives too small a coupling.

  - check: speed_under_poles
    label: Speed and poles
    when: >-
      given(speed) and (given(poles) or given(synchronous_speed)) and not given(gearbox_side)
      and speed < 0.5 * idle_speed
    require: given(highest_speed)
    doubts_duty: yes
    otherwise:
      ask: gearbox_side
      why: >-
        {speed} is under half of the motor's synchronous {idle_speed}. Is there a gearbox or a
        converter? For a converter, give the highest speed instead.
    basis: house
    reason: Only a gearbox or a converter lets a shaft turn so far below the synchronous speed.

  - check: speed_before_gearbox
    label: Speed before the gearbox
    when: >-
      given(speed) and (given(poles) or given(synchronous_speed)) and given(gearbox_side)
      and not given(highest_speed) and speed < 0.5 * idle_speed
    require: gearbox_side == 'output' and coupling_speed == speed
    doubts_duty: yes
    otherwise:
      ask: speed
      why: >-
        {speed} is under half of the motor's synchronous {idle_speed}. With a gearbox, give the
        motor's own speed.
    basis: house
    reason: An output speed must not be taken for the motor's.

  - check: speed_over_poles
    label: Speed and poles
    when: given(speed) and (given(poles) or given(synchronous_speed)) and speed > idle_speed
    require: given(highest_speed)
    doubts_duty: yes
    otherwise:
      ask: highest_speed
      why: >-
        {speed} is above the motor's synchronous {idle_speed}. Is there a gearbox or a
        converter? For a gearbox, give the motor's own speed and the gear ratio instead.
    basis: house
    reason: Only a gearbox or a converter lets a shaft turn faster than the synchronous speed.

  - unchecked: resonance
    when: given(driver) and driver == 'piston_engine'
    text: torsional resonance, which a piston engine can excite; ask the makers whether to have it calculated
    basis: house
    reason: A service factor does not show that the drive runs clear of its critical speeds.

  - note: shaft_at_the_output
    when: given(driver_shaft) and given(gearbox_side) and gearbox_side == 'output'
    text: The driver shaft of {driver_shaft} is taken to be the gearbox's output shaft, not the motor's.
    basis: house
    reason: At a gearbox's output the coupling does not touch the motor.
