"""Networks to test on, and how to hold a result against the oracle."""

import itertools
import math

import pytest
from hypothesis import assume
from hypothesis import strategies as st
from scipy.stats import binom

from oracle import Oracle, exact, reliability, states_of

FIFTHS = [0.2] * 5
RARE = [0.0001, 0.001, 0.01, 0.9889]
BRIDGE_EDGES = [[1, 2], [1, 3], [2, 3], [2, 4], [3, 4]]
# The correct values for the paper's Figure 1 and Table 1, on which four other programs agree.
BRIDGE_R = [1, 0.99244725, 0.9604198125, 0.723128625, 0.401625]

# Between them these need cells of 8, 16, 32 and 64 bits.
CAPACITY_SETS = [
    [0, 1, 2, 3],
    [0, 1],
    [0, 0.1, 0.2, 0.3, 2.5],
    [0, 175, 400, 500],
    [0, 7, 130, 999],
    [0, 3, 70001, 1234567],
    [0, 1, 5000000001, 70000000003],
]
CHANCES = {
    1: [[1]],
    2: [[0.5, 0.5], [0.1, 0.9], [1e-7, 0.9999999]],
    3: [[0.2, 0.3, 0.5], [0.05, 0.15, 0.8], [0.25, 0, 0.75]],
}


@st.composite
def distributions(draw, capacities, most_states):
    if most_states >= 2 and draw(st.integers(0, 4)) == 0:
        part = {"capacity": draw(st.sampled_from([*capacities[1:], math.inf])), "availability": 0.9}
        return {**part, "units": 2} if most_states >= 3 and draw(st.booleans()) else part
    count = min(draw(st.sampled_from([2, 2, 3, 2, 1])), most_states, len(capacities))
    chosen = draw(st.permutations([*capacities, *[math.inf] * (count == 1)]))[:count]
    return {"states": dict(zip(chosen, draw(st.sampled_from(CHANCES[count])), strict=True))}


@st.composite
def descriptions(draw, most_vectors=200, most_nodes=6, most_edges=9):
    """Arguments for a Network, with every modelling feature and a bounded flow."""
    count = draw(st.integers(2, most_nodes))
    capacities = draw(st.sampled_from(CAPACITY_SETS))
    directions = draw(st.sampled_from([[False], [False, False, True], [True]]))
    pairs = list(itertools.combinations(range(count), 2))
    ends = draw(st.permutations(pairs))[: draw(st.integers(min(count, len(pairs)), most_edges))]
    anywhere = st.tuples(st.integers(0, count - 1), st.integers(0, count - 1))
    ends += draw(st.lists(anywhere, max_size=2))
    used = sorted({node for pair in ends for node in pair})
    room = most_vectors

    def component():
        nonlocal room
        part = draw(distributions(capacities, min(room, 3)))
        room //= len(states_of(part))
        return part

    limited = draw(st.lists(st.sampled_from(used), max_size=2, unique=True))
    nodes = {node: component() for node in sorted(limited)}
    stand_ins = draw(st.sampled_from([(), (), ("source",), ("sink",), ("source", "sink")]))
    some_nodes = st.lists(st.sampled_from(used), min_size=1, max_size=3)
    for node in draw(some_nodes) if "source" in stand_ins else ():
        nodes.setdefault(node, {}).setdefault("supply", []).append(component())
    for node in draw(some_nodes) if "sink" in stand_ins else ():
        nodes.setdefault(node, {})["demand"] = draw(st.sampled_from(capacities[1:]))
    edges = [
        {"from": u, "to": v, "directed": draw(st.sampled_from(directions)), **component()}
        for u, v in ends
    ]
    source, sink = [used[0]], [used[-1]]
    for node in used[1:-1]:
        draw(st.sampled_from([[], [], [], [], [], [], source, sink])).append(node)
    description = {"edges": edges, "nodes": nodes, "source": source, "sink": sink}
    description = {key: value for key, value in description.items() if key not in stand_ins}
    oracle = Oracle(description)
    assume(oracle.d_max() < math.inf)
    assume(
        "source" not in stand_ins
        or any(max(its) for its in oracle.states[len(edges) + len(limited) :])
    )
    return description


