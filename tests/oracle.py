"""Brute force in exact fractions, straight from a network's description. It uses no mfncli code."""

import itertools
import math
from collections import Counter
from decimal import Context, Decimal, localcontext
from fractions import Fraction


def exact(value):
    if value in (math.inf, "inf", ".inf"):
        return math.inf
    fraction = Fraction(str(value))
    return fraction.numerator if fraction.denominator == 1 else fraction  # integers are quicker


def states_of(part, default=None):
    """{capacity: probability} for an edge or a node, by rising capacity."""
    if "capacity" in part:
        up = exact(part.get("availability", 1)) - exact(part.get("unavailability", 0))
        pairs = [(0, 1 - up), (part["capacity"], up)]
    else:
        table = part.get("states", default)
        pairs = table.items() if isinstance(table, dict) else enumerate(table)
    unit = [(exact(capacity), exact(chance)) for capacity, chance in pairs if exact(chance)]
    total = Counter()
    for units in itertools.product(unit, repeat=part.get("units", 1)):
        total[sum(capacity for capacity, _ in units)] += math.prod(chance for _, chance in units)
    return dict(sorted(total.items()))


def aged(description, time):
    """With each lifetime worked into the states of a unit, to 50 digits."""

    def part_at(part, default=None):
        if not isinstance(part, dict) or "lifetime" not in part:
            return part
        given = time, part["lifetime"]["scale"], part["lifetime"].get("shape", 1)
        t, scale, shape = (Decimal(str(number)) for number in given)
        with localcontext(Context(prec=50)):
            lasting = Fraction((-((t / scale) ** shape)).exp())
        new = states_of({**part, "units": 1}, default)
        states = {capacity: chance * lasting for capacity, chance in new.items() if capacity}
        states[0] = 1 - sum(states.values())
        gone = ("capacity", "availability", "unavailability", "lifetime")
        return {**{key: part[key] for key in part if key not in gone}, "states": states}

    nodes = {name: dict(part_at(node)) for name, node in description.get("nodes", {}).items()}
    for node in nodes.values():
        if "supply" in node:
            node["supply"] = list(map(part_at, node["supply"]))
    edges = [part_at(edge, description.get("states")) for edge in description["edges"]]
    return {**description, "edges": edges, "nodes": nodes}


