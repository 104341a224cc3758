"""Supplies, demands and rates from tables, graph files and suites."""

import io

import networkx as nx
import openpyxl
import pytest

import mfncli
from mfncli import InputError, Network

EDGES = "from,to,capacity,availability\n1,2,10,0.9\n2,3,10,0.8\n"
NODES = "node,demand\n2,4\n3,5.5\n"
SUPPLIES = "node,name,capacity,availability,units\n1,G,6,0.9,2\n"
TOP = 0.81 * 0.9 * 0.8  # Pr(F = 9.5)


def load(save, nodes=NODES, supplies=SUPPLIES, net=("e.csv", EDGES), **options):
    tables = {"nodes": nodes, "supplies": supplies}
    paths = {key: save(f"{key}.csv", text) for key, text in tables.items() if text is not None}
    return mfncli.load(save(*net), **paths, **options)


def check(network):
    assert network.demands == {"2": 4, "3": 5.5}
    assert mfncli.solve(network).level(9.5)["R"] == pytest.approx(TOP)


def line_graph(nodes, **own):
    graph = nx.Graph(**own)
    graph.add_nodes_from((node, nodes.get(node, {})) for node in (1, 2, 3))
    graph.add_edges_from([(1, 2), (2, 3)], capacity=10, availability=0.9)
    return graph


@pytest.fixture(params=["graphml", "gml", "networkx"])
def load_graph(request, save):
    def read(nodes, **options):
        graph = line_graph(nodes)
        if request.param == "networkx":
            return Network.from_networkx(graph, **options)
        text = "\n".join(getattr(nx, f"generate_{request.param}")(graph))
        names = {"node_names": "label"} if request.param == "gml" else {}
        return mfncli.load(save(f"g.{request.param}", text), **names, **options)

    return read


@pytest.mark.parametrize(
    ("nodes", "columns"),
    [
        (NODES, {}),
        ("Loads in 2024\n\nBus;Demand\n1;0\n2,0;4\n3;5,5\n", {}),
        ("id,demand,supply\n1,NA,0\n2,4,0\n3,5.5,\n", {}),
        ("name,node,demand,in_service\nx,2,4,yes\ny,3,5.5,yes\n", {}),
        ("No,MW Load\n2,4\n3,5.5\n", {"nodes.node": "No", "nodes.demand": "MW Load"}),
    ],
)
def test_tables_of_nodes(save, nodes, columns):
    network = load(save, nodes, columns=columns)
    check(network)
    assert ([each.name for each in network.supplies], network.warnings) == (["G"], ())


@pytest.mark.parametrize(
    "supplies",
    [
        "bus,capacity,unavailability\n1,6,10%\n1,6,0.1\n",
        "node,capacity,mttf_hours,repair_hours,units\n1,6,900,100,2\n",
        "node,capacity,availability,mttf_hours,repair_hours\n1,6,0.9,5,\n1,6,,900,100\n",
        'node,states\n1,"0:0.01,6:0.18,12:0.81"\n',
        "node,p0,p6,p12\n1,0.01,0.18,0.81\n",
        "node,capacity,availability,units,in_service\n1,6,0.9,2,yes\n3,50,1,1,no\n",
    ],
)
def test_tables_of_supplies(save, supplies):
    check(load(save, supplies=supplies))


def test_one_workbook_holds_all_three(save):
    book = openpyxl.Workbook()
    for title, text in (("lines", EDGES), ("buses", NODES), ("plants", SUPPLIES)):
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.split(","))

    def read():
        book.save(content := io.BytesIO())
        name = save("grid.xlsx", content.getvalue())
        return mfncli.load(name, nodes=name, supplies=name)

    check(read())
    old = book.copy_worksheet(book["buses"])
    old["B2"] = 1
    with pytest.raises(InputError, match="title the one to read 'nodes'"):
        read()
    book["buses"].title = "Nodes"
    check(read())


