"""One network in each graph format."""

GRAPHML = """\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="edge" attr.name="Capacity" attr.type="double"><default>4</default></key>
  <key id="d1" for="all" attr.name="availability" attr.type="double"/>
  <key id="d2" for="node" attr.name="label" attr.type="string"/>
  <graph edgedefault="undirected">
    <edge source="1" target="2"><data key="d1">0.5</data></edge>
    <node id="1"><data key="d2">Malmö &amp; Lund</data></node>
    <node id="2"><data key="d2">X</data></node>
    <node id="3"><data key="d2">X</data></node>
    <node id="4"/>
    <edge source="1" target="2"><data key="d0">2.5</data><data key="d1">0.9</data></edge>
    <edge source="2" target="3" directed="true"><data key="d1">1</data></edge>
  </graph>
</graphml>
"""
GML = """\
# a comment
Creator "x [y]"
graph [
  edge [ source 1 target 2 capacity 4 availability 0.5 ]
  node [ id 1 label "Malm&ouml; &amp; Lund" ]
  node [ id 2 label "X" graphics [ x 1.0 y -2.0 ] ]
  node [ id 3 label "X" ]
  node [ id 4 ]
  edge [ source 1 target 2 capacity 2.5 availability 9.0E-1 ]
  edge [ source 2 target 3 capacity 4 availability 1 directed 1 ]
]
"""
DIMACS = """\
c a comment
p max 4 3
n 1 s
n 3 t
a 1 2 4
a 1 2 3
a 2 3 5
"""
