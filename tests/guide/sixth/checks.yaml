# The answer is the first size that passes every check. A check whose input was left out is
# listed as not checked.
format: 1
rules:
  - derive: rated_torque
    label: Rated torque
    source: Table 4, sizes
    formula: size.rating * 9550 [Nm*rpm/kW]

  - check: torque
    label: Torque
    source: Selection
    require: required_torque <= rated_torque
    fails: rated {limit}, {margin} short

  - check: speed
    label: Top speed
    source: Table 4, sizes
    require: speed <= size.max_speed

  - check: driver_bore
    label: Driver shaft bore
    topic: Shaft diameters
    source: Table 4, sizes
    require: size.min_bore <= driver_shaft <= size.max_bore

  - check: driven_bore
    label: Driven shaft bore
    topic: Shaft diameters
    source: Table 4, sizes
    require: size.min_bore <= driven_shaft <= size.max_bore

  - check: hub
    label: Hub
    source: Table 4, sizes
    when: given(hub)
    require: hub == 'bored'
    fails: only bored hubs are made
