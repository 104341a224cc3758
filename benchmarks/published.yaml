# Networks from the literature.
#
# lin-jane-yuan-bridge: R_3 = 0.611415 is from Lin, Jane and Yuan, Networks 25, 1995.
# mbnpy-tutorial: Q_1 = 5.1688e-3 is from the BRC tutorial of MBNpy.
# The rest are from Forghani-elahabad's dmp-review corpus, which gives their capacities and d-MP
# totals. Their equal state probabilities are ours. All other values of R come from an independent
# program.
name: published
defaults: {expect_within: 1.0e-12}
networks:
  - id: lin-jane-yuan-bridge
    source: 1
    sink: 4
    directed: true
    edges:
      - {from: 1, to: 2, states: [0.05, 0.1, 0.25, 0.6]}
      - {from: 2, to: 4, states: [0.1, 0.3, 0.6]}
      - {from: 2, to: 3, states: [0.1, 0.9]}
      - {from: 3, to: 2, states: [0.1, 0.9]}
      - {from: 1, to: 3, states: [0.1, 0.9]}
      - {from: 3, to: 4, states: [0.05, 0.25, 0.7]}
    expect: {1: 0.98892, 2: 0.8830725, 3: 0.611415, 4: 0.20412}
  - id: mbnpy-tutorial
    source: 1
    sink: 4
    edges:
      - {from: 1, to: 2, states: [0.01, 0.99]}
      - {from: 1, to: 3, states: [0.01, 0.99]}
      - {from: 2, to: 3, states: [0.05, 0.95]}
      - {from: 2, to: 4, states: [0.05, 0.95]}
      - {from: 3, to: 4, states: [0.1, 0.9]}
    expect: {1: 0.9948312, 2: 0.8379855}
  - id: lin_1995_example1
    source: 0
    sink: 3
    normalize: true
    directed: true
    edges:
      - {from: 0, to: 1, states: [1, 1]}
      - {from: 1, to: 3, states: [1, 1, 1]}
      - {from: 0, to: 3, states: [1, 1, 1]}
      - {from: 0, to: 2, states: [1, 1, 1]}
      - {from: 2, to: 3, states: [1, 1]}
    expect: {1: 0.85185185185185, 2: 0.55555555555556, 3: 0.22222222222222, 4: 0.037037037037037}
  - id: niu_2020_fig1
    source: 0
    sink: 3
    normalize: true
    directed: true
    edges:
      - {from: 0, to: 1, states: [1, 1, 1, 1]}
      - {from: 0, to: 2, states: [1, 1, 1]}
      - {from: 1, to: 3, states: [1, 1, 1]}
      - {from: 1, to: 2, states: [1, 1]}
      - {from: 2, to: 3, states: [1, 1, 1]}
    expect: {1: 0.75, 2: 0.40277777777778, 3: 0.12962962962963, 4: 0.023148148148148}
  - id: random_dag_n8_m16_s22
    source: 0
    sink: 7
    normalize: true
    directed: true
    edges:
      - {from: 0, to: 4, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 0, to: 5, states: [1, 1, 1, 1, 1, 1]}
      - {from: 0, to: 7, states: [1, 1, 1, 1, 1, 1]}
      - {from: 1, to: 6, states: [1, 1, 1, 1, 1]}
      - {from: 2, to: 7, states: [1, 1, 1, 1, 1, 1, 1]}
      - {from: 3, to: 1, states: [1, 1, 1, 1, 1, 1]}
      - {from: 3, to: 7, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 4, to: 2, states: [1, 1, 1, 1, 1]}
      - {from: 4, to: 3, states: [1, 1, 1, 1, 1, 1]}
      - {from: 4, to: 5, states: [1, 1, 1, 1, 1, 1]}
      - {from: 4, to: 6, states: [1, 1, 1, 1, 1]}
      - {from: 5, to: 1, states: [1, 1, 1, 1, 1, 1, 1]}
      - {from: 5, to: 3, states: [1, 1, 1, 1]}
      - {from: 5, to: 6, states: [1, 1, 1, 1, 1, 1]}
      - {from: 5, to: 7, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 6, to: 2, states: [1, 1, 1, 1]}
    expect: {1: 0.9954791726487, 2: 0.98090666092409, 3: 0.95039632051335, 4: 0.8987283270847,
             5: 0.82249047648616, 6: 0.72077554445637, 7: 0.60132456943047, 8: 0.47425663748183,
             9: 0.35113374539804, 10: 0.24191611150407, 11: 0.15349610072391,
             12: 0.088978695151247, 13: 0.046283830861783, 14: 0.021257607868366,
             15: 0.0082241736962265, 16: 0.0024431343521798, 17: 0.00043432906421454}
  - id: random_cyclic_n8_m16_s22
    source: 0
    sink: 7
    normalize: true
    directed: true
    edges:
      - {from: 0, to: 1, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 0, to: 3, states: [1, 1, 1, 1, 1, 1]}
      - {from: 0, to: 4, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 1, to: 6, states: [1, 1, 1, 1, 1, 1, 1]}
      - {from: 2, to: 7, states: [1, 1, 1, 1, 1, 1, 1]}
      - {from: 3, to: 1, states: [1, 1, 1, 1, 1]}
      - {from: 3, to: 7, states: [1, 1, 1, 1, 1, 1]}
      - {from: 4, to: 2, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 4, to: 5, states: [1, 1, 1, 1, 1, 1]}
      - {from: 5, to: 3, states: [1, 1, 1, 1, 1, 1, 1]}
      - {from: 5, to: 4, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 5, to: 6, states: [1, 1, 1, 1]}
      - {from: 6, to: 1, states: [1, 1, 1, 1, 1, 1]}
      - {from: 6, to: 2, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 6, to: 4, states: [1, 1, 1, 1, 1, 1, 1, 1]}
      - {from: 6, to: 5, states: [1, 1, 1, 1, 1, 1, 1, 1]}
    expect: {1: 0.96097566967919, 2: 0.87620355041042, 3: 0.74960289800312, 4: 0.59450462313196,
             5: 0.43019116542443, 6: 0.27756483416593, 7: 0.15927928825033, 8: 0.080769867851209,
             9: 0.03472890437338, 10: 0.011617171235327, 11: 0.0023801507477163}
  - id: sndlib_nobel-us_n01_n04_s40
    source: 0
    sink: 13
    normalize: true
    directed: true
    edges:
      - {from: 0, to: 1, states: [1, 1, 1]}
      - {from: 0, to: 11, states: [1, 1]}
      - {from: 0, to: 12, states: [1, 1]}
      - {from: 1, to: 10, states: [1, 1, 1]}
      - {from: 10, to: 1, states: [1, 1, 1]}
      - {from: 1, to: 12, states: [1, 1, 1]}
      - {from: 12, to: 1, states: [1, 1]}
      - {from: 2, to: 6, states: [1, 1]}
      - {from: 6, to: 2, states: [1, 1]}
      - {from: 2, to: 10, states: [1, 1]}
      - {from: 10, to: 2, states: [1, 1, 1]}
      - {from: 2, to: 11, states: [1, 1]}
      - {from: 11, to: 2, states: [1, 1]}
      - {from: 7, to: 13, states: [1, 1]}
      - {from: 8, to: 13, states: [1, 1, 1]}
      - {from: 10, to: 13, states: [1, 1]}
      - {from: 3, to: 9, states: [1, 1, 1]}
      - {from: 9, to: 3, states: [1, 1]}
      - {from: 3, to: 10, states: [1, 1, 1]}
      - {from: 10, to: 3, states: [1, 1, 1]}
      - {from: 4, to: 6, states: [1, 1]}
      - {from: 6, to: 4, states: [1, 1]}
      - {from: 4, to: 9, states: [1, 1, 1]}
      - {from: 9, to: 4, states: [1, 1]}
      - {from: 4, to: 12, states: [1, 1, 1]}
      - {from: 12, to: 4, states: [1, 1, 1]}
      - {from: 5, to: 7, states: [1, 1, 1]}
      - {from: 7, to: 5, states: [1, 1]}
      - {from: 5, to: 8, states: [1, 1]}
      - {from: 8, to: 5, states: [1, 1, 1]}
      - {from: 5, to: 11, states: [1, 1, 1]}
      - {from: 11, to: 5, states: [1, 1]}
      - {from: 7, to: 9, states: [1, 1]}
      - {from: 9, to: 7, states: [1, 1]}
      - {from: 8, to: 9, states: [1, 1]}
      - {from: 9, to: 8, states: [1, 1]}
    expect: {1: 0.54160309531288, 2: 0.11153024660983, 3: 0.0064136662950209,
             4: 4.8274923157039e-05}
