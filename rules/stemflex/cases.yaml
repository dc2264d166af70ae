# yaml-language-server: $schema=../schema.json
# Method 1 and each factor. Expected values are worked from the catalogue's tables.
format: 1
cases:
  # 477.5 Nm × 1.3 = 620.75 Nm, over size 6's 600 Nm. The motor table prints 012 / 012.
  - case: Mixer
    duty: {power: 75 kW, speed: 1500, machine: mixer, motor_frame: 280S, hours_per_day: 4}
    expect:
      size: 12
      safety_factor: 1.3
      required_torque: 620.75
      preliminary_size: 12
      notes: [house rule, size 12 with the motor in hub d4 and 12 in hub d5]
      checks: {6: {torque: fail}}

  - case: No machine yet
    duty: {torque: 500, speed: 1500, hours_per_day: 4}
    expect: {status: needs_input, asks: machine}

  # Their load class, M, would have made them medium duty.
  - case: Belt conveyors are named as light duty
    like: No machine yet
    duty: {machine: conveyors/belt-conveyors-piece-goods}
    expect: {safety_factor: 1, no_notes: house rule}

  - case: Washing machines are named as medium duty
    like: No machine yet
    duty: {machine: laundries/washing-machines}
    expect: {safety_factor: 1.3, no_notes: house rule}

  - case: Dredgers are named as heavy duty
    like: No machine yet
    duty: {machine: dredgers/cutter-heads}
    expect: {safety_factor: 1.7, no_notes: house rule}

  - case: Hammer mills are named as extra heavy duty
    like: No machine yet
    duty: {machine: hammer mill}
    expect: {safety_factor: 2, no_notes: house rule}

  - case: Any other machine of class S is extra heavy
    like: No machine yet
    duty: {machine: ball mill}
    expect: {duty_class: extra_heavy, notes: house rule}

  - case: Light duty, 2 cylinders
    like: No machine yet
    duty: {load_class: G, driver: piston_engine, cylinders: 2}
    expect: {safety_factor: 1.3}

  - case: Light duty, 1 cylinder
    like: No machine yet
    duty: {load_class: G, driver: piston_engine, cylinders: 1}
    expect: {safety_factor: 1.7}

  - case: Medium duty, 4 cylinders
    like: No machine yet
    duty: {load_class: M, driver: piston_engine, cylinders: 4}
    expect: {safety_factor: 1.3}

  - case: Medium duty, 3 cylinders
    like: No machine yet
    duty: {load_class: M, driver: piston_engine, cylinders: 3}
    expect: {safety_factor: 1.7}

  - case: Medium duty, 1 cylinder
    like: No machine yet
    duty: {load_class: M, driver: piston_engine, cylinders: 1}
    expect: {safety_factor: 2}

  - case: Heavy duty, 2 cylinders
    like: No machine yet
    duty: {machine: dredgers/pumps, driver: piston_engine, cylinders: 2}
    expect: {safety_factor: 2}

  - case: Heavy duty, 1 cylinder
    like: No machine yet
    duty: {machine: dredgers/pumps, driver: piston_engine, cylinders: 1}
    expect: {safety_factor: 2.3}

  - case: Extra heavy duty, 3 cylinders
    like: No machine yet
    duty: {load_class: S, driver: piston_engine, cylinders: 3}
    expect: {safety_factor: 2.3}

  - case: Extra heavy duty, 1 cylinder
    like: No machine yet
    duty: {load_class: S, driver: piston_engine, cylinders: 1}
    expect: {safety_factor: 2.7}

  # Where a named machine and a load class are both given, the heavier duty is used.
  - case: Light duty and class G
    like: No machine yet
    duty: {machine: conveyors/belt-conveyors-bulk-material, load_class: G}
    expect: {duty_class: light}

  - case: Light duty and class M
    like: No machine yet
    duty: {machine: conveyors/belt-conveyors-bulk-material, load_class: M}
    expect: {duty_class: medium}

  - case: Light duty and class S
    like: No machine yet
    duty: {machine: conveyors/belt-conveyors-bulk-material, load_class: S}
    expect: {duty_class: extra_heavy}

  - case: Medium duty and class M
    like: No machine yet
    duty: {machine: laundries/washing-machines, load_class: M}
    expect: {duty_class: medium}

  - case: Medium duty and class S
    like: No machine yet
    duty: {machine: laundries/washing-machines, load_class: S}
    expect: {duty_class: extra_heavy}

  - case: Heavy duty and class M
    like: No machine yet
    duty: {machine: dredgers/pumps, load_class: M}
    expect: {duty_class: heavy}

  - case: Heavy duty and class S
    like: No machine yet
    duty: {machine: dredgers/pumps, load_class: S}
    expect: {duty_class: extra_heavy}

  - case: Extra heavy duty and class S
    like: No machine yet
    duty: {machine: hammer mill, load_class: S}
    expect: {duty_class: extra_heavy}

  # Only an override can make the load class lighter than the machine's own.
  - case: Medium duty and class G
    like: No machine yet
    duty: {machine: laundries/washing-machines}
    overrides: {load_class: G}
    expect: {duty_class: medium}

  - case: Heavy duty and class G
    like: No machine yet
    duty: {machine: dredgers/pumps}
    overrides: {load_class: G}
    expect: {duty_class: heavy}

  - case: Extra heavy duty and class G
    like: No machine yet
    duty: {machine: hammer mill}
    overrides: {load_class: G}
    expect: {duty_class: extra_heavy}

  - case: Extra heavy duty and class M
    like: No machine yet
    duty: {machine: hammer mill}
    overrides: {load_class: M}
    expect: {duty_class: extra_heavy}

  # 500 Nm × 1 × 1 × 1 × 1.
  - case: Plain drive
    like: No machine yet
    duty: {load_class: G}
    expect: {size: 6, service_factor: 1, outer_diameter: 160, weight: 9}

  - case: A turbine counts as a motor
    like: Plain drive
    duty: {driver: turbine}
    expect: {safety_factor: 1, notes: run as evenly}

  - case: Cylinders without a driver
    like: Plain drive
    duty: {cylinders: 4}
    expect: {status: needs_input, asks: driver}

  - case: The service factor is at least 1
    like: Plain drive
    duty: {hours_per_day: 1.9}
    expect: {running_time_factor: 0.9, service_factor: 1}

  - case: 2 hours a day
    like: Plain drive
    duty: {hours_per_day: 2}
    expect: {running_time_factor: 1}

  - case: Just under 8 hours
    like: Plain drive
    duty: {hours_per_day: 7.9}
    expect: {running_time_factor: 1}

  - case: 8 hours is an edge
    like: Plain drive
    duty: {hours_per_day: 8}
    expect: {running_time_factor: 1.15, notes: on the edge}

  - case: 16 hours
    like: Plain drive
    duty: {hours_per_day: 16}
    expect: {running_time_factor: 1.15}

  - case: Over 16 hours
    like: Plain drive
    duty: {hours_per_day: 16.1}
    expect: {running_time_factor: 1.25}

  - case: 120 starts
    like: Plain drive
    duty: {starts_per_hour: 120}
    expect: {start_up_factor: 1}

  - case: 121 starts
    like: Plain drive
    duty: {starts_per_hour: 121}
    expect: {start_up_factor: 1.3}

  - case: 240 starts
    like: Plain drive
    duty: {starts_per_hour: 240}
    expect: {status: selected, start_up_factor: 1.3}

  - case: 241 starts
    like: Plain drive
    duty: {starts_per_hour: 241}
    expect: {status: refer}

  - case: Too cold for the element
    like: Plain drive
    duty: {ambient: -30.1}
    expect: {status: no_fit}

  - case: Coldest for the element
    like: Plain drive
    duty: {ambient: -30}
    expect: {status: refer}

  - case: Colder than the factor table
    like: Plain drive
    duty: {ambient: -20.1}
    expect: {status: refer}

  - case: Coldest in the factor table
    like: Plain drive
    duty: {ambient: -20}
    expect: {temperature_factor: 1}

  - case: 30 °C
    like: Plain drive
    duty: {ambient: 30}
    expect: {temperature_factor: 1}

  - case: Just under 60 °C
    like: Plain drive
    duty: {ambient: 59.9}
    expect: {temperature_factor: 1}

  - case: 60 °C
    like: Plain drive
    duty: {ambient: 60}
    expect: {temperature_factor: 1.2}

  - case: Just under 80 °C
    like: Plain drive
    duty: {ambient: 79.9}
    expect: {temperature_factor: 1.2}

  - case: 80 °C is outside the factor table
    like: Plain drive
    duty: {ambient: 80}
    expect: {status: refer}

  - case: Hottest for the element
    like: Plain drive
    duty: {ambient: 90}
    expect: {status: refer}

  - case: Too hot for the element
    like: Plain drive
    duty: {ambient: 90.1}
    expect: {status: no_fit}

  # 500 Nm × 1.3 × 1.25 × 1.3 × 1.2, over size 12's 1200 Nm.
  - case: All four factors
    like: Plain drive
    duty: {load_class: M, hours_per_day: 24, starts_per_hour: 200, ambient: 70}
    expect: {size: 25, required_torque: 1267.5}
