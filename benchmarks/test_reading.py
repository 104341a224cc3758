"""Reading large files."""

import networkx as nx
import openpyxl
import pytest

import mfncli
from measuring import measure, timed

HEADER = ("from", "to", "capacity", "availability")


def write(path, count):
    rows = [
        (i // 2 + 1, i // 2 + 2 + i % 2, 100 + 25 * (i % 7), (900 + i % 100) / 1000)
        for i in range(count)
    ]
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in [HEADER, *rows]))
    elif path.suffix == ".yaml":
        path.write_text(
            "edges:\n" + "".join(f"- {dict(zip(HEADER, row, strict=True))}\n" for row in rows)
        )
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
        graph = nx.Graph((u, v, {"capacity": c, "availability": a}) for u, v, c, a in rows)
        (nx.write_gml if path.suffix == ".gml" else nx.write_graphml)(graph, path)
    return path


@pytest.mark.parametrize("extension", ["csv", "yaml", "max", "graphml", "gml", "xlsx"])
def test_reading(benchmark, report, tmp_path, extension):
    small, large = (write(tmp_path / f"{n}.{extension}", n) for n in (10_000, 100_000))
    options = {"source": 1, "sink": 5000, "availability": 0.9}
    short, _ = timed(lambda: mfncli.load(small, **options))
    long, network = measure(benchmark, lambda: mfncli.load(large, **options), rounds=1)
    assert network.m == 100_000
    report(
        f"100,000 edges as {extension}, and against 10,000",
        f"{long:.1f} s, {long / short:.0f} times",
    )
