# yaml-language-server: $schema=../schema.json
# What follows from the driver, whichever coupling is chosen.
format: 1
rules:
  - derive: driver_shaft
    when: speed < 2850 rpm
    source: Shaft ends of IEC motors
    lookup:
      file: [IEC_frames.csv, NEMA_frames.csv]
      match: {id: motor_frame}
      take: shaft

  - derive: driver_shaft
    when: speed >= 2850 rpm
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
