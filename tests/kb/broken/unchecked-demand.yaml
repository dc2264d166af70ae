# as tiny/catalogue.yaml, reported at line 3
format: 1
catalogue: {name: Tiny, maker: Nobody, title: A made-up coupling}
rules:
  - {input: peak, label: Peak, unit: Nm, demand: yes}
  - {note: peak_given, source: Method, when: peak > 0 Nm, text: Mind the peak.}
  - {part: size, source: Sizes, file: sizes.csv, named_by: size}
  - {derive: nominal_torque, source: Method, formula: "9550 [Nm*rpm/kW] * power / speed"}
  - {derive: service_factor, source: Method, formula: factor}
  - {derive: required_torque, source: Method, formula: nominal_torque * service_factor}
  - {derive: rated_torque, source: Sizes, formula: size.rating}
  - {check: torque, label: Torque, source: Method, require: required_torque <= rated_torque}
  - {check: speed, label: Speed, source: Sizes, require: speed <= size.max_speed}
  - {check: bore, label: Bore, source: Sizes, require: size.min_bore <= shaft <= size.max_bore}
  - {part: hub, source: Hubs, file: hubs.csv, named_by: hub, match: {size: size.size}}
  - {part: bush, source: Bushes, file: bushes.csv, named_by: bush, match: {bush: hub.bush}}
  - {check: bush, label: Bush, source: Bushes, when: hub.hub == 'bushed', require: shaft in bush.bores}
