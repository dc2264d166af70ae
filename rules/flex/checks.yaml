# yaml-language-server: $schema=../schema.json
format: 1
rules:
  - check: oil
    label: Oil
    source: Flexible FLEX couplings
    when: oil
    require: element.oil_resistant
    fails: "{element.element} does not resist oil"

  - check: explosive_atmosphere
    label: Explosive atmosphere
    source: Flexible FLEX couplings
    when: explosive_atmosphere
    require: element.for_explosive_atmosphere
    fails: "{element.element} is not for an explosive atmosphere"

  - derive: peak_rating
    label: Peak rating
    symbol: TKmax
    source: Technical data
    formula: size.max_torque

  - check: peak
    label: Peak torque
    source: Technical data
    require: peak_torque <= peak_rating

  - note: shock_review
    source: Selection
    when: >-
      load_class == 'S' or given(peak_torque) or given(shock) or given(vibratory_torque)
      or given(driver_peak_torque) or given(driven_peak_torque)
    text: With heavy shocks or changing loads, the maker advises a review to DIN 740.

  - check: vibration
    label: Vibratory torque
    source: Technical data
    require: vibratory_torque <= size.vibratory_torque

  - check: vibration_frequency
    label: Vibration frequency
    topic: Effect of the vibration frequency
    source: Technical data, note 2
    when: given(vibratory_torque)
    require: vibration_frequency <= 10 Hz
    otherwise:
      refer: "{demand} is above {limit}, where the rating for vibratory torque ends. Ask the maker."

  - derive: misalignment_share
    label: Share of each limit
    quiet: yes
    source: Allowable misalignments
    bands:
      of: misalignments
      rows:
        - {to: 1, value: 1}
        - {above: 1, value: 0.5}

  - derive: radial_limit
    label: Radial limit
    source: Allowable misalignments
    formula: size.max_radial * misalignment_share

  - derive: axial_limit
    label: Axial limit
    source: Allowable misalignments
    formula: size.max_axial * misalignment_share

  - derive: angular_limit
    label: Angular limit
    source: Allowable misalignments
    formula: 4° * misalignment_share

  - note: fras_needed
    source: Flexible FLEX couplings
    when: oil or explosive_atmosphere
    text: With oil or an explosive atmosphere, only the FRAS tyre may be used.
