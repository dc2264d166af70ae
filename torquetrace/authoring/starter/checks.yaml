# yaml-language-server: $schema=../schema.json
# The answer is the first size that passes every check. A check whose input was left out is
# listed as not checked.
format: 1
rules:
  # For ratings in kW per 100 rpm: size.rating * 9550 [Nm*rpm/kW]
  - derive: rated_torque
    label: Rated torque
    source: Example sizes
    formula: size.rating

  - check: torque
    label: Torque
    source: Example selection
    require: required_torque <= rated_torque
    fails: rated {limit}, {margin} short

  - check: speed
    label: Top speed
    source: Example sizes
    require: top_speed <= size.max_speed

  - check: driver_bore
    label: Driver shaft bore
    topic: Shaft diameters
    source: Example sizes
    require: size.min_bore <= driver_shaft <= size.max_bore

  - check: driven_bore
    label: Driven shaft bore
    topic: Shaft diameters
    source: Example sizes
    require: size.min_bore <= driven_shaft <= size.max_bore

  - check: hub
    label: Hub
    source: Example sizes
    when: given(hub)
    require: hub == 'bored'
    fails: only bored hubs are made
