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
