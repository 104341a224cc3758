"""Small networks under limits that bind, and examples with known answers."""

import itertools
import json
import math
from pathlib import Path

from oracle import Oracle, exact
from path_oracle import PathOracle

SWITCHES = ("budget", "max_length", "max_hops", "commodities", "whole_units")
COMBINATIONS = [
    {"deadline": deadline, "paths": paths, **dict(zip(SWITCHES, on, strict=True))}
    for deadline, paths in [(False, "any"), (True, "any"), (True, 1), (True, 2)]
    for on in itertools.product([False, True], repeat=len(SWITCHES))
    if deadline or any(on)
]
# How often each is drawn, where it isn't forced and fits with the rest.
FEATURES = {
    "directed": 0.5,
    "undirected": 0.7,
    "parallel": 0.4,
    "loops": 0.15,
    "zeros": 0.3,
    "decimals": 0.4,
    "infinite": 0.2,
    "limited_nodes": 0.3,
    "several_sources": 0.2,
    "several_sinks": 0.2,
    "supplies": 0.25,
    "demands": 0.25,
    "risks": 0.25,
    "weights": 0.5,
    "terminals": 0.2,
}
ENDS = ("several_sources", "several_sinks", "supplies", "demands")
FIELDS = {"budget": "cost", "deadline": "lead_time", "max_length": "length"}
CHANCES = {1: [[1]], 2: [[0.5, 0.5], [0.1, 0.9]], 3: [[0.2, 0.3, 0.5], [0.05, 0.15, 0.8]]}


def examples():
    """By name: `network`, `options`, the demand `d`, its `R`, `origin` and perhaps `published`."""
    stored = json.loads(Path(__file__).with_name("limit_examples.json").read_text())
    networks = stored["networks"]
    return {
        name: {**case, "network": networks[case["network"]]}
        for name, case in stored["cases"].items()
    }


def limited(rng, most_vectors=100, **force):
    """Arguments for a Network, and options for `solve` and PathOracle.

    `force` turns any key of COMBINATIONS or FEATURES on or off; `paths` is "any", 1 or 2.
    F is never 0 throughout. Of several drafts, the one in which most limits bind is kept.
    """
    on = features(rng, force)
    best, fewest, tries = None, math.inf, 0
    for turn in range(2000):
        description = draft(rng, most_vectors, on)
        options = description and limits_for(description, rng, on)
        idle = math.inf if options is None else idle_limits(description, options, rng, fewest)
        if idle < fewest:
            best, fewest = (description, options), idle
        tries += options is not None
        if best and (fewest == 0 or tries >= 12 or turn >= 150):
            return best
    raise ValueError(f"no network was found for {force}")


def features(rng, force):
    if unknown := force.keys() - COMBINATIONS[0].keys() - FEATURES.keys():
        raise TypeError(f"no such feature: {', '.join(sorted(unknown))}")

    def fits(on):
        return not (
            (on.get("commodities") and any(map(on.get, (*ENDS, "terminals"))))
            or (on.get("terminals") and any(map(on.get, ENDS)))
            or (on.get("weights") and not on.get("commodities"))
            or (on.get("directed") is False and on.get("undirected") is False)
        )

    limits = force.keys() - FEATURES.keys()
    choices = [{**c, **force} for c in COMBINATIONS if all(c[key] == force[key] for key in limits)]
    if not (choices := list(filter(fits, choices))):
        raise ValueError(f"these don't go together: {force}")
    on = rng.choice(choices)
    for name in rng.sample(list(FEATURES), len(FEATURES)):
        if name not in on:
            rounding = name == "decimals" and on["whole_units"]  # which needs something to round
            wish = rng.random() < (0.75 if rounding else FEATURES[name])
            on[name] = wish if fits({**on, name: wish}) else not wish
    return on


