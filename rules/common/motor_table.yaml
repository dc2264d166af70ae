# yaml-language-server: $schema=../schema.json
# For catalogues that print a table of sizes for IEC motors. It is a suggestion, never the answer.
format: 1
rules:
  - derive: table_speed
    label: Motor table column
    unit: rpm
    quiet: yes
    when: given(motor_frame) and default(gearbox_side, 'input') == 'input'
    basis: house
    reason: A loaded motor runs a little below the synchronous speed that heads its column.
    bands:
      of: speed
      rows:
        - {from: 640 rpm, to: 750 rpm, value: 750}
        - {above: 750 rpm, below: 850 rpm, refer: No column is for this speed.}
        - {from: 850 rpm, to: 1000 rpm, value: 1000}
        - {above: 1000 rpm, below: 1300 rpm, refer: No column is for this speed.}
        - {from: 1300 rpm, to: 1500 rpm, value: 1500}
        - {above: 1500 rpm, below: 2850 rpm, refer: No column is for this speed.}
        - {from: 2850 rpm, to: 3000 rpm, value: 3000}

  - note: no_preliminary_size
    when: given(motor_frame) and not known(preliminary_size)
    text: The maker's motor table suggests no size for this frame, power and speed.
