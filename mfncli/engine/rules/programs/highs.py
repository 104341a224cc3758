"""HiGHS, on one thread, silent, and within the run's limits."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import highspy

from mfncli.engine import _core
from mfncli.engine.watch import Watch
from mfncli.errors import InputError

_Status = highspy.HighsModelStatus
_PIVOTS_PER_CHECK = 1000
_MOST_PRESOLVED = (
    1000  # variables; presolving heeds neither the clock nor an interrupt in good time
)


class Variable(NamedTuple):
    cost: float
    lower: float = 0
    upper: float = math.inf
    is_integer: bool = True


def _new_highs(**options: str | float) -> Any:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    return highs


def _packed(
    vectors: Sequence[Mapping[int, float]],
) -> tuple[int, list[int], list[int], list[float]]:
    *starts, size = accumulate(map(len, vectors), initial=0)
    indices = [i for vector in vectors for i in vector]
    return size, starts, indices, [float(n) for vector in vectors for n in vector.values()]


class LinearProgram:
    """Minimizes over variables from 0 up, under upper limits. Each solve starts from the last."""

    def __init__(self) -> None:
        self._highs = _new_highs(
            presolve="off", solver="simplex", simplex_iteration_limit=_PIVOTS_PER_CHECK
        )

    def add_row(self, limit: float) -> None:
        self._highs.addRow(-math.inf, limit, 0, [], [])

    def add_column(self, cost: float, column: Mapping[int, float]) -> None:
        self._highs.addCol(cost, 0, math.inf, len(column), list(column), list(column.values()))

    def remove_columns(self, columns: Sequence[int]) -> None:
        self._highs.deleteCols(len(columns), columns)

    def set_coefficient(self, row: int, column: int, value: float) -> None:
        self._highs.changeCoeff(row, column, value)

    def set_limit(self, row: int, limit: float) -> None:
        self._highs.changeRowBounds(row, -math.inf, limit)

    def solve(self, query: _core.Query) -> tuple[list[float], list[float]] | None:
        """The variables, and the rows' duals; or None if floats don't suffice."""
        while True:
            query.check()
            self._highs.run()
            if (status := self._highs.getModelStatus()) != _Status.kIterationLimit:
                break
        if status != _Status.kOptimal:
            self._highs.clearSolver()
            return None
        solution = self._highs.getSolution()
        return solution.col_value, solution.row_dual

    def basis(self) -> list[int]:
        """After a solve. Each is a column, or ~row for a slack."""
        return list(self._highs.getBasicVariables()[1].tolist())


def solve_mixed(
    variables: Sequence[Variable],
    rows: Iterable[tuple[Mapping[int, float], float]],
    gap: float,
    query: _core.Query,
) -> list[float] | None:
    """Minimizes a cost that is bounded, to within the gap, under upper limits. None if none fit."""
    query.check()
    highs = _new_highs(
        mip_rel_gap=gap,
        presolve="on" if len(variables) <= _MOST_PRESOLVED else "off",
        mip_heuristic_run_feasibility_jump=False,
        time_limit=max(query.seconds_left(), 0.0),
    )
    costs, lower, upper, is_integer = zip(*variables, strict=True)
    count = len(variables)
    highs.addCols(count, costs, lower, upper, 0, [], [], [])
    highs.changeColsIntegrality(count, range(count), list(map(int, is_integer)))
    vectors, limits = zip(*rows, strict=True)
    highs.addRows(len(limits), [-math.inf] * len(limits), limits, *_packed(vectors))
    _run_until_stopped(highs, query)
    status = highs.getModelStatus()
    if status == _Status.kOptimal:
        return list(highs.getSolution().col_value)
    if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
        return None
    if status in (_Status.kTimeLimit, _Status.kInterrupt):
        raise _core.Stopped(_core.Obstacle.NONE)
    raise undecided(f"it ended with {highs.modelStatusToString(status)!r}")


def undecided(why: str) -> InputError:
    return InputError(
        f"HiGHS could not decide an integer program: {why}. Round the numbers, or ask without "
        "--whole-units and --paths"
    )


def _run_until_stopped(highs: Any, query: _core.Query) -> None:
    """HiGHS would swallow a KeyboardInterrupt in its callback, so it keeps off the main thread."""
    watch = Watch()
    highs.cbMipInterrupt.subscribe(
        lambda event: event.interrupt(watch.interrupted or query.should_stop())
    )
    if threading.current_thread() is not threading.main_thread():
        highs.run()
        return
    watch.do(highs.run)
    if watch.interrupted:
        raise KeyboardInterrupt
