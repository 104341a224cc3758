"""Reading large files, beside NetworkX's GraphML reader on the same graph."""

import json
import random
import tracemalloc

import networkx as nx
import openpyxl
import pytest

import mfncli
from measuring import measure, timed

HEADER = ("from", "to", "capacity", "availability")
SMALL, LARGE = 10_000, 100_000
TARGETS = {"csv": "0.34", "json": "0.34", "graphml": "1", "gml": "1", "xlsx": "1"}


def rows_of(count):
    """Nearly each edge has an availability of its own."""
    rng = random.Random(count)
    return [
        (i // 2 + 1, i // 2 + 2 + i % 2, rng.randrange(10, 2000), round(rng.uniform(0.9, 1), 7))
        for i in range(count)
    ]


def write(path, count):
    rows = rows_of(count)
    edges = [dict(zip(HEADER, row, strict=True)) for row in rows]
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in [HEADER, *rows]))
    elif path.suffix == ".json":
        path.write_text(json.dumps({"edges": edges}))
    elif path.suffix == ".yaml":
        path.write_text("edges:\n" + "".join(f"- {edge}\n" for edge in edges))
    elif path.suffix == ".max":
        path.write_text(
            f"p max {rows[-1][1]} {count}\n" + "".join(f"a {u} {v} {c}\n" for u, v, c, _ in rows)
        )
    elif path.suffix == ".xlsx":
        sheet = (book := openpyxl.Workbook(write_only=True)).create_sheet()
        for row in [HEADER, *rows]:
            sheet.append(row)
        book.save(path)
    else:
        graph = nx.Graph()
        graph.add_nodes_from(range(0 if path.suffix == ".gml" else 1, rows[-1][1] + 1))
        graph.add_edges_from((u, v, {"capacity": c, "availability": a}) for u, v, c, a in rows)
        (nx.write_gml if path.suffix == ".gml" else nx.write_graphml)(graph, path)
    return path


def load(path):
    return mfncli.load(path, source=1, sink=5000, availability=0.9)


def peak_memory(path):
    tracemalloc.start()
    try:
        load(path)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.fixture(scope="module")
def graphml(tmp_path_factory):
    return write(tmp_path_factory.mktemp("peer") / "large.graphml", LARGE)


@pytest.mark.parametrize("extension", ["csv", "json", "graphml", "gml", "xlsx", "yaml", "max"])
def test_reading(benchmark, report, tmp_path, graphml, extension):
    small, large = (write(tmp_path / f"{n}.{extension}", n) for n in (SMALL, LARGE))
    peer, _ = timed(lambda: nx.read_graphml(graphml).number_of_edges(), rounds=3)
    # Ten loads, so that both sizes meet as much of the machine's noise.
    short, _ = timed(lambda: [load(small).m for _ in range(10)], rounds=3)
    long, network = measure(benchmark, lambda: load(large), rounds=3)
    assert (network.m, network.edges[-1].states.capacities[-1]) == (LARGE, rows_of(LARGE)[-1][2])
    report(
        f"100,000 edges as {extension}, and as a share of NetworkX",
        f"{long:.2f} s, {long / peer:.2f}",
        TARGETS.get(extension, ""),
    )
    growth = 10 * long / short, peak_memory(large) / peak_memory(small)
    report("  its time and memory against 10,000", "{:.1f} and {:.1f} times".format(*growth), "12")