def tangle(rng, most_vectors):
    """A random network, dense in places, with chains, hanging parts and every kind of component."""
    count = rng.randint(4, 11)
    capacities = rng.choice(CAPACITY_SETS)
    one_way = rng.choice([0, 0, 0.2, 0.5])
    reach = rng.choice([2, 3, count])
    pairs = [(u, v) for u, v in itertools.combinations(range(count), 2) if v - u <= reach]
    ends = rng.sample(pairs, min(len(pairs), rng.randint(count, 2 * count + 2)))
    ends += [(0, 1), (count - 2, count - 1)]
    for _ in range(rng.choice([0, 0, 1, 2])):
        (u, v), (a, b) = ends.pop(rng.randrange(len(ends))), (f"a{len(ends)}", f"b{len(ends)}")
        ends += [(u, a), (u, b), (a, b), (a, v), (b, v)]
    rng.shuffle(ends)
    room = most_vectors

    def component():
        nonlocal room
        radix = min(rng.choice([1, 2, 2, 2, 3]), len(capacities), room)
        room //= radix
        chosen = rng.sample(capacities[radix == 1 :], radix)
        return {"states": dict(zip(chosen, rng.choice(CHANCES[radix][:2]), strict=True))}

    used = list(dict.fromkeys(node for pair in ends for node in pair))
    nodes = {node: component() for node in rng.sample(used, rng.choice([0, 0, 1, 3]))}
    edges = []
    for pair in ends:
        u, v = pair[:: -1 if rng.random() < 0.25 else 1]
        edges.append({"from": u, "to": v, "directed": rng.random() < one_way, **component()})
    more = [node for node in used if node not in (0, count - 1) and rng.random() < 0.05]
    return {
        "edges": edges,
        "nodes": nodes,
        "source": [0, *more[:1]],
        "sink": [count - 1, *more[1:]],
    }


def utility(rng, nodes=6, edges=8, plants=3, towns=3):
    """A small power or water network, whose components are nearly always up."""

    def component(sizes):
        size, down = rng.choice(sizes), rng.choice([0.1, 0.02, 0.003])
        if rng.random() < 0.2:
            return {"states": {0: down, size // 2: 0.05, size: round(0.95 - down, 3)}}
        return {"capacity": size, "unavailability": down}

    ends = [(rng.randrange(node), node) for node in range(1, nodes)]
    ends += [rng.sample(range(nodes), 2) for _ in range(edges - len(ends))]
    lines = [
        {"from": u, "to": v, "directed": rng.random() < 0.1, **component([70, 113, 175, 400])}
        for u, v in ends
    ]
    described = {node: {} for node in range(nodes)}
    for node in rng.choices(range(nodes), k=plants):
        described[node].setdefault("supply", []).append(component([76, 100, 155, 197]))
    for node in rng.sample(range(nodes), towns):
        described[node]["demand"] = rng.choice([35, 71, 80.5, 108])
    return {"edges": lines, "nodes": described}


def grid(rows, columns, states):
    """Corner to corner."""
    edges = [(i, i + 1) for i in range(1, rows * columns) if i % rows]
    edges += [(i, i + rows) for i in range(1, rows * (columns - 1) + 1)]
    return {"edges": sorted(edges), "states": states, "source": 1, "sink": rows * columns}


def priced_grid(rng, rows, columns, states, most=9):
    description = grid(rows, columns, states)
    description["edges"] = [
        {"from": u, "to": v, "cost": rng.randint(1, most), "lead_time": rng.randint(1, most)}
        for u, v in description["edges"]
    ]
    return description


def complete(nodes, states):
    edges = list(itertools.combinations(range(1, nodes + 1), 2))
    return {"edges": edges, "states": states, "source": 1, "sink": nodes}


def near(expected, digits=12):
    """Equal to this many significant digits, however small."""
    return pytest.approx(float(expected), rel=10.0**-digits, abs=0)


def assert_exact(result, distribution):
    assert result.status == "exact"
    assert result.stopped_by is None
    assert {float(flow) for flow in distribution} <= set(result.d)
    for level in result.levels:
        assert level["r"] == near(distribution[exact(level["d"])])
        assert level["R"] == near(reliability(distribution, level["d"]))
        assert level["Q"] == near(1 - reliability(distribution, level["d"]))
    assert result.expected_flow == near(sum(flow * p for flow, p in distribution.items()))


def assert_bounds_hold(result, truth):
    """`truth` is an exact result, which other tests hold against the oracle."""
    for known in truth.levels:
        level = result.level(known["d"])
        assert level["lower"] * (1 - 1e-11) <= known["R"] <= level["upper"] * (1 + 1e-11)
        assert level["Q_lower"] * (1 - 1e-11) <= known["Q"] <= level["Q_upper"] * (1 + 1e-11)


def assert_covers_as_claimed(missed, confidence):
    """Figures of one run miss together, so each is counted over the seeds on its own."""
    for counts in zip(*missed, strict=True):
        assert sum(counts) <= binom.ppf(0.9999, len(missed), 1 - confidence)


def bits(result):
    return {**result.to_dict(), "seconds": None}
