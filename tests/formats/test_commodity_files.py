"""Commodities in network files, tables, graphs and suites."""

import json
from decimal import Decimal

import jsonschema
import networkx as nx
import openpyxl
import pytest

import mfncli
import samples
from mfncli import Commodity, InputError, Network

LINE = {"edges": [[1, 2], [2, 3]], "states": {0: 0.1, 6: 0.9}}
OWN = [
    {"source": 1, "sink": 3, "demand": 0.1},
    {"name": "oil", "source": 3, "sink": 2, "demand": 2, "weight": 1.5},
]
TABLE = "source,sink,demand\n1,3,2\n"
FROM_TABLE = (Commodity("k1", "1", "3", Decimal(2)),)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("name,source,sink,demand,weight\n,1,3,0.1,\noil,3,2,2,1.5\n", {}),
        (
            "Goods\nCommodity;Origin;Destination;Demand (t);Weight\nk1;1,0;3;0,1;1\noil;3;2;2;1,5",
            {},
        ),
        (
            "id,A,to,t,w\nk1,1,3,.1,NA\noil,3,2,2,1.5\n",
            {"source": "A", "demand": "t", "weight": "w"},
        ),
    ],
)
def test_tables(save, text, columns):
    columns = {f"commodities.{field}": header for field, header in columns.items()}
    network = mfncli.load(save("net.json", LINE), commodities=save("k.csv", text), columns=columns)
    assert network.commodities == Network(**LINE, commodities=OWN).commodities
    assert not network.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE + "1,9,1\n", "k.csv, line 3, column B: commodity k2: the sink '9' is not a node"),
        (TABLE + "1,2,\n", "k.csv, line 3: commodity k2: 'demand' is missing"),
        ("source,sink,trips\n1,3,2\n", '--column "commodities.demand=trips"'),
        ("source,sink,Weight (t)\n1,3,2\n", '--column "commodities.demand=Weight'),
        ("source,sink,demand,active\n1,3,2,no\n", "k.csv: every commodity is out of service"),
        ("source,sink,demand,active\n1,3,,no\n1,9,1,yes\n", "line 3, column B: commodity k2"),
        ("source,sink,demand\n", "no rows"),
        ("a,b,demand\n1,3,2\n", '--column "commodities.source=HEADER"'),
    ],
)
def test_faults_of_tables(save, text, message):
    with pytest.raises(InputError, match=message):
        mfncli.load(save("net.json", LINE), commodities=save("k.csv", text))


def test_columns_that_look_meant_get_a_warning(save):
    table = save("k.csv", "source,sink,demand,size,budget\n1,3,2,1,9\n")
    size, budget = mfncli.load(save("net.json", LINE), commodities=table).warnings
    assert '--column "commodities.weight=size"' in size
    assert "'budget' is ignored" in budget


@pytest.mark.parametrize(
    ("header", "columns", "weight", "is_doubted"),
    [
        ("Weight (kg)", {}, 1, True),
        ("weight_kg", {}, 1, True),
        ("Weight (kg)", {"commodities.weight": "Weight (kg)"}, 1200, False),
        ("Weight (kg)", {"commodities.weight": ""}, 1, False),
        ("Weight (kg/pallet)", {}, 1200, False),
    ],
)
def test_a_weight_may_be_the_shipments(save, header, columns, weight, is_doubted):
    table = save("k.csv", f"source,sink,demand,{header}\n1,3,2,1200\n")
    network = mfncli.load(save("net.json", LINE), commodities=table, columns=columns)
    assert network.commodities[0].weight == weight
    assert ["whole shipment" in warning for warning in network.warnings] == [True] * is_doubted


@pytest.mark.parametrize(
    ("header", "out", "kept", "columns", "names", "warning"),
    [
        ("in_service", "no", "yes", {}, ["k2"], "1 of them are out of service"),
        ("Active", "0", "1", {}, ["k2"], "1 of them are out of service"),
        ("out of service", "x", "", {"commodities.out_of_service": "out of service"}, ["k2"], None),
        ("in_service", "no", "yes", {"commodities.in_service": ""}, ["k1", "k2"], None),
        ("status", "retired", "ok", {}, ["k1", "k2"], '"commodities.in_service=status"'),
    ],
)
def test_commodities_out_of_service(save, header, out, kept, columns, names, warning):
    table = save("k.csv", f"source,sink,demand,{header}\n1,3,2,{out}\n1,2,5,{kept}\n")
    network = mfncli.load(save("net.json", LINE), commodities=table, columns=columns)
    assert [its.name for its in network.commodities] == names
    assert network.commodities[-1] == Commodity("k2", "1", "2", Decimal(5))
    assert [warning in its for its in network.warnings] == [True] * bool(warning)


