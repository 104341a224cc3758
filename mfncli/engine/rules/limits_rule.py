"""Terms as a blueprint's rule: the kernel's judges, with a solver behind them."""

from __future__ import annotations

from collections.abc import Callable

from mfncli.engine import _core
from mfncli.engine.blueprint import Blueprint
from mfncli.engine.rules.terms import Terms


class LimitsRule(Terms):
    __slots__ = ()

    def build(self, blueprint: Blueprint) -> _core.Rule:
        terms = self._replace(ceiling=min(self.ceiling, blueprint.top_level or self.ceiling))
        return _core.Limits(terms, self._make_solver)

    def _make_solver(self) -> Callable[[_core.Query], _core.Verdict | _core.Obstacle]:
        from mfncli.engine.rules.programs.solver import Solver  # HiGHS is slow to load

        return Solver(self)