def draft(rng, most_vectors, on):
    """A network with the features that are on, or None if it came out unfit."""
    count = rng.choice([4, 4, 5, 5, 6])
    first, last, inner = 0, count - 1, list(range(1, count - 1))
    pairs = list(itertools.combinations(range(count), 2))
    size = rng.randint(count + 1, 9) - on["parallel"] - on["loops"]
    if rng.random() < 0.5:
        pairs.remove((first, last))
    ends = rng.sample(pairs, min(size, len(pairs)))
    if len({node for pair in ends for node in pair}) < count:
        return None
    ends += rng.sample(ends, on["parallel"]) + [(rng.randrange(count),) * 2] * on["loops"]
    rng.shuffle(ends)
    one_way = [on["directed"] and (not on["undirected"] or rng.random() < 0.4) for _ in ends]
    if on["directed"] and on["undirected"]:
        one_way[:2] = True, False
    back = 0.35 if on["terminals"] else 0.15
    edges = []
    for pair, directed in zip(ends, one_way, strict=True):
        u, v = pair[:: -1 if rng.random() < back else 1]
        edges.append({"from": u, "to": v, "directed": bool(directed)})
    for field in [field for limit, field in FIELDS.items() if on[limit] or rng.random() < 0.1]:
        values = [1, 1, 2, 3, 4]
        if on["decimals"]:
            values = rng.choice([[0.1, 0.1, 0.2, 0.3, 0.7], [0.5, 0.5, 1, 1.5, 2]])
        drawn = rng.choices(values, k=len(edges))
        if rng.random() < 0.5:  # short cuts are slow, long or dear, so that the limits disagree
            drawn.sort()
        by_span = sorted(edges, key=lambda edge: abs(edge["from"] - edge["to"]))
        for edge, value in zip(by_span, drawn, strict=True):
            edge[field] = value
        for edge in rng.sample(edges, rng.randint(1, 3)) if on["zeros"] else ():
            edge[field] = 0
            if rng.random() < 0.5:
                del edge[field]

    nodes, parts = {}, list(edges)
    description = {"edges": edges, "nodes": nodes}
    names = [f"edge a{i + 1}" for i in range(len(edges))]
    for node in rng.sample(range(count), rng.randint(1, 2)) if on["limited_nodes"] else ():
        parts.append(nodes.setdefault(node, {}))
    rng.shuffle(inner)
    if on["commodities"]:
        others = rng.choices(pairs, k=rng.choice([1, 1, 1, 1, 2, 0]))
        others = [pair[:: -1 if rng.random() < 0.25 else 1] for pair in others]
        demands = [1, 1, 2, 3] + [0.5, 1.5] * on["decimals"]
        description["commodities"] = commodities = [
            {"name": f"k{k + 1}", "source": u, "sink": v, "demand": rng.choice(demands)}
            for k, (u, v) in enumerate([(first, last), *others])
        ]
        for each in rng.sample(commodities, rng.randint(1, len(commodities)) * on["weights"]):
            each["weight"] = rng.choice([2, 2, 3] + [0.5, 1.5] * on["decimals"])
    elif on["terminals"]:
        description["terminals"] = rng.choice(
            [[first, last], *[[first, inner[0], last]] * 2, "all"]
        )
    else:
        sources = [first, inner[0]] if on["several_sources"] else [first]
        sinks = [last, inner[1]] if on["several_sinks"] else [last]
        if on["several_sources"] and on["supplies"] and on["demands"] and rng.random() < 0.5:
            sources[1] = sinks[-1]  # a path of no edges
        for node in sources + sources[: rng.random() < 0.4] if on["supplies"] else ():
            parts.append({})
            nodes.setdefault(node, {}).setdefault("supply", []).append(parts[-1])
            names.append(f"supply {node}/{len(nodes[node]['supply'])}")
        for node in sinks if on["demands"] else ():
            demand = rng.choice([2, 3, 4, 6] + [1.5, 2.5] * on["decimals"])
            nodes.setdefault(node, {})["demand"] = demand * (3 if on["deadline"] else 1)
        description |= {} if on["supplies"] else {"source": sources}
        description |= {} if on["demands"] else {"sink": sinks}

    room = most_vectors
    if on["risks"]:
        description["risks"] = [
            {
                "name": f"risk{i}",
                "probability": rng.choice([0.1, 0.5]),
                "hits": rng.sample([*names, f"node {rng.randrange(count)}"], rng.randint(1, 3)),
            }
            for i in range(rng.choice([1, 1, 2]))
        ]
        room //= 2 ** len(description["risks"])
    endless = rng.choice(parts) if on["infinite"] else None
    for part in rng.sample(parts, len(parts)):
        capacities = [1, 1.5, 2, 2.5, 3] if on["decimals"] else [1, 2, 3]
        if "from" not in part:  # several edges' flow passes through a node or a supply
            capacities = [capacity + 2 for capacity in capacities]
        radix = max(1, min(rng.choice([1, 2, 2, 2, 3]), room))
        room //= radix
        chosen = sorted(rng.sample(capacities, radix))
        if radix > 1 and rng.random() < 0.7:
            chosen[0] = 0
        if part is endless:
            chosen[-1] = math.inf
        part["states"] = dict(zip(chosen, rng.choice(CHANCES[radix]), strict=True))
    alone = [{"source": c["source"], "sink": c["sink"]} for c in description.get("commodities", ())]
    if on["infinite"] and any(Oracle(description | e).d_max() == math.inf for e in alone or [{}]):
        return None
    return description if room else None


