"""Budgets, deadlines and commodities on grids. Boxes are the sweep's baseline."""

import pytest

import mfncli
from cases import grid
from measuring import measure, timed

THREE, FIVE = [0.05, 0.15, 0.8], [0.05, 0.1, 0.15, 0.3, 0.4]
# Rows, columns and states, and a digit for each edge's cost.
GRIDS = {
    "grid3x4": (3, 4, FIVE, "95182784247582314"),
    "grid4x4": (4, 4, FIVE, "951882742542781334963717"),
    "grid5x5": (5, 5, THREE, "9518822745427384139673712356155865361771"),
    "grid6x6": (6, 6, THREE, "951882274452738416339771231556658531677114465662216696552532"),
    "grid3x20": (
        *(3, 20, THREE),
        "9518278424758234163973713526156538516771416462516266965253521986361332373736885337"
        "265691665516968",
    ),
    "grid8x8": (
        *(8, 8, THREE),
        "9518822744758234163391737526156538657117416462516626659253521986133623373736885736"
        "352691665516699866863636579591",
    ),
}
# The budget, the demand, and R as a separate, plain sweep gives it.
TIGHT = {
    "grid3x4": (125, 5, 0.5142494601977701),
    "grid4x4": (136, 5, 0.4820105074815375),
    "grid5x5": (109, 3, 0.7402657681653251),
    "grid6x6": (78, 2, 0.9370643392382607),
    "grid3x20": (182, 2, 0.6466030902558434),
    "grid8x8": (60, 1, 0.9943971256506214),
}
LOOSE = {"grid4x4": (158, 5), "grid5x5": (126, 3), "grid6x6": (90, 2), "grid3x20": (198, 2)}


def priced(name):
    rows, columns, states, costs = GRIDS[name]
    description = grid(rows, columns, states)
    pairs = zip(description["edges"], costs, strict=True)
    description["edges"] = [{"from": u, "to": v, "cost": int(cost)} for (u, v), cost in pairs]
    return mfncli.Network(**description)


def width(result):
    (level,) = result.levels
    if result.status == "estimated":
        return level["ci_high"] - level["ci_low"]
    return level["upper"] - level["lower"]


def assert_agrees_with_samples(result, network, **options):
    sampling = {"method": "sample", "samples": 100_000, "seed": 1, "confidence": 0.99999}
    (sampled,) = mfncli.solve(network, **sampling, **options).levels
    assert result.lower[0] <= sampled["ci_high"]
    assert sampled["ci_low"] <= result.upper[0]


@pytest.mark.parametrize("name", TIGHT)
def test_tight_budgets(benchmark, report, name):
    network, (budget, demand, expected) = priced(name), TIGHT[name]
    asked = {"budget": budget, "demand": demand}
    seconds, found = measure(benchmark, lambda: mfncli.solve(network, **asked), rounds=5)
    assert (found.status, found.R[0]) == ("exact", pytest.approx(expected, abs=1e-12))
    report(f"{name}, budget {budget}, d = {demand}", f"{seconds:.3f} s")
    took, boxes = timed(lambda: mfncli.solve(network, method="boxes", time_limit=10, **asked))
    assert boxes.lower[0] - 1e-12 <= expected <= boxes.upper[0] + 1e-12
    report("  by boxes", f"{took:.1f} s, within {width(boxes):.0e}")


@pytest.mark.parametrize("name", LOOSE)
def test_loose_budgets(benchmark, report, name):
    network, (budget, demand) = priced(name), LOOSE[name]
    asked = {"budget": budget, "demand": demand}
    seconds, found = measure(benchmark, lambda: mfncli.solve(network, time_limit=30, **asked), 1)
    assert_agrees_with_samples(found, network, **asked)
    figure = f"{seconds:.1f} s, within {width(found):.0e}"
    report(f"{name}, budget {budget}, d = {demand}", figure, "30 s, within 2e-3")


@pytest.mark.parametrize("whole_units", [False, True])
@pytest.mark.parametrize("side", [3, 5, 8])
def test_commodities(benchmark, report, side, whole_units):
    """Two of them, across the two diagonals."""
    corners = [(1, side * side), (side, side * side - side + 1)]
    goods = [{"source": source, "sink": sink, "demand": 2} for source, sink in corners]
    network = mfncli.Network(grid(side, side, THREE)["edges"], states=THREE, commodities=goods)
    asked = {"whole_units": whole_units}
    seconds, found = measure(benchmark, lambda: mfncli.solve(network, time_limit=10, **asked), 1)
    assert_agrees_with_samples(found, network, **asked)
    what = f"two commodities on a {side}x{side} grid{', in whole units' * whole_units}"
    report(what, f"{seconds:.2f} s, within {width(found):.0e}")