def test_tables_add_to_a_network_file_and_find_its_labels(save):
    text = """
edges:
  - {from: 1, to: 2, capacity: 10, availability: 0.9}
  - {from: 2, to: 3, capacity: 10, availability: 0.8}
nodes:
  1: {supply: {capacity: 6, availability: 0.9}}
  2: {Demand: 1}
  3: {label: Total}
"""
    nodes, supplies = "node,demand\n1,0\n2,4\nTotal,5.5\n", "node,capacity,availability\n1,6,0.9\n"
    network = load(save, nodes, supplies, ("n.yaml", text))
    check(network)
    assert [each.name for each in network.supplies] == ["1/1", "1/2"]
    with pytest.raises(
        InputError, match="'Total' is the name of 2 nodes; give one by its id: 2, 3"
    ):
        load(save, nodes, supplies, ("n.yaml", text.replace("Demand: 1", "label: Total")))


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("nodes", "node,demand\n", "no rows"),
        ("nodes", "node,demand\n2,\n3,\n", "no column gives the demand"),
        ("nodes", "node,demand\n2,0\n3,0\n", "line 2, column B: every demand is 0"),
        ("nodes", "node,demand\n1,#DIV/0!\n2,4\n3,5\n", "line 2, column B: node 1: demand must"),
        ("nodes", "node,demand\n1,high\n2,4\n3,5\n", "line 2, column B: node 1: demand must"),
        ("nodes", "node,demand\n2,4\n2.0,5\n", "line 3: node '2.0' has a row already"),
        ("nodes", 'node,demand\n2,"1,200"\n', "ambiguous"),
        ("nodes", "place,demand\n2,4\n", "nodes.node=HEADER"),
        ("nodes", "node,MW\n2,4\n", "nodes.demand=HEADER"),
        ("supplies", "node,capacity,availability\n", "no rows"),
        ("supplies", "node,capacity\n1,5\n", "line 2: the supply has no probability"),
        ("supplies", "node,capacity,mttf_hours\n1,5,9\n", "no repair time goes with it"),
        ("supplies", "node,capacity,availability\n1,5,1\n1,,1\n", "line 3: .*give it a capacity"),
        ("supplies", "node,capacity,availability\n1,0,0.1\n1,5,0.9\n", "states of one supply"),
        (
            "supplies",
            "node,capacity,unavailability,mttf_hours,repair_hours\n1,5,0.1,900,100\n",
            "--column supplies.repair_hours=",
        ),
    ],
)
def test_refusals(save, table, text, message):
    with pytest.raises(InputError, match=message) as caught:
        load(save, **{table: text})
    assert caught.value.file == f"{table}.csv"


@pytest.mark.parametrize(
    ("table", "text", "warning"),
    [
        ("nodes", "node,MW,x,y\n2,4,0,0\n", "nodes.demand=MW"),
        ("nodes", "node,demand,generation\n2,4,3\n", "nodes.supply=generation"),
        ("nodes", "node,demand,capacity\n2,4,3\n", "nodes.supply=capacity"),
        ("nodes", "node,demand,in_service\n2,4,no\n", "'in_service' is ignored"),
        ("nodes", "node,demand\n-,MW\n2,4\n3,5\n", "line 2 is skipped, as a row of units"),
        ("nodes", "node,demand\n2,4\n3,5\nTotal,9\n", "line 4 is skipped, as a row of totals"),
        ("supplies", "node,capacity,availability,Count\n1,5,0.9,3\n", "supplies.units=Count"),
    ],
)
def test_warnings(save, table, text, warning):
    assert warning in " ".join(
        load(save, **{table: text}, sink=None if "demand" in text else 3).warnings
    )


def test_options_without_their_table_are_refused(save):
    for key in ("nodes.demand", "supplies.capacity"):
        with pytest.raises(InputError, match="needs a table"):
            load(save, None, None, columns={key: "MW"})
    with pytest.raises(InputError, match="must be the path of a table"):
        mfncli.load("e.csv", supplies=[{"node": 1}])


