"""One query as rows and columns of integers.

A path's variable is its rate: the grains that it delivers, over its gain. Every row is an upper
limit. Rows are numbered: the components, then their quotas, the budget, the level, and the demands.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from mfncli.engine import _core
from mfncli.engine.rules.programs.graph import Graph, Path

Column = dict[int, int]  # by row
Rates = Mapping[Path, Fraction]


class Rows:
    def __init__(self, graph: Graph) -> None:
        self._terms = terms = graph.terms
        self.first_quota = len(terms.costs)
        self.budget = 2 * self.first_quota
        self.level = self.budget + 1
        self.first_demand = self.level + 1
        self.end = self.first_demand + len(terms.commodities)
        self.quotas = dict(terms.quotas)

    def column(self, path: Path) -> Column:
        commodity, components, gain, cost = path
        column = dict.fromkeys(components, self._terms.commodities[commodity].weight)
        if self.quotas:
            column.update((self.first_quota + i, gain) for i in components if i in self.quotas)
        if cost:
            column[self.budget] = cost * gain
        column[self.first_demand + commodity] = -gain
        return column


class Program:
    """To raise the variable of the `progress` column until the level's row stops it at `goal`.

    `needs` are the grains that the commodities must then get. Rows with no limit have no entry in
    `limits`.
    """

    def __init__(self, graph: Graph, rows: Rows, query: _core.Query) -> None:
        self.graph, self.rows, self.query = graph, rows, query
        self.terms = terms = graph.terms
        self.capacities = query.capacities
        self.all_shares = sum(each.share for each in terms.commodities)
        wants = [each.share for each in terms.commodities]
        self.goal = Fraction(query.level, self.all_shares)
        if terms.whole:
            wants = [-(-share * self.goal // terms.whole) * terms.whole for share in wants]
            self.goal = Fraction(1)
        self.needs = [want * self.goal for want in wants]
        self.progress: Column = dict(enumerate(wants, rows.first_demand))
        self.limits = {
            i: size * terms.per for i, size in enumerate(self.capacities) if size < _core.UNLIMITED
        }
        self.limits.update((rows.first_quota + i, amount) for i, amount in terms.quotas)
        if terms.budget is not None:
            self.limits[rows.budget] = terms.budget
        self.limits.update(dict.fromkeys(self.progress, 0))
        self.progress[rows.level], self.limits[rows.level] = self.goal.as_integer_ratio()[::-1]

    @cached_property
    def least_grains(self) -> list[Fraction | int]:
        """By commodity, what a path must deliver to be of use."""
        if self.terms.paths != 1:
            return [self.terms.whole] * len(self.needs)
        share = 1 if self.terms.whole else Fraction(self.query.least, self.query.level)
        return [share * need for need in self.needs]

    @cached_property
    def _least_volumes(self) -> list[int]:
        pairs = zip(self.least_grains, self.terms.commodities, strict=True)
        return [max(math.ceil(grains * each.weight), 1) for grains, each in pairs]

    def check(self) -> None:
        self.query.check()

    def column(self, path: Path) -> Column:
        return {row: n for row, n in self.rows.column(path).items() if row in self.limits}

    def level_at(self, progress: Fraction) -> int:
        """For progress short of the goal, a level that F doesn't pass. Divisible F is just that."""
        return self.query.level - 1 if self.terms.whole else int(progress * self.all_shares)

    def least_gain(self, commodity: int, component: int) -> float:
        """That a path must have to carry enough there."""
        limit = self.limits.get(component)
        if limit is None:
            return 1
        return -(-self._least_volumes[commodity] // limit) if limit else math.inf

    def can_carry(self, path: Path) -> bool:
        return all(self.least_gain(path.commodity, i) <= path.gain for i in path.components)

    def list_paths(self) -> list[Path]:
        """All that can be of use."""
        return self.graph.list_paths(self.least_gain, self.check)
