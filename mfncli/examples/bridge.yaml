# The bridge network: Figure 1 and Table 1 of Yeh's paper.
#
#       2
#     / | \
#    1  |  4
#     \ | /
#       3
name: bridge
source: 1
sink: 4
edges: # a1 to a5; states lists the probabilities of the capacities 0, 1 and 2
  - {from: 1, to: 2, states: [0.1, 0.2, 0.7]}
  - {from: 1, to: 3, states: [0.05, 0.1, 0.85]}
  - {from: 2, to: 3, states: [0.01, 0.19, 0.8]}
  - {from: 2, to: 4, states: [0.1, 0.15, 0.75]}
  - {from: 3, to: 4, states: [0.025, 0.075, 0.9]}
