# A made-up water supply that uses every modelling feature.
# Capacities are in megalitres a day.
name: waterworks
source: [lake, wells] # one node, or a list
sink: town
directed: false # for edges that don't say
states: {0: 0.002, 12.5: 0.998} # for edges with no distribution of their own
edges:
  # Three independent pumps of 10 each.
  - {from: lake, to: plant, capacity: 10, availability: 0.95, units: 3, directed: true, name: intake}
  # Capacity: probability.
  - {from: wells, to: tower, states: {0: 0.01, 2.5: 0.14, 7.5: 0.85}, directed: true, name: borehole}
  # Out for 0.4 * 36 hours a year.
  - {from: plant, to: tower, capacity: 20, failures_per_year: 0.4, repair_hours: 36, name: main}
  - [plant, east]
  - [tower, east]
  - [tower, town]
  - [tower, town] # a parallel pipe
  # Never fails and never binds.
  - {from: east, to: town, capacity: .inf}
nodes: # a limit on the flow through a node
  plant: {states: {0: 0.001, 15: 0.019, 30: 0.98}}