def test_a_suites_tables_are_beside_it(save, run):
    for name, text in (("e", EDGES), ("n", NODES.replace("demand", "MW")), ("s", SUPPLIES)):
        save(f"study/{name}.csv", text)
    suite = """
defaults: {nodes: n.csv, supplies: s.csv, columns: {nodes.demand: MW}}
networks:
  - {file: e.csv, expect: {9.5: 0.5832}}
  - {file: e.csv, sink: 2, expect: {4: 0.891}}
  - {edges: [[1, 2], [2, 3]], states: {10: 1}, expect: {9.5: 0.81}}
"""
    run("suite", save("study/suite.yaml", suite))
    assert "already" in run("suite", "study/suite.yaml", "-o", "study/s.csv", code=2).output


def test_a_graphs_supplies_and_demands(load_graph):
    for nodes in ({1: {"supply": 7}, 2: {"demand": 4}}, {1: {"demand": -7}, 2: {"demand": 4}}):
        network = load_graph(nodes)
        assert network.demands == {"2": 4}
        assert "takes the place of node 3 as the sink" in " ".join(network.warnings)
        assert [(each.node, each.states.capacities) for each in network.supplies] == [("1", (7,))]


def test_a_terminal_leaves_a_graphs_attribute_unread(load_graph):
    nodes = {1: {"supply": 7}, 2: {"demand": 4}, 3: {"demand": 5}}
    network = load_graph(nodes, source=1, sink=3)
    assert network.d_max == 10
    assert "nodes.demand=demand" in " ".join(network.warnings)
    assert load_graph(nodes, sink=3, columns={"nodes.demand": "demand"}).d_max == 5
    assert not load_graph({1: {"demand": -2}, 3: {"demand": 5}}, source=1).supplies


def test_so_does_a_graphs_own_terminal(save):
    graph = line_graph({1: {"supply": 7}, 3: {"demand": 5}}, source=1, sink=3)
    assert Network.from_networkx(graph).d_max == 10
    assert mfncli.load(save("g.json", nx.node_link_data(graph, edges="links"))).d_max == 10


@pytest.mark.parametrize("value", [0, "high"])
def test_attributes_that_are_no_amounts_are_passed_over(load_graph, value):
    network = load_graph({2: {"demand": value, "supply": value}})
    assert (network.d_max, len(network.warnings)) == (10, 2)


def test_a_nodes_mean_time_to_failure(load_graph):
    its = {"capacity": 5, "mttf_hours": 900}
    states = load_graph({2: {**its, "repair_hours": 100}}).nodes[1].states
    assert states.probabilities == pytest.approx((0.1, 0.9))
    assert load_graph({2: {**its, "availability": 0.5}}).nodes[1].states.probabilities == (0.5, 0.5)
    assert "'mttf_hours' is ignored" in load_graph({2: its}).warnings[0]
    with pytest.raises(InputError, match="go together"):
        load_graph({2: its}, columns={"nodes.mttf_hours": "mttf_hours"})


RATES = "from,to,capacity,failures_per_year,mttf_hours,failures_per_km_year,length,repair_hours\n"


def test_a_new_rate_is_read_only_where_there_is_no_other(save):
    rows = "1,2,1,4.8,7,7,long,50\n1,2,1,,950,,,50\n1,2,1,,,0.02,20,100\n"
    edges = mfncli.load(save("e.csv", RATES + rows)).edges
    expected = [240 / 9000, 50 / 1000, 40 / 8800]
    assert [edge.states.probabilities[0] for edge in edges] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,2,1,,950,0.02,20,50\n", "not both"),
        ("1,2,1,,950,,,50\n1,2,1,,950,,,\n", "line 3.*go together"),
        ("1,2,1,,,0.02,,50\n", "needs a length"),
        (",,MW,,,1/km/a,m,h\n1,2,1,,,0.02,20,50\n1,2,1,,,0.02,20,50\n", "convert it to km"),
    ],
)
def test_faulty_rates(save, rows, message):
    with pytest.raises(InputError, match=message):
        mfncli.load(save("e.csv", RATES + rows), availability=0.5)


def test_a_length_that_is_headed_in_metres(save):
    text = "from,to,capacity,failures_per_km_year,Length (m),repair_hours\n1,2,1,1,5,5\n"
    network = mfncli.load(save("e.csv", text), columns={"length": "Length (m)"})
    assert "'Length (m)' is read as km" in network.warnings[0]
