"""The costs, lead times and lengths of edges."""

import datetime
import json
import pickle
from decimal import Decimal

import jsonschema
import networkx as nx
import openpyxl
import pytest

import mfncli
import samples
from mfncli import Distribution, InputError, Network
from mfncli.model.measure_table import MEASURES
from mfncli.model.measures import edge_measures
from mfncli.model.variants import with_states

EDGES = [
    {"from": 1, "to": 2, "states": [0, 1], "cost": 0.1, "lead_time": 0},
    {"from": 2, "to": 3, "capacity": 1, "failures_per_km_year": 1, "repair_hours": 2, "length": 7},
    {"from": 3, "to": 4, "capacity": 1, "cost": "0.2", "length": 1.5},
]


def amounts(network, field):
    return [f"{each.normalize():f}" for each in edge_measures(network, field, "--flag")]


@pytest.fixture
def table(save):
    """A path, with a row of cells for each edge."""

    def load(headers, *rows, separator=";", **options):
        lines = [f"from;to;{headers}", *(f"{i};{i + 1};{row}" for i, row in enumerate(rows, 1))]
        text = "\n".join(lines).replace(";", separator)
        return mfncli.load(save("net.csv", text), **{"states": [0.5, 0.5], **options})

    return load


def test_they_survive_every_copy(save):
    network = Network(EDGES)
    jsonschema.validate(json.loads(mfncli.dumps(network, "json")), mfncli.schema("network"))
    for again in (
        network,
        pickle.loads(pickle.dumps(network)),
        with_states(network, {0: Distribution((Decimal(3),), (1.0,))}),
        mfncli.load(save("net.yaml", mfncli.dumps(network))),
        mfncli.load(save("net.json", mfncli.dumps(network, "json"))),
        Network.from_networkx(network.to_networkx()),
    ):
        found = [amounts(again, field) for field in MEASURES]
        assert found == [["0.1", "0", "0.2"], ["0", "0", "0"], ["0", "7", "1.5"]]


@pytest.mark.parametrize(("value", "cause"), [(-1, "is negative"), (".inf", "can't be infinite")])
def test_a_network_file_is_checked_at_once(save, value, cause):
    text = f"states: [0, 1]\nedges:\n- [1, 2]\n- {{from: 2, to: 3, lead_time: {value}}}\n"
    with pytest.raises(InputError, match=f"line 4: edge a2 .* lead_time {cause}"):
        mfncli.load(save("net.yaml", text))


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("- {from: 2, to: 3, time: 1}", "did you mean 'lead_time'"),
        ("- {from: 2, to: 3, Distance: 1}", "did you mean 'length'"),
        ("- {from: 2, to: 3, unit_price: 1}", "did you mean 'cost'"),
        ("- {from: 2, to: 3, life_time: 1}", "did you mean 'lifetime'"),
        ("budget: 12", "pass --budget, or set budget in a suite"),
        ("max-hops: 2", "pass --max-hops, or set max_hops in a suite"),
        ("nodes: {1: {cost: 2}}", "only edges have a cost"),
        ("nodes: {1: {supply: {capacity: 1, delay: 2}}}", "only edges have a lead_time"),
    ],
)
def test_an_unknown_key_is_told_by_its_meaning(save, rest, message):
    with pytest.raises(InputError, match=f"line 4: .*unknown key .*{message}"):
        mfncli.load(save("net.yaml", f"states: [0, 1]\nedges:\n- [1, 2]\n{rest}\n"))


@pytest.mark.parametrize(
    ("field", "header", "cells", "wanted"),
    [
        ("cost", "Cost (EUR)", ["0,5", "n/a", "1.200"], ["0.5", "0", "1200"]),
        ("cost", "cost_usd", ["$1,200", "$9.50", "7"], ["1200", "9.5", "7"]),
        ("cost", "cost", ["1 200,5 \N{EURO SIGN}", "3\N{EURO SIGN}"], ["1200.5", "3"]),
        ("cost", "Cost [$/MWh]", ["1,234,567", "1,200"], ["1234567", "1200"]),
        ("cost", "Costs", ["2"], ["2"]),
        ("cost", "Costs (in 1000 EUR)", ["2"], ["2"]),
        ("cost", "Cost (per t)", ["2"], ["2"]),
        ("lead_time", "Lead times (working days)", ["2"], ["2"]),
        ("length", "Lengths", ["2"], ["2"]),
        ("lead_time", "Lead time [h]", ["1e1", "2"], ["10", "2"]),
        ("lead_time", "LeadTime", ["1 day", "2 Days", "0"], ["1", "2", "0"]),
        ("length", "length_km", ["1,250", "3,5"], ["1.25", "3.5"]),
        ("length", "Length in m", ["1500 m", "20m"], ["1500", "20"]),
    ],
)
def test_tables_as_people_write_them(table, field, header, cells, wanted):
    network = pickle.loads(pickle.dumps(table(header, *cells)))
    assert (amounts(network, field), network.warnings) == (wanted, ())


