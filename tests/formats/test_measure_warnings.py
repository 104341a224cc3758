"""Warnings of costs, lead times and lengths that are missing or don't count."""

import pickle

import networkx as nx
import pytest

from mfncli import Network
from mfncli.model.constraints import Constraints
from mfncli.model.measure_warnings import limit_warnings

EDGES = "name,from,to,p0,p1,cost,lead_time,length\nL1,1,2,.1,.9,1,1,1\nL2,2,3,.1,.9,{0},{0},{0}\n"
LIMITS = {"--budget=9": "cost", "--deadline=9": "lead time", "--max-length=9": "length"}


def with_columns(headers, cells):
    return f"from,to,p0,p1,{headers}\n1,2,.1,.9,{cells}\n"


@pytest.mark.parametrize("command", ["solve", "importance -d1", "study --vary=all=0.5:1:2"])
@pytest.mark.parametrize("blank", ["", "NA", "-"])
def test_an_edge_with_no_cost_is_free(save, run, command, blank):
    done = run(*command.split(), save("net.csv", EDGES.format(blank)), "--budget=1")
    assert done.stderr == "warning: 1 of 2 edges has no cost and counts as free: L2\n"


def test_only_the_limits_in_use_get_a_warning(save, run):
    path = save("net.csv", EDGES.format(""))
    assert not run("solve", path).stderr + run("solve", path, "--max-hops=2").stderr
    assert not run("solve", save("zero.csv", EDGES.format(0)), *LIMITS).stderr
    edges = [{"from": 1, "to": 2, "lead_time": 1, "cost": 1}, *[(2, 3)] * 7]
    assert limit_warnings(Network(edges, states=[0, 1]), Constraints(deadline=0)) == [
        "7 of 8 edges have no lead time and count as 0: a2, a3, a4, a5, a6 and 2 more"
    ]


@pytest.mark.parametrize(
    ("flag", "fields", "cells"),
    [("--nodes", "supply", "1"), ("--supplies", "capacity,availability", "1,1")],
)
def test_a_table_of_nodes_or_supplies_has_none(save, run, flag, fields, cells):
    table = save("n.csv", f"node,{fields},Fuel cost,Lead time (h),length\n1,{cells},$5,4,2\n")
    command = "solve", save("net.csv", EDGES.format(1)), flag, table, "--sink=3"
    assert not run(*command).stderr
    for limit, what in LIMITS.items():
        (warning,) = run(*command, limit).stderr.splitlines()
        assert warning.startswith("warning: n.csv: '")
        assert f"only edges have a {what}; put it on an edge in series" in warning


def test_the_nodes_of_a_graph_have_none():
    graph = nx.Graph([(1, 2, {"cost": 1})])
    graph.nodes[2].update(price=3.5, cost=0, discharge=2)
    network = pickle.loads(pickle.dumps(Network.from_networkx(graph, states=[0, 1])))
    (warning,) = limit_warnings(network, Constraints(budget=1))
    assert warning.startswith("the nodes' 'price' is ignored")


@pytest.mark.parametrize(
    ("headers", "cells", "options", "ignored"),
    [
        ("cost,toll,fixed_cost", "1,2,3", ["--budget=5"], ["toll", "fixed_cost"]),
        ("cost,toll,cost centre,delay,weight", "1,0,AB12,4,4", ["--budget=5"], []),
        ("cost,toll", "1,2", [], []),
        ("cost,toll", "1,2", ["--budget=5", "--column=cost=toll"], []),
        ("lead_time,delay,transit cost,time", "1,2,3,2020-01-01", ["--deadline=5"], ["delay"]),
    ],
)
def test_a_second_column(save, run, headers, cells, options, ignored):
    warnings = run("solve", save("net.csv", with_columns(headers, cells)), *options).stderr
    assert [line.split("'")[1] for line in warnings.splitlines()] == ignored


def test_convert_says_what_it_leaves_out(save, run):
    path = save("net.csv", with_columns("Unit Cost,Transit Time,Distance,owner", "1,2,3,4"))
    assert [
        line.partition("--column ")[2] for line in run("convert", path).stderr.splitlines()
    ] == [
        '"cost=Unit Cost"',
        '"lead_time=Transit Time"',
        '"length=Distance"',
    ]
    columns = "cost=Unit Cost", "lead_time=Transit Time", "length="
    done = run("convert", path, *(f"--column={column}" for column in columns))
    assert ("cost: 1, lead_time: 2}" in done.stdout, done.stderr) == (True, "")