def limits_for(description, rng, on):
    """Limits on or near the values of paths and routings, or None if the network is unfit."""
    oracle = PathOracle(description)
    groups = [
        [oracle.paths[p] for p in places if oracle.paths[p].commodity == k]
        for places in oracle.between.values()
        for k in range(len(oracle.shares))
    ]
    if not all(0 < len(group) <= 24 for group in groups):
        return None
    drawn = (limits_on_paths(groups, rng, on) for _ in range(10))
    if (options := next((each for each in drawn if each is not None), None)) is None:
        return None
    options |= {"whole_units": True} if on["whole_units"] else {}
    options |= {} if on["paths"] == "any" else {"paths": on["paths"]}
    oracle = PathOracle(description, **options)
    branching = on["paths"] != "any" or (on["whole_units"] and on["budget"])
    if branching and max(map(len, oracle.between.values())) > 12:  # too slow for the oracle
        return None
    if on["budget"]:
        options["budget"] = cost_of_a_routing(oracle, rng)
    if options.get("budget") == 0:
        return None
    return {name: plain(value) for name, value in options.items()}


def limits_on_paths(groups, rng, on):
    """None unless each group keeps a path, and max_hops and max_length each bar one alone."""
    paths = [path for group in groups for path in group]
    options, tests = {}, {}
    if on["max_hops"]:
        options["max_hops"] = hops = len(rng.choice(paths).edges)
        tests["max_hops"] = lambda path: len(path.edges) <= hops
    if on["max_length"]:
        below = rng.choice([0, 0, 0, exact(0.1) if on["decimals"] else 1])
        options["max_length"] = length = rng.choice(paths).length - below
        tests["max_length"] = lambda path: path.length <= length
    if on["deadline"]:
        spare = rng.choice([0, 0, 1, 1, 2, 3] + [exact(0.5), exact(1.5)] * on["decimals"])
        options["deadline"] = time = max(p.lead_time for p in rng.choices(paths, k=2)) + spare
        rounded = math.floor if on["whole_units"] else exact
        tests["deadline"] = lambda path: rounded(time - path.lead_time) > 0

    def barring(path):
        return {name for name, test in tests.items() if not test(path)}

    barred = [list(map(barring, group)) for group in groups]
    needed = all(any({name} in each for each in barred) for name in tests.keys() - {"deadline"})
    open_to_all = all(set() in each for each in barred)
    return options if needed and open_to_all and all(v > 0 for v in options.values()) else None


def cost_of_a_routing(oracle, rng):
    """Of a part of the largest flow, sent greedily on the cheapest paths."""
    most = oracle.d_max()
    shares = oracle.shares
    unit = math.lcm(*(share.denominator for share in shares))  # gives each a whole amount
    flow = max(1, math.floor(most * rng.choice([5, 7, 9, 10]) / 10 / unit)) * unit
    wanted = [flow * share for share in shares]
    if flow > most:
        wanted = [max(1, math.floor(most * share)) for share in shares]
    room = [max(states) for states in oracle.states]
    total = 0
    places = rng.choice(list(oracle.between.values()))
    for path in sorted((oracle.paths[p] for p in places), key=lambda path: path.cost):
        amount = min([wanted[path.commodity], *(room[i] / path.load for i in path.uses)])
        amount = exact(math.floor(2 * amount) / 2)  # so that the budget is a short decimal
        for i in path.uses:
            room[i] -= amount * path.load
        wanted[path.commodity] -= amount
        total += amount * path.cost
    return total


def plain(number):
    if isinstance(number, int | str):
        return number
    return int(number) if number.denominator == 1 else float(number)


def idle_limits(description, options, rng, enough):
    """How many limits change F at none of a few vectors; it counts no further than `enough`."""
    oracle = PathOracle(description, **options)
    if not oracle.d_max():
        return math.inf
    top = [max(states) for states in oracle.states]
    lower = [[rng.choice([*states, max(states)]) for states in oracle.states] for _ in range(6)]
    idle = int(all(oracle.flow(x) == oracle.flow(top) for x in lower))  # as bad as an idle limit
    for name in [name for name in options if name != "deadline"]:
        if idle < enough:
            freer = PathOracle(description, **{key: options[key] for key in options if key != name})
            idle += all(freer.flow(x) == oracle.flow(x) for x in [top, *lower])
    return idle