def test_one_workbook_may_hold_the_edges_too(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "all.xlsx"
    for sheet, rows in (
        (book.active, [("from", "to"), (1, 2), (2, 3)]),
        (book.create_sheet(), [("source", "sink", "demand"), (1, 3, 2)]),
    ):
        for row in rows:
            sheet.append(row)
    book.save(path)
    assert mfncli.load(path, states=[0, 1], commodities=path).commodities == FROM_TABLE


@pytest.mark.parametrize(
    ("own", "warnings"),
    [
        ({"source": 1, "sink": 2}, 0),
        ({"terminals": "all"}, 0),
        ({"commodities": OWN}, 0),
        ({"nodes": {1: {"supply": 1}, 3: {"demand": 1}}}, 1),
    ],
)
def test_a_table_replaces_what_the_file_says(save, own, warnings):
    network = mfncli.load(save("net.json", {**LINE, **own}), commodities=save("k.csv", TABLE))
    assert (network.commodities, network.sources, network.terminals) == (FROM_TABLE, (), ())
    assert len(network.warnings) == warnings


def test_it_replaces_the_ends_of_dimacs(save):
    path, table = save("net.max", samples.DIMACS), save("k.csv", TABLE)
    network = mfncli.load(path, availability=1, commodities=table)
    assert (network.commodities, network.warnings) == (FROM_TABLE, ())


def test_flow_leaves_the_zones_that_are_sources(save):
    text = "<FIRST THRU NODE> 4\n<END OF METADATA>\n1 4 5 ;\n2 4 5 ;\n3 4 5 ;\n"
    table = save("k.csv", "source,sink,demand\n2,4,1\n3,4,1\n")
    network = mfncli.load(save("net.tntp", text), availability=1, commodities=table)
    assert [edge.states.capacities[-1] for edge in network.edges] == [0, 5, 5]
    assert "let other commodities pass through" in network.warnings[-1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["convert", "--source", 1], "--source: commodities have their own sources"),
        (["convert", "--all-terminals"], "can't go with terminals"),
        (["convert", "--nodes", "nodes.csv"], "can't go with the demand at node '3'"),
        (["convert", "--column", "commodities.demand=t"], "name it with --commodities"),
        (["convert", "--commodities", "k.csv", "-o", "k.csv"], "reads or writes that file"),
        (["pairs", "-d", 1], "this network has commodities"),
    ],
)
def test_no_flag_drops_them(save, run, arguments, message):
    save("nodes.csv", "node,demand\n3,1\n")
    save("k.csv", TABLE)
    assert message in run(*arguments, save("net.json", {**LINE, "commodities": OWN}), code=2).stderr


def test_a_fault_in_a_network_file_has_its_line(save):
    text = "edges: [[1, 2]]\nstates: [0, 1]\ncommodities:\n- {source: 1, sink: 1, demand: 1}\n"
    with pytest.raises(InputError, match=r"net\.yaml, line 4: commodity k1"):
        mfncli.load(save("net.yaml", text))


def test_suites(save):
    save("in/k.csv", TABLE)
    entries = [LINE, {**LINE, "commodities": OWN}]
    suite = {"defaults": {"commodities": "k.csv"}, "networks": entries}
    jsonschema.validate(json.loads(json.dumps(suite)), mfncli.schema("suite"))
    first, second = mfncli.load_suite(save("in/suite.json", suite)).entries
    assert (first.network.commodities, len(second.network.commodities)) == (FROM_TABLE, 2)


def test_they_are_written_and_read_back(save):
    network = Network(**LINE, commodities=OWN)
    jsonschema.validate(json.loads(mfncli.dumps(network, "json")), mfncli.schema("network"))
    graph = network.to_networkx()
    links = [{"source": u, "target": v, **its} for u, v, its in graph.edges(data=True)]
    for again in (
        mfncli.load(save("net.yaml", mfncli.dumps(network))),
        mfncli.load(save("net.json", mfncli.dumps(network, "json"))),
        mfncli.load(save("graph.json", {"graph": graph.graph, "links": links})),
        Network.from_networkx(graph),
    ):
        assert (again.commodities, again.warnings) == (network.commodities, ())
    with pytest.raises(InputError, match="can't go with a source"):
        Network.from_networkx(graph, source=1)


def test_another_programs_attribute_leaves_source_and_sink_alone():
    graph = nx.Graph([(1, 2), (2, 3)], commodities=OWN)
    network = Network.from_networkx(graph, states=[0, 1], source=1, sink=2)
    assert (network.commodities, network.sinks) == ((), ("2",))
    assert "'commodities' is ignored" in network.warnings[0]
    assert len(Network.from_networkx(graph, states=[0, 1]).commodities) == 2


def test_info_shows_them(save, run):
    risks = [{"name": "flood", "probability": 0.1, "hits": ["a1"]}]
    keys = {**LINE, "states": {3: 0.5, 6: 0.5}, "commodities": [{**OWN[1], "sink": 1}]}
    text = run("info", save("net.json", keys)).stdout
    assert "oil: 2 from 3 to 1, weight 1.5" in text
    assert "reductions" not in text
    found = mfncli.info(Network(**keys)).to_dict()
    assert (found["d_min"], found["d_max"], found["commodities"][0]["name"]) == (2, 4, "oil")
    assert mfncli.info(Network(**keys, risks=risks)).d_min == 0
