"""Power, water and road networks, each within ten seconds and 2 GB.

The files in the folder that MFNCLI_BENCHMARK_NETWORKS names are timed too.
"""

import json
import os
import random
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

import mfncli
from cases import grid
from measuring import HERE, measure, run_measuring_memory, timed

RTS79 = HERE.parent / "docs" / "rts79"
FOLDER = os.environ.get("MFNCLI_BENCHMARK_NETWORKS")
LIMITS = "--time-limit=10", "--memory-limit=2G", "--format=json"


def rts79(rating=1):
    tables = {"nodes": RTS79 / "buses.csv", "supplies": RTS79 / "units.csv"}
    network = mfncli.load(RTS79 / "rts79.csv", columns={"nodes.demand": "peak_mw"}, **tables)

    def states(part, factor=1):
        pairs = zip(part.states.capacities, part.states.probabilities, strict=True)
        return {"states": {str(size * Decimal(str(factor))): chance for size, chance in pairs}}

    nodes = {name: {"demand": str(demand)} for name, demand in network.demands.items()}
    for supply in network.supplies:
        nodes.setdefault(supply.node, {}).setdefault("supply", []).append(states(supply))
    edges = [{"from": e.tail, "to": e.head, **states(e, rating)} for e in network.edges]
    return {"edges": edges, "nodes": nodes}


def town():
    """Made up: 3,000 pipes in loops and branches, with a demand at each junction."""
    rng = random.Random(0)
    pipes = [
        {"from": u, "to": v, "capacity": rng.choice([48.6, 74.2, 106, 295]), "repair_hours": 24}
        | {"failures_per_km_year": 0.3, "length": round(rng.uniform(0.02, 0.5), 3)}
        for u, v in grid(45, 45, None)["edges"]
        if v - u == 1 or rng.random() < 0.5
    ]
    nodes = {node: {"demand": round(rng.uniform(0.05, 0.5), 2)} for node in range(1, 2026)}
    for node in (150, 900, 1100, 1800):
        nodes[node]["supply"] = {"capacity": 65, "unavailability": 0.02, "units": 3}
    return {"edges": pipes, "nodes": nodes}


MADE = {"rts79": rts79, "rts79, ratings at 60%": lambda: rts79(0.6), "a made-up town": town}
OWN = {path.stem: path for path in sorted(Path(FOLDER).glob("*.json"))} if FOLDER else {}


@pytest.fixture(scope="module")
def year():
    printed = subprocess.check_output([sys.executable, RTS79 / "load.py"], text=True)
    return list(map(float, printed.split()[1:]))


def widest(levels, low, high):
    return max(level[high] - level[low] for level in levels)


@pytest.mark.parametrize("name", {**MADE, **OWN})
def test_ranges(benchmark, report, tmp_path, name):
    path = OWN.get(name) or tmp_path / "network.json"
    if name not in OWN:
        path.write_text(json.dumps(MADE[name]()))
    seconds, (output, peak) = measure(
        benchmark, lambda: run_measuring_memory("solve", path, *LIMITS), rounds=1
    )
    found = json.loads(output)
    check = mfncli.solve(mfncli.load(path), method="sample", samples=20_000, confidence=1 - 1e-9)
    for level in found["levels"][:: len(found["levels"]) // 50 + 1]:
        other = check.level(level["d"])
        assert level["lower"] - 1e-12 <= other["ci_high"]
        assert other["ci_low"] <= level["upper"] + 1e-12
    bounds = widest(found["levels"], "Q_lower", "Q_upper")
    report(f"{name}, {found['status']}: certain bounds", f"{bounds:.1e}")
    if found["status"] == "estimated":
        report("  its widest 99% interval", f"{widest(found['levels'], 'ci_low', 'ci_high'):.1e}")
    report("  the whole process", f"{seconds:.1f} s, {peak:.0f} MB", "11 s, 2 GB")


@pytest.mark.parametrize(("rating", "lole"), [(1, 10.508), (0.6, 19.001)])
def test_a_year(benchmark, report, year, rating, lole):
    network = mfncli.Network(**rts79(rating))
    seconds, found = measure(benchmark, lambda: mfncli.adequacy(network, year, time_limit=20), 1)
    assert found.lole == pytest.approx(lole, rel=0.015)
    figures = found.to_dict()
    spread = max(
        (figures[f"{key}_high"] - figures[f"{key}_low"]) / figures[key]
        for key in ("lolp", "shortfall", "lole", "eens")
    )
    what = f"a year of rts79, ratings at {rating:.0%}: widest range"
    report(what, f"{spread:.2%} ({seconds:.1f} s)", "1%")


def test_a_year_without_lines(benchmark, report, year):
    peer = pytest.importorskip("gen_adequacy")
    units = [unit for node in rts79()["nodes"].values() for unit in node.get("supply", ())]

    def ours():
        network = mfncli.Network([], nodes={"all": {"demand": 2850, "supply": units}})
        return mfncli.adequacy(network, year)

    def theirs():
        system = peer.ieee_rts()
        return system.lole(), system.epns()

    rival, (lole, _) = timed(theirs, rounds=20)
    seconds, found = measure(benchmark, ours, rounds=20)
    assert (found.status, found.lole) == ("exact", pytest.approx(lole, rel=1e-3))
    figure = f"{rival / seconds:.1f} times ({1000 * seconds:.1f} ms)"
    report("a year of rts79 without lines, against gen-adequacy", figure, "1")
