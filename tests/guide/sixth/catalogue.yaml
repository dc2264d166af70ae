# A made-up catalogue, written from docs/editing-rules.md and the pages that it links to.
format: 1
catalogue:
  name: Nonesuch Pin
  maker: Nonesuch Works (fictitious)
  title: Pin and bush coupling
  use:
    - {file: common/torque.yaml, source: Selection}
    - {file: common/driver.yaml}

rules:
  - part: size
    source: Table 4, sizes
    file: sizes.csv
    named_by: size

  - note: made_up
    text: The maker and all its figures are made up.
    basis: house
    reason: The catalogue is an exercise.
