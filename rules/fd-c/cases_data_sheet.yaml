# yaml-language-server: $schema=../schema.json
# Lengths, weights and tolerances of each type.
format: 1
cases:
  # 300 Nm × 2: size 116-6, whose shortest spacer is 46.3 mm.
  - case: Type S
    duty: {torque: 300, speed: 1500, driver: turbine, application: paper_textile}
    expect:
      size: 116-6
      type_s.LF2: 156.3
      type_s.inertia: 0.00796
      weight: 6.41
      driver_hub.L1: 55
      type_n.LF1: none
      notes: H7
      no_notes: [g6, single pack]

  # Half of 1.6 mm and of 1.5°.
  - case: Type N
    like: Type S
    duty: {design: N}
    expect:
      type_n.LF1: 120.4
      weight: 5.21
      single_pack.single_pack_stiffness: 341.7
      type_s.LF2: none
      notes: [0.8 mm axial, 0.75° angular]

  - case: Type SX
    like: Type S
    duty: {design: SX, driver_shaft: 40, driven_shaft: 40}
    expect:
      type_sx.LF4: 116.3
      type_s.LF2: none
      driver_hub.L1: none
      weight: none
      notes: g6
      no_notes: H7

  - case: Type SX with sets 1370 and a longer spacer
    like: Type SX
    duty: {driver_shaft: 55, driven_shaft: 60, dbse: 140}
    expect: {size: 116-6, type_sx.LF4: 228}

  - case: No length is printed for unlike sets
    like: Type SX
    duty: {driven_shaft: 55}
    expect: {size: 116-6, driver_hub.model: 1140, driven_hub.model: 1370, type_sx.LF4: none}

  - case: Type NX
    like: Type SX
    duty: {design: NX}
    expect: {type_nx.LF3: 80.4, type_n.LF1: none, weight: none}

  - case: No length is printed for shrink discs
    like: Type S
    duty: {design: SZ, driver_shaft: 70, driven_shaft: 70}
    expect: {nearest_size: 140-6, type_s.LF2: none, weight: none, no_notes: [H7, g6]}
