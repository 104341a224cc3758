"""The simplex method in exact integers, to finish from a basis that floats have found.

From a good basis it takes no pivot at all, and only solves for the amounts and the prices. Pivots
follow Bland's rule, so they end from any basis.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from mfncli.engine.rules.programs import equations
from mfncli.engine.rules.programs.equations import Vector
from mfncli.engine.rules.programs.graph import Path
from mfncli.engine.rules.programs.program import Column, Program

_PROGRESS = 0


class Simplex:
    """Over some of the paths. Variable 0 is the progress, the paths follow, and ~row is a slack.

    A basis is its columns and as many `tight` rows; the slacks of the other rows are in it too.
    """

    def __init__(self, program: Program, paths: Iterable[Path], tight: Iterable[int] = ()) -> None:
        """With tight rows, the basis to start from has the progress and all the paths."""
        self._program = program
        self._paths = list(paths)
        self._columns = [program.progress, *map(program.column, self._paths)]
        self._tight = {row for row in tight if row in program.limits}
        self._basic = set(range(len(self._columns)))
        try:
            if len(self._tight) != len(self._basic):
                raise equations.Singular
            self._values = self._express(program.limits)
        except equations.Singular:
            self._tight, self._basic = set(), set()
            self._values = self._express(program.limits)
        self._become_feasible()

    @property
    def progress(self) -> Fraction:
        return Fraction(self._values.numerators.get(_PROGRESS, 0), self._values.denominator)

    def rates(self) -> dict[Path, Fraction]:
        values, denominator = self._values
        return {self._paths[j - 1]: Fraction(n, denominator) for j, n in values.items() if j > 0}

    def add(self, path: Path) -> None:
        self._paths.append(path)
        self._columns.append(self._program.column(path))

    def maximize(self) -> dict[int, int] | None:
        """None once the goal is reached. Or else the rows' prices, in some unit, that stop it."""
        while self.progress < self._program.goal:
            if _PROGRESS not in self._basic:
                entering: int | None = _PROGRESS
            else:
                prices = self._inverse_row(_PROGRESS)
                entering = self._first_to_raise(prices)
            if entering is None:
                return prices
            self._pivot(entering, self._first_to_run_out(entering))
        return None

    def _become_feasible(self) -> None:
        """The dual method, with no objective. To send nothing is feasible, so it succeeds."""
        while below := [variable for variable, n in self._values.numerators.items() if n < 0]:
            entering = self._first_to_raise(self._inverse_row(min(below)))
            assert entering is not None
            self._pivot(entering, min(below))

    def _first_to_raise(self, inverse_row: dict[int, int]) -> int | None:
        """The first variable whose rise raises the basic one with this row of the inverse."""
        if slacks := [~row for row in self._tight if inverse_row.get(row, 0) < 0]:
            return min(slacks)
        for j, column in enumerate(self._columns):
            if j not in self._basic and price_of(column, inverse_row) < 0:
                return j
        return None

    def _first_to_run_out(self, entering: int) -> int:
        column = self._columns[entering] if entering >= 0 else {~entering: 1}
        values, falls = self._values.numerators, self._express(column).numerators
        return min((Fraction(values.get(j, 0), n), j) for j, n in falls.items() if n > 0)[1]

    def _pivot(self, entering: int, leaving: int) -> None:
        if entering >= 0:
            self._basic.add(entering)
        else:
            self._tight.remove(~entering)
        if leaving >= 0:
            self._basic.remove(leaving)
        else:
            self._tight.add(~leaving)
        self._values = self._express(self._program.limits)

    def _express(self, column: Column) -> Vector:
        """As a sum of the basic variables' columns."""
        by_row: dict[int, dict[int, int]] = {row: {} for row in self._tight}
        for j in self._basic:
            for row, n in self._columns[j].items():
                if row in by_row:
                    by_row[row][j] = n
        amounts, denominator = equations.solve(
            ((equation, column.get(row, 0)) for row, equation in by_row.items()),
            self._program.check,
        )
        slacks = {row: n * denominator for row, n in column.items()}
        for j, amount in amounts.items():
            for row, n in self._columns[j].items():
                slacks[row] = slacks.get(row, 0) - amount * n
        return Vector(amounts | {~row: n for row, n in slacks.items() if n}, denominator)

    def _inverse_row(self, variable: int) -> dict[int, int]:
        """Of the basis, for one of its variables, times some number above 0."""

        def equation(j: int) -> tuple[dict[int, int], int]:
            column = self._columns[j]
            constant = int(j == variable) if variable >= 0 else -column.get(~variable, 0)
            return {row: n for row, n in column.items() if row in self._tight}, constant

        row, denominator = equations.solve(map(equation, self._basic), self._program.check)
        return row if variable >= 0 else row | {~variable: denominator}


def price_of(column: Column, prices: dict[int, int]) -> int:
    """Below 0 for a path that would raise the progress."""
    return sum(n * prices[row] for row, n in column.items() if row in prices)
