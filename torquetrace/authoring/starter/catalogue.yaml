# yaml-language-server: $schema=../schema.json
# Every figure in this folder is made up. Replace each with the printed one, and each 'source'
# with the heading of the table that prints it. Then run 'rules check' and 'rules test'.
format: 1
catalogue:
  name: NAME
  maker: Example maker
  title: Example coupling
  # Rules shared with other catalogues: torque from power, and the shaft of a motor frame.
  use:
    - {file: common/torque.yaml, source: Example selection}
    - {file: common/driver.yaml}
  # Loads that have no check yet. A duty that states one is referred to the maker.
  refers:
    [peak_torque, starting_torque_ratio, driver_peak_torque, driven_peak_torque, vibratory_torque,
     radial_misalignment, axial_misalignment, angular_misalignment]

rules:
  # Each column of sizes.csv becomes a fact, such as size.max_speed.
  - part: size
    source: Example sizes
    file: sizes.csv
    named_by: size

  # Remove this once the figures are real.
  - note: example_figures
    text: These figures are made up. Do not order from them.
    basis: house
    reason: The catalogue is still the example that 'rules init' wrote.
