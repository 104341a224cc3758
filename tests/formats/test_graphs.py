import networkx as nx
import pytest

import mfncli
from mfncli import InputError
from mfncli.model import limits
from samples import DIMACS, GML, GRAPHML

EXPECTED = mfncli.Network(
    [
        {"from": 1, "to": 2, "capacity": 4, "availability": 0.5},
        {"from": 1, "to": 2, "capacity": 2.5, "availability": 0.9},
        {"from": 2, "to": 3, "capacity": 4, "directed": True},
    ]
).edges


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("net.GraphML", GRAPHML),
        ("net.xml", "\n" + GRAPHML),
        ("net.graphml", GRAPHML.encode("utf-16")),
        ("net.graphml", GRAPHML.replace("UTF-8", "macintosh").encode("mac-roman")),
        (
            "net.graphml",
            GRAPHML.replace(
                '<node id="4"/>', '<node id="4"><data key="d2"><y:edge xmlns:y="y"/></data></node>'
            ),
        ),
        ("net.gml", GML),
        ("net", GML.replace("&ouml;", "ö").replace("\n", "\r\n").encode("latin-1")),
    ],
    ids=lambda value: str(value)[:12],
)
def test_the_same_network(save, name, content):
    network = mfncli.load(save(name, content), source="Malmö & Lund", sink=3)
    assert (network.edges, network.n, network.sources) == (EXPECTED, 4, ("1",))


def test_nested_graphs_have_their_own_direction(save):
    inner = (
        '<graph edgedefault="directed"><node id="5"/><edge source="3" target="5"><data '
        'key="d1">1</data></edge></graph>'
    )
    network = mfncli.load(
        save("net.graphml", GRAPHML.replace('<node id="4"/>', f'<node id="4">{inner}</node>'))
    )
    assert [edge.directed for edge in network.edges] == [False, True, False, True]


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_files_from_networkx(tmp_path, write):
    graph = nx.MultiDiGraph()
    graph.add_edge("s", "m", p0=0.5, p3=0.5)
    graph.add_edge("s", "m", p0=0.5, p3=0.5)
    graph.add_edge("m", "t", speed=10)
    graph.add_edge("t", "s", speed=10)
    graph.nodes["m"].update(capacity=4, availability=0.5, x=1.0, y=2.0)
    write(graph, tmp_path / "net")
    network = mfncli.load(
        tmp_path / "net", source="s", sink="t", columns={"capacity": "speed"}, availability=1
    )
    assert mfncli.solve(network).R.tolist() == [1, 0.375, 0.125]
    assert network.nodes[1].position == (1, 2)


def test_a_terminal_that_is_also_a_label_is_warned_of(save):
    path = save("net.gml", GML.replace('id 2 label "X"', 'id 2 label "1"'))
    assert "not node '2'" in mfncli.load(path, source=1, sink=3).warnings[0]


@pytest.mark.parametrize("name", ["net.max", "net"])
def test_dimacs(save, run, name):
    network = mfncli.load(save(name, DIMACS), availability=0.5)
    assert (network.n, network.sinks, network.edges[0].directed) == (4, ("3",), True)
    assert mfncli.solve(network).R.tolist() == [1, 0.375, 0.25, 0.125]
    assert "--availability" in run("solve", name, code=2).stderr
    assert "never failing" in run("info", name).stderr


ENTITY = '<!DOCTYPE graphml [<!ENTITY e SYSTEM "other.txt">]>\n<graphml '


@pytest.mark.parametrize(
    ("content", "old", "new", "message"),
    [
        (GRAPHML, "<graphml ", ENTITY, "line 2: XML entities"),
        (GRAPHML, "</graph>", "", "line 15: not valid XML"),
        (GRAPHML, ' edgedefault="undirected"', "", "line 6: .*edgedefault"),
        (GRAPHML, 'target="3"', 'target="33"', "line 13: .*'33', which is no node"),
        (GRAPHML, 'id="4"', 'id="3"', "line 11: the node id '3' is repeated"),
        (GRAPHML, '<node id="4"/>', "<hyperedge/>", "line 11: a hyperedge"),
        (GRAPHML, '<node id="4"/>', '<node id="4"><locator/></node>', "line 11: a locator"),
        (GRAPHML, '<node id="4"/>', "<a>" * 99, "line 11: .*nest deeper"),
        (GRAPHML, "</graph>", '</graph><graph edgedefault="directed"/>', "line 14: a second graph"),
        (GRAPHML, "2.5", "-1", "line 12: .*negative"),
        (GML, "directed 1 ]", "directed 1", "line 3: .*never closed"),
        (GML, "id 4", 'id 4 label "', "line 8: .*quote"),
        (GML, "id 4", "a [ " * 99, "line 8: .*nest deeper"),
        (GML, "target 3", "", "line 10: the edge needs one target"),
        (GML, "capacity 2.5", "capacity 2.5 capacity 3", "line 9: .*must be a number"),
        (DIMACS, "a 2 3 5\n", "", "line 2: 3 arcs are announced, but there are 2"),
        (DIMACS, "a 2 3", "a 2 9", "line 7: nodes are numbered 1 to 4"),
        (DIMACS, "p max", "p min", "line 2: .*p max"),
        (DIMACS, "4 3", "4 99999999999", "line 2: the number of arcs"),
    ],
    ids=lambda value: value[:16],
)
def test_refusals(save, content, old, new, message):
    with pytest.raises(InputError, match=f"^net, {message}"):
        mfncli.load(save("net", content.replace(old, new)), source=1, sink=3)


@pytest.mark.parametrize("content", [GRAPHML, GML], ids=["graphml", "gml"])
@pytest.mark.parametrize("limit", ["EDGES", "NODES"])
def test_limits(save, monkeypatch, content, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match="limit"):
        mfncli.load(save("net", content))
