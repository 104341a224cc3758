"""Finds a good basis in floats, by generating paths. Nothing that it says is relied on.

HiGHS solves over the paths so far, and the kernel's search looks for one that its prices favour.
The paths and the basis are kept for the next vector, which most often needs few more.

A variable here is a path's load, in a unit that each query sets, so the matrix stays the same.
"""

from __future__ import annotations

import math

from mfncli.engine.rules.programs.graph import Graph, Path
from mfncli.engine.rules.programs.highs import LinearProgram
from mfncli.engine.rules.programs.program import Column, Program, Rows

# Progress is worth so much more than a load on a component costs. That cost keeps routings short.
_WORTH = 1e5
_TOLERANCE = 1e-9
_LEAST_PROGRESS = 1e-3  # below this, the unit is too large for HiGHS's tolerances
_MOST_SPARE_PATHS = 400


class Guide:
    def __init__(self, graph: Graph, rows: Rows) -> None:
        self._graph, self._rows, self._terms = graph, rows, graph.terms
        self._solver = LinearProgram()
        self._solver.add_column(-_WORTH, {})
        self.paths: dict[Path, None] = {}  # in the order of the other columns
        self._places: dict[int, int] = {}  # of the rows that some column has
        self._scales: list[float] = []  # by place
        self._limits: list[float] = []  # by place
        self._progress: Column = {}
        self._unit = 1.0

    def find_basis(self, program: Program) -> tuple[list[Path], list[int]]:
        """Its paths, and its tight rows. They may be empty, or no basis at all."""
        goal = self._set_goal(program)
        self._set_unit(program, min(goal, max(program.limits.values()) or goal))
        if not self.paths:
            self._add_paths(program, [0.0] * len(self._places), math.inf)
        while solution := self._solver.solve(program.query):
            (progress, *_), duals = solution
            if progress * self._unit >= goal * (1 - _TOLERANCE):
                break
            if self._add_paths(program, duals, 0):
                continue
            if not 0 < progress < _LEAST_PROGRESS or self._unit * progress < 1e-30 * goal:
                break
            self._set_unit(program, self._unit * progress)
        else:
            return [], []
        basis = set(self._solver.basis())
        paths = [path for j, path in enumerate(self.paths, 1) if j in basis]
        if len(self.paths) > len(paths) + _MOST_SPARE_PATHS:
            self._forget_older(basis)
        return paths, [row for row, place in self._places.items() if ~place not in basis]

    def _scale(self, row: int) -> float:
        """Brings a row's coefficients, each over its commodity's weight, to about 1."""
        rows, terms = self._rows, self._terms
        if row < rows.first_quota or row == rows.level:
            return 1.0
        if row >= rows.first_demand:
            return terms.commodities[row - rows.first_demand].weight / (terms.deadline or 1)
        scale = min(each.weight for each in terms.commodities) / (terms.deadline or 1)
        return scale / max(terms.costs) if row == rows.budget else scale

    def _limit(self, program: Program, row: int, scale: float) -> float:
        return program.limits.get(row, math.inf) * scale / self._unit

    def _place(self, program: Program, row: int) -> int:
        if row not in self._places:
            self._places[row] = len(self._places)
            self._scales.append(self._scale(row))
            self._limits.append(self._limit(program, row, self._scales[-1]))
            self._solver.add_row(self._limits[-1])
        return self._places[row]

    def _set_goal(self, program: Program) -> float:
        """The progress here is the load of all commodities together. Gives that at the goal."""
        rows = self._rows
        places = {row: self._place(program, row) for row in program.progress}
        level = places.pop(rows.level)
        loads = {
            place: program.progress[row] * self._scales[place] for row, place in places.items()
        }
        total = sum(loads.values())
        self._scales[level] = total / program.progress[rows.level]
        if program.progress != self._progress:
            self._progress = program.progress
            for place, load in (loads | {level: total}).items():
                self._solver.set_coefficient(place, 0, load / total)
        return total * float(program.goal)

    def _set_unit(self, program: Program, unit: float) -> None:
        self._unit = unit
        for row, place in self._places.items():
            limit = self._limit(program, row, self._scales[place])
            if limit != self._limits[place]:
                self._limits[place] = limit
                self._solver.set_limit(place, limit)

    def _add_paths(self, program: Program, duals: list[float], least_fare: float) -> bool:
        """For each commodity the cheapest, if that is new and costs less than its fare."""
        rows = self._rows
        prices = {
            row: -duals[place] * self._scales[place]
            for row, place in self._places.items()
            if duals[place] < 0
        }
        on_load, on_grains = [1.0] * rows.first_quota, [0.0] * rows.first_quota
        for row, price in prices.items():
            if row < rows.first_quota:
                on_load[row] += price
            elif row < rows.budget:
                on_grains[row - rows.first_quota] = price
        fares = [prices.get(row, least_fare) for row in range(rows.first_demand, rows.end)]
        fares = [fare * (1 - _TOLERANCE) for fare in fares]
        count = len(self.paths)
        for commodity, components in program.query.cheaper_paths(
            on_load, on_grains, prices.get(rows.budget, 0.0), fares
        ):
            self._add(program, self._graph.path(commodity, tuple(components)))
        return len(self.paths) > count

    def _add(self, program: Program, path: Path) -> None:
        if path in self.paths:
            return
        self.paths[path] = None
        weight = self._terms.commodities[path.commodity].weight
        column = {self._place(program, row): n for row, n in self._rows.column(path).items()}
        scaled = {place: n * self._scales[place] / weight for place, n in column.items()}
        self._solver.add_column(len(path.components), scaled)

    def _forget_older(self, basis: set[int]) -> None:
        spare = [(j, path) for j, path in enumerate(self.paths, 1) if j not in basis]
        older = spare[: len(spare) // 2]
        self._solver.remove_columns([j for j, _ in older])
        for _, path in older:
            del self.paths[path]
