"""Routings in whole units, where the linear program's is not one.

The paths that the linear program has tried most often suffice. To rule a level out takes them all.
Under a deadline they are listed, since a path's load depends on all of it. Otherwise the variables
are arcs between *places*: a node, with the length and the hops that it took to get there.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from mfncli.engine.rules.programs.graph import START, Path, Span
from mfncli.engine.rules.programs.integers import find_counts, whole_row
from mfncli.engine.rules.programs.program import Program, Rates
from mfncli.model import limits

_UnitColumn = Mapping[int, Fraction | int]  # for one whole unit


class _Place(NamedTuple):
    commodity: int
    node: int
    span: Span = START  # all places at the sink are one, and have this


_Arcs = dict[tuple[_Place, int], _Place]  # from a place by a component


def route_whole(program: Program, divisible: Rates, tried: Iterable[Path]) -> Rates | None:
    if found := route_whole_on(program, divisible, filter(program.can_carry, tried)):
        return found
    if program.terms.deadline is None and (arcs := _find_arcs(program)) is not None:
        return _route_on_arcs(program, divisible, arcs)
    return route_whole_on(program, divisible, program.list_paths())


def route_whole_on(program: Program, divisible: Rates, others: Iterable[Path]) -> Rates | None:
    """On the paths of a divisible routing, and some others."""
    whole = program.terms.whole
    units = {path: rate * path.gain / whole for path, rate in divisible.items()}
    if all(count.denominator == 1 for count in units.values()):
        return divisible
    near = dict.fromkeys(others, 0) | {path: int(count) for path, count in units.items()}
    columns = [_unit_column(program, path) for path in near]
    costs = [len(path.components) for path in near]
    counts = _find_counts(program, columns, costs, list(near.values()))
    return None if counts is None else _rates(program, zip(near, counts, strict=True))


def _rates(program: Program, counts: Iterable[tuple[Path, int]]) -> Rates:
    rates: dict[Path, Fraction] = {}
    for path, count in counts:
        if count:
            rates[path] = rates.get(path, 0) + Fraction(count * program.terms.whole, path.gain)
    return rates


def _unit_column(program: Program, path: Path) -> dict[int, Fraction | int]:
    whole = program.terms.whole
    rate = Fraction(whole, path.gain) if whole % path.gain else whole // path.gain
    return {row: n * rate for row, n in program.column(path).items()}


def _find_counts(
    program: Program, columns: Sequence[_UnitColumn], costs: list[int], near: list[int]
) -> list[int] | None:
    """Rows that the program doesn't know have a limit of 0."""
    needs = {row: -int(n) for row, n in enumerate(program.needs, program.rows.first_demand)}
    by_row: dict[int, dict[int, Fraction | int]] = {row: {} for row in needs}
    for j, column in enumerate(columns):
        for row, n in column.items():
            by_row.setdefault(row, {})[j] = n
    tops = program.limits | needs
    rows = [whole_row(coefficients, tops.get(row, 0)) for row, coefficients in by_row.items()]
    return find_counts(rows, costs, near, program.query)


def _find_arcs(program: Program) -> _Arcs | None:
    """None if there are too many, as where lengths hardly ever add up to the same."""
    arcs: _Arcs = {}
    for commodity, (source, sink) in enumerate(program.graph.ends):
        waiting = [_Place(commodity, source)]
        seen = {*waiting, _Place(commodity, sink)}
        while waiting:
            place = waiting.pop()
            for head, component, span, gain in program.graph.steps(*place):
                if head == source or program.least_gain(commodity, component) > gain:
                    continue
                further = _Place(commodity, head, START if head == sink else span)
                arcs[place, component] = further
                if further not in seen:
                    seen.add(further)
                    waiting.append(further)
            if len(arcs) > limits.PROGRAM_ARCS:
                return None
            program.check()
    return arcs


def _route_on_arcs(program: Program, divisible: Rates, arcs: _Arcs) -> Rates | None:
    """No more may leave a place than enters it. The sink's row is the demand."""
    graph, whole, first_demand = program.graph, program.terms.whole, program.rows.first_demand
    sources = [_Place(k, source) for k, (source, _) in enumerate(graph.ends)]
    rows = {_Place(k, sink): first_demand + k for k, (_, sink) in enumerate(graph.ends)}
    columns = []
    for (place, component), further in arcs.items():
        column = _unit_column(program, graph.path(place.commodity, (component,)))
        del column[first_demand + place.commodity]
        column[rows.setdefault(further, first_demand + len(rows))] = -whole
        if place != sources[place.commodity]:
            column[rows.setdefault(place, first_demand + len(rows))] = whole
        columns.append(column)
    near = dict.fromkeys(arcs, 0)
    for path, rate in divisible.items():
        place = sources[path.commodity]
        for component in path.components if program.can_carry(path) else ():
            near[place, component] += rate // whole
            place = arcs[place, component]
    counts = _find_counts(program, columns, [1] * len(arcs), list(near.values()))
    if counts is None:
        return None
    flows = {arc: count for arc, count in zip(arcs, counts, strict=True) if count}
    found = []
    for source, (_, sink) in zip(sources, graph.ends, strict=True):
        while walk := _find_walk(arcs, flows, source, source._replace(node=sink)):
            count = min(flows[arc] for arc in walk)
            for arc in walk:
                flows[arc] -= count
            found.append((graph.path(source.commodity, _without_loops(walk)), count))
    return _rates(program, found)


def _find_walk(
    arcs: _Arcs, flows: dict[tuple[_Place, int], int], source: _Place, sink: _Place
) -> list[tuple[_Place, int]]:
    """Along arcs that still have flow. Empty if there is none."""
    leaving: dict[_Place, list[tuple[_Place, int]]] = {}
    for arc in filter(flows.get, flows):
        leaving.setdefault(arc[0], []).append(arc)
    walks: dict[_Place, list[tuple[_Place, int]]] = {source: []}
    reached = [source]
    for place in reached:
        for arc in leaving.get(place, ()):
            if arcs[arc] not in walks:
                walks[arcs[arc]] = [*walks[place], arc]
                reached.append(arcs[arc])
    return walks.get(sink, [])


def _without_loops(walk: list[tuple[_Place, int]]) -> tuple[int, ...]:
    """Its components. Each node is left the way that the walk last leaves it."""
    last = {place.node: at for at, (place, _) in enumerate(walk)}
    components, at = [], 0
    while at < len(walk):
        at = last[walk[at][0].node]
        components.append(walk[at][1])
        at += 1
    return tuple(components)
