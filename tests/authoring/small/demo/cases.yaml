format: 1
cases:
  - case: A fan
    duty: {power: 10 kW, speed: 1000, machine: fan}
    expect: {size: "010", service_factor: 1}

  - case: A crusher
    like: A fan
    duty: {machine: crusher}
    expect:
      size: 20
      service_factor: 1.5
