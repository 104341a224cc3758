"""Brute force under limits and commodities: list every path, then share the flow out exactly."""

import itertools
import math
from fractions import Fraction
from typing import NamedTuple

from oracle import Oracle, exact


class Path(NamedTuple):
    commodity: int
    uses: frozenset  # its edges, limited nodes and supply, by their places in a vector
    edges: frozenset
    end: tuple  # its last arc and the demand there
    cost: Fraction
    lead_time: Fraction
    length: Fraction
    gain: Fraction  # what a rate of 1 delivers
    load: Fraction  # the capacity that it takes to deliver 1


class PathOracle(Oracle):
    def __init__(
        self,
        description,
        budget=None,
        deadline=None,
        paths="any",
        max_length=None,
        max_hops=None,
        whole_units=False,
    ):
        super().__init__(description)
        assert paths == "any" or (paths in (1, 2) and deadline is not None)
        self.budget = math.inf if budget is None else exact(budget)
        self.most_paths = paths
        self.whole = whole_units and (deadline is None or budget is not None)
        self.known = {}
        commodities = description.get("commodities", ())
        demands = [exact(each["demand"]) for each in commodities] or [1]
        self.shares = [Fraction(demand, sum(demands)) for demand in demands]
        weights = [exact(each.get("weight", 1)) for each in commodities] or [1]
        ends = [(("in", each["source"]), ("out", each["sink"])) for each in commodities]
        prices = [
            [exact(edge[key]) if key in edge else 0 for key in ("cost", "lead_time", "length")]
            for edge in description["edges"]
        ]
        leaving = {}
        steps = [(arc, i, math.inf) for i, own in enumerate(self.arcs) for arc in own]
        for arc, i, demand in steps + [(arc, None, demand) for arc, demand in self.fixed_arcs]:
            leaving.setdefault(arc[0], []).append((arc, i, demand))

        def walks(seen, sink, uses):
            for arc, i, demand in leaving.get(seen[-1], ()):
                if arc[1] == sink:
                    yield frozenset({*uses, i} - {None}), (arc, demand)
                elif arc[1] not in seen:
                    yield from walks([*seen, arc[1]], sink, [*uses, i])

        def allowed(k, source, sink):
            for uses, end in walks([source], sink, []):
                edges = frozenset(i for i in uses if i < len(prices))
                cost, lead_time, length = (sum(prices[i][j] for i in edges) for j in range(3))
                gain = 1 if deadline is None else exact(deadline) - lead_time
                gain = math.floor(gain) if whole_units else gain
                short = max_length is None or length <= exact(max_length)
                if gain > 0 and short and (max_hops is None or len(edges) <= max_hops):
                    load = Fraction(weights[k], gain)
                    yield Path(k, uses, edges, end, cost, lead_time, length, gain, load)

        self.paths, self.between = [], {}  # the latter holds places in the former
        for pair in self.pairs:
            found = [path for k, own in enumerate(ends or [pair]) for path in allowed(k, *own)]
            self.between[pair] = range(len(self.paths), len(self.paths) + len(found))
            self.paths += found

    def flow_between(self, source, sink, vector):
        down = {i for i, capacity in enumerate(vector) if not capacity}
        up = [p for p in self.between[source, sink] if down.isdisjoint(self.paths[p].uses)]
        return self.best_choice(up, vector, 0, 0)

    def best_choice(self, chosen, vector, k, best):
        """The larger of `best` and F, where commodities from k on have yet to pick their paths."""
        bound = self.most_on(chosen, vector)
        if self.most_paths == "any" or k == len(self.shares):
            return max(best, bound)
        own = [p for p in chosen if self.paths[p].commodity == k]
        pairs = [
            (p, q)
            for p, q in itertools.combinations(own if self.most_paths == 2 else (), 2)
            if self.paths[p].edges.isdisjoint(self.paths[q].edges)
        ]
        for choice in pairs + [(p,) for p in own if not any(p in pair for pair in pairs)]:
            if best < bound:
                fewer = [p for p in chosen if p in choice or p not in own]
                best = self.best_choice(fewer, vector, k + 1, best)
        return best

    def most_on(self, chosen, vector):
        """F where all the chosen paths may be used. The unknowns are what each delivers."""
        paths = [self.paths[p] for p in chosen]
        used = sorted({i for path in paths for i in path.uses})
        key = (*chosen, None, *(vector[i] for i in used))
        if key not in self.known:
            rows = [[path.load if i in path.uses else 0 for path in paths] for i in used]
            rows = [[*row, vector[i]] for row, i in zip(rows, used, strict=True)]
            for end in dict.fromkeys(path.end for path in paths):
                rows.append([*(int(path.end == end) for path in paths), end[1]])
            rows.append([*(path.cost for path in paths), self.budget])
            rows = [in_integers(row) for row in rows if row[-1] != math.inf]
            groups = [[int(path.commodity == k) for path in paths] for k in range(len(self.shares))]
            most = most_in_whole_units if self.whole else most_divisible
            self.known[key] = most(rows, groups, self.shares)[0]
        return self.known[key]