@pytest.mark.parametrize(
    ("headers", "rows", "message"),
    [
        ("cost", ["1", "-3"], r"net.csv, line 3, column C: edge a2 \(2 to 3\): cost is negative"),
        ("cost", ["1", "high"], "must be a number, not 'high'"),
        ("cost", ["1", "5-7"], "must be a number"),
        ("cost", ["1,200", "3"], "'1,200' is ambiguous.*--decimal"),
        ("cost", ["1.200", "3"], "'1.200' is ambiguous"),
        ("cost", ["$5", "\N{POUND SIGN}5"], r"not in the unit of '\$5'"),
        ("cost", ["5k", "300"], "'300' is not in the unit of '5k'"),
        ("cost;Cost (EUR)", ["1;2"], r"each of 'cost', 'Cost \(EUR\)'.*--column"),
        ("cost;cost", ["1;2"], "rename one"),
        ("cost", ["NA"], "net.csv: --flag needs the edges' costs.*'cost' is blank"),
        ("weight;Price", ["1;2"], '--column "cost=Price"'),
        ("Cost (EUR/km)", ["1"], "no edge has one; if 'Cost"),
        ("Cost (EUR/t km)", ["1"], "no edge has one"),
        ("Cost (fixed)", ["1"], r"if 'Cost \(fixed\)' gives them for each unit of flow, pass"),
        ("Cost (fixed);Unit Cost", ["9;1"], '--column "cost=Unit Cost"'),
        ("Cost [total]", ["1"], "no edge has one"),
        ("Cost (EUR, total)", ["1"], "no edge has one"),
        ("Cost (EUR) (fixed)", ["1"], "no edge has one"),
        ("owner", ["x"], '--column "cost=HEADER"'),
    ],
)
def test_a_table_is_refused_only_once_the_column_is_needed(table, headers, rows, message):
    network = table(headers, *rows)
    assert not network.warnings
    with pytest.raises(InputError, match=message):
        amounts(network, "cost")


def test_a_qualified_header_is_no_rival(table):
    network = table("Cost (fixed);Cost (EUR/t);Lead time (h);Lead time (std dev)", "90;2;3;1")
    assert (amounts(network, "cost"), amounts(network, "lead_time")) == (["2"], ["3"])


def test_options_settle_what_is_open(table):
    assert amounts(table("cost", "1,200", decimal="point"), "cost") == ["1200"]
    assert amounts(table("cost", "1.200", separator=","), "cost") == ["1.2"]
    network = table("cost;km", "1;2", columns={"length": "km", "lead_time": "km", "cost": ""})
    assert amounts(network, "length") == amounts(network, "lead_time") == ["2"]
    with pytest.raises(InputError, match="no edge has one"):
        amounts(network, "cost")
    with pytest.raises(InputError, match="no edge has one"):
        amounts(table("cost", "4", availability=1, columns={"capacity": "cost"}), "cost")


def test_a_length_counts_on_rows_with_no_rate(table):
    headers = "capacity;failures_per_km_year;repair_hours;availability;length"
    assert amounts(table(headers, "1;2;3;;4", "1;;;0,9;5"), "length") == ["4", "5"]


def test_the_states_of_an_edge_must_agree(save):
    text = "from,to,capacity,prob,cost,length\n1,2,0,.1,,1\n2,3,1,1,4,1\n1,2,1,.9,3,2\n"
    network = mfncli.load(save("net.csv", text), columns={"probability": "prob"})
    assert amounts(network, "cost") == ["3", "4"]
    with pytest.raises(InputError, match=r"line 4, column F: edge a1 .* differ in length, 1 and 2"):
        amounts(network, "length")


def test_a_sheets_flaw_waits_too(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["from", "to", "cost", "lead time", "length"])
    book.active.append([1, 2, 1.234, datetime.time(1, 30), 1])
    book.active.append([2, 3, "2,5", 2, -1])
    book.save(tmp_path / "net.xlsx")
    network = pickle.loads(pickle.dumps(mfncli.load(tmp_path / "net.xlsx", states=[0, 1])))
    assert amounts(network, "cost") == ["1.234", "2.5"]
    for field, message in (("lead_time", "cell D2: .* date or time"), ("length", "cell E3: edge")):
        with pytest.raises(InputError, match=message):
            amounts(network, field)


def test_graph_files(save):
    key = '<key id="c" for="edge" attr.name="cost"><default>2</default></key><graph '
    text = samples.GRAPHML.replace("<graph ", key).replace("0.9<", '0.9</data><data key="c">3<')
    assert amounts(mfncli.load(save("net.graphml", text), sink=3), "cost") == ["2", "3", "2"]
    text = samples.GML.replace("capacity 2.5", "capacity 2.5 length -1")
    with pytest.raises(InputError, match=r"net\.gml, line 9: edge a2"):
        amounts(mfncli.load(save("net.gml", text), sink=3), "length")
    text = "<END OF METADATA>\n1 2 900 5280 1.090 0.15 4 0 3 1 ;\n"
    roads = mfncli.load(save("net.tntp", text), availability=1)
    assert [amounts(roads, field) for field in MEASURES] == [["3"], ["1.09"], ["5280"]]
    with pytest.raises(InputError, match="no room for one"):
        amounts(mfncli.load(save("net.max", samples.DIMACS), availability=1), "cost")


def test_networkx_attributes_wait_too():
    graph = nx.Graph([(1, 2, {"cost": lambda flow: flow, "weight": 2})])
    network = pickle.loads(pickle.dumps(Network.from_networkx(graph, states=[0, 1])))
    with pytest.raises(InputError, match=r"edge a1 \(1 to 2\): cost must be a number"):
        amounts(network, "cost")
    named = Network.from_networkx(graph, states=[0, 1], columns={"cost": "weight"})
    assert amounts(named, "cost") == ["2"]


def test_convert_and_info_say_what_cannot_be_read(save, run):
    path = save("net.csv", "from,to,p0,p1,cost,length\n1,2,.1,.9,low,3\n2,3,.1,.9,1,\n")
    done = run("convert", path)
    assert "{from: 1, to: 2, length: 3}\n  - [2, 3]" in done.stdout
    assert "the edges' cost is left out: net.csv, line 2" in done.stderr
    found = json.loads(run("info", path, "--format", "json").stdout)
    assert (found["edges_with"], list(found["unreadable"])) == ({"length": 1}, ["cost"])
