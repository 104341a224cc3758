"""What the kernel calls. cpp/routes/solver.hpp has the other side."""

from __future__ import annotations

import math
import threading

from mfncli.engine import _core
from mfncli.engine.rules.programs.few import route_on_few
from mfncli.engine.rules.programs.graph import Graph
from mfncli.engine.rules.programs.guide import Guide
from mfncli.engine.rules.programs.linear import bound_from, solve_linear
from mfncli.engine.rules.programs.program import Program, Rates, Rows
from mfncli.engine.rules.programs.whole import route_whole
from mfncli.engine.rules.terms import Terms

_MOST_IDLE = 64  # there may be one for each thread and each pair of terminals


class Solver:
    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._lock = threading.Lock()
        self._idle: list[_Desk] = []

    def __call__(self, query: _core.Query) -> _core.Verdict | _core.Obstacle:
        """An obstacle stands for `Stopped`."""
        ends = query.arc_ends()
        with self._lock:
            desk = next((each for each in reversed(self._idle) if each.graph.ends == ends), None)
            if desk:
                self._idle.remove(desk)
        desk = desk or _Desk(Graph(self._terms, query))
        try:
            verdict = desk.decide(query)
        except _core.Stopped as stopped:
            obstacle: _core.Obstacle = stopped.args[0]
            return obstacle
        with self._lock:
            self._idle = [*self._idle[1 - _MOST_IDLE :], desk]
        return verdict


class _Desk:
    """What one thread at a time works with, and keeps warm for the next query."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._rows = Rows(graph)
        self._guide = Guide(graph, self._rows)

    def decide(self, query: _core.Query) -> _core.Verdict:
        program = Program(self.graph, self._rows, query)
        simplex, prices = solve_linear(program, self._guide)
        if prices:
            return _core.Verdict(program.level_at(simplex.progress), bound_from(program, prices))
        rates = simplex.rates()
        if program.terms.paths:
            found = route_on_few(program)
            return _core.Verdict(found, None) if isinstance(found, int) else _met(program, found)
        if not program.terms.whole:
            return _met(program, rates)
        if verdict := query.complete(_trips(rates)):
            return verdict
        whole = route_whole(program, rates, self._guide.paths)
        return _met(program, whole) if whole else _core.Verdict(query.level - 1, None)


def _trips(rates: Rates) -> list[tuple[int, int, tuple[int, ...]]]:
    return [
        (commodity, min(rate.numerator * gain // rate.denominator, _core.UNLIMITED), components)
        for (commodity, components, gain, _), rate in rates.items()
    ]


def _met(program: Program, rates: Rates) -> _core.Verdict:
    terms = program.terms
    finer = math.lcm(*(rate.denominator for rate in rates.values()))
    weighed = [0] * len(program.capacities)
    for path, rate in rates.items():
        load = (
            rate.numerator * (finer // rate.denominator) * terms.commodities[path.commodity].weight
        )
        for component in path.components:
            weighed[component] += load
    loads = [min(-(-load // (finer * terms.per)), _core.UNLIMITED) for load in weighed]
    return _core.Verdict(program.query.level, loads, _trips(rates))