def in_integers(row):
    scale = math.lcm(*(number.denominator for number in row))
    return [number.numerator * (scale // number.denominator) for number in row]


def dot(row, amounts):
    return sum(a * y for a, y in zip(row, amounts, strict=False))


def most_divisible(rows, groups, shares, low=()):
    """The largest t, and a y >= low with row . y <= row[-1] and group . y >= t share for each.

    This is the simplex method with Bland's rule, on integers over one common denominator.
    It starts from y = low, and gives t = 0 if that breaks a row, as any larger y would.
    """
    count = len(groups[0])
    table = [[*row[:-1], 0, row[-1] - dot(row, low)] for row in rows]
    if any(row[-1] < 0 for row in table):
        return 0, None
    for group, share in zip(groups, shares, strict=True):
        table.append(in_integers([*(-a for a in group), share, dot(group, low)]))
    table.append([0] * count + [-1, 0])
    outside, basis, under = list(range(count + 1)), list(range(count + 1, count + len(table))), 1
    while rising := [j for j in range(count + 1) if table[-1][j] < 0]:
        j = min(rising, key=outside.__getitem__)
        blocking = [i for i in range(len(basis)) if table[i][j] > 0]
        if not blocking:
            return math.inf, None
        scale = math.prod(table[i][j] for i in blocking)
        i = min(blocking, key=lambda i: (table[i][-1] * scale // table[i][j], basis[i]))
        lead, pivot = table[i], table[i][j]
        for r, row in enumerate(table):
            if r != i:
                a = row[j]
                table[r] = [(x * pivot - a * y) // under for x, y in zip(row, lead, strict=True)]
                table[r][j] = -a
        lead[j], under, outside[j], basis[i] = under, pivot, basis[i], outside[j]
    amounts = list(low) or [0] * count
    for p, row in zip(basis, table, strict=False):
        if p < count:
            amounts[p] += Fraction(row[-1], under)
    return Fraction(table[-1][-1], under), amounts


def most_in_whole_units(rows, groups, shares):
    """The same for whole y, by branch and bound."""
    best, found, count = 0, None, len(groups[0])
    rows = [[a // (math.gcd(*row[:-1]) or 1) for a in row] for row in rows]  # 2y <= 5 is y <= 2
    branches = [(rows, [0] * count)]
    while branches:
        rows, low = branches.pop()
        needs = [math.floor(best * share) + 1 for share in shares]  # to do better than `best`
        reach, amounts = most_divisible(rows, groups, needs, low)
        if reach == math.inf:
            return reach, None
        if reach < 1:
            continue
        floors = list(map(math.floor, amounts))
        gets = [dot(group, floors) for group in groups]
        if short := [g for g, got, need in zip(groups, gets, needs, strict=True) if got < need]:
            p = next(p for p in range(count) if short[0][p] and floors[p] < amounts[p])
            branches.append(([*rows, [*(int(q == p) for q in range(count)), floors[p]]], low))
            branches.append((rows, [*low[:p], floors[p] + 1, *low[p + 1 :]]))
        else:
            best, found = min(got / share for got, share in zip(gets, shares, strict=True)), floors
            branches.append((rows, low))
    return best, found