class Oracle:
    def __init__(self, description):
        edges = [
            edge if isinstance(edge, dict) else {"from": edge[0], "to": edge[1]}
            for edge in description["edges"]
        ]
        described = description.get("nodes", {})
        limited = {n: part for n, part in described.items() if part.keys() & {"states", "capacity"}}
        risks = description.get("risks", ())
        ends = [edge[end] for edge in edges for end in ("from", "to")]
        for node in dict.fromkeys([*described, *ends]):
            if any(f"node {node}" in risk["hits"] for risk in risks):
                limited.setdefault(node, {"capacity": math.inf})
        supplies = [(n, each) for n, part in described.items() for each in part.get("supply", ())]
        demands = {n: exact(part["demand"]) for n, part in described.items() if "demand" in part}
        self.states = [states_of(edge, description.get("states")) for edge in edges]
        self.states += [states_of(part) for part in limited.values()]
        self.states += [states_of(part) for _, part in supplies]
        names = [f"edge a{i + 1}" for i in range(len(edges))] + [f"node {n}" for n in limited]
        names += [
            f"supply {n}/{i + 1}"
            for n, part in described.items()
            for i in range(len(part.get("supply", ())))
        ]
        self.hits = [[names.index(name) for name in risk["hits"]] for risk in risks]
        for risk in risks:  # 0 where it happens
            self.states.append(
                states_of({"capacity": math.inf, "unavailability": risk["probability"]})
            )

        self.arcs = []  # for each component
        for edge in edges:
            ends = [(edge["from"], edge["to"]), (edge["to"], edge["from"])]
            one_way = edge.get("directed", description.get("directed", False))
            self.arcs.append([(("out", u), ("in", v)) for u, v in ends[: 1 if one_way else 2]])
        self.arcs += [[(("in", node), ("out", node))] for node in limited]
        self.arcs += [[("S", ("in", node))] for node, _ in supplies]

        sources, sinks = (
            given if isinstance(given, list) else [given]
            for given in (description.get("source", []), description.get("sink", []))
        )
        nodes = {edge[end] for edge in edges for end in ("from", "to")} | {
            *sources,
            *sinks,
            *described,
        }
        terminals = description.get("terminals", ())
        pairs = itertools.permutations(nodes if terminals == "all" else terminals, 2)
        self.pairs = [(("in", a), ("out", b)) for a, b in pairs] or [("S", "T")]
        fixed = [(("in", node), ("out", node)) for node in nodes - set(limited)]
        fixed += [("S", ("in", node)) for node in sources]
        fixed += [(("out", node), "T") for node in sinks]
        self.fixed_arcs = [(arc, math.inf) for arc in fixed]
        self.fixed_arcs += [((("out", node), "T"), demand) for node, demand in demands.items()]

    def flow(self, vector):
        vector, events = list(vector[: len(self.arcs)]), vector[len(self.arcs) :]
        for hits, capacity in zip(self.hits, events, strict=True):
            for hit in () if capacity else hits:
                vector[hit] = 0
        return min(self.flow_between(source, sink, vector) for source, sink in self.pairs)

    def flow_between(self, source, sink, vector):
        room = {source: Counter()}
        arcs = [(arc, c) for own, c in zip(self.arcs, vector, strict=True) for arc in own]
        for (u, v), capacity in arcs + self.fixed_arcs:
            room.setdefault(u, Counter())[v] += capacity
            room.setdefault(v, Counter())
        total = 0
        while True:
            paths, queue = {source: []}, [source]
            for u in queue:
                for v, left in room[u].items():
                    if left > 0 and v not in paths:
                        paths[v] = [*paths[u], (u, v)]
                        queue.append(v)
            if sink not in paths:
                return total
            amount = min(room[u][v] for u, v in paths[sink])
            if amount == math.inf:
                return amount
            for u, v in paths[sink]:
                room[u][v] -= amount
                room[v][u] += amount
            total += amount

    def d_max(self):
        return self.flow([max(states) for states in self.states])

    def vectors(self):
        """(X, Pr(X), F(X)) for every vector, the first coordinate changing fastest."""
        for backwards in itertools.product(*self.states[::-1]):
            x = backwards[::-1]
            chance = math.prod(states[c] for states, c in zip(self.states, x, strict=True))
            yield x, chance, self.flow(x)

    def neighbourhoods(self):
        """(X, F(X), F one step down in each coordinate, F one step up) for every vector."""
        radices = [range(len(states)) for states in self.states]
        digits = (backwards[::-1] for backwards in itertools.product(*radices[::-1]))
        found = dict(zip(digits, self.vectors(), strict=True))
        for at, (x, _, flow) in found.items():
            steps = (
                [(*at[:i], at[i] + step, *at[i + 1 :]) for i in range(len(at))] for step in (-1, 1)
            )
            yield (
                x,
                flow,
                *([found[other][2] for other in side if other in found] for side in steps),
            )

    def distribution(self):
        chances = Counter()
        for _, chance, flow in self.vectors():
            chances[flow] += chance
        return chances


def reliability(distribution, demand):
    return sum(chance for flow, chance in distribution.items() if flow >= exact(demand))


def shortfalls(description, share=1):
    """Pr(F < D) and the mean of D - F, with every demand times `share`."""
    nodes = {
        node: {**part, "demand": exact(part["demand"]) * share} if "demand" in part else part
        for node, part in description["nodes"].items()
    }
    total = sum(part.get("demand", 0) for part in nodes.values())
    distribution = Oracle({**description, "nodes": nodes}).distribution()
    short = [(total - flow, chance) for flow, chance in distribution.items() if flow < total]
    return sum(chance for _, chance in short), sum(lack * chance for lack, chance in short)
