# yaml-language-server: $schema=../schema.json
# Work each answer out from the catalogue, starting with its printed examples.
format: 1
cases:
  # 9550 × 30 kW / 1500 rpm = 191 Nm, and 191 Nm × 1.5 × 1.4 = 401.1 Nm.
  - case: Mixer in a warm room
    duty: {power: 30 kW, speed: 1500, machine: mixer, ambient: 50}
    expect: {service_factor: 2.1, required_torque: 401.1 Nm}

  - case: Too hot
    like: Mixer in a warm room
    duty: {ambient: 90}
    expect: {status: refer}
