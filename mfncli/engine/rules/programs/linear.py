"""The exact optimum of the linear program over all paths, and the prices that prove it."""

from __future__ import annotations

from mfncli.engine import _core
from mfncli.engine.rules.programs.graph import Path
from mfncli.engine.rules.programs.guide import Guide
from mfncli.engine.rules.programs.program import Program
from mfncli.engine.rules.programs.simplex import Simplex


def solve_linear(program: Program, guide: Guide) -> tuple[Simplex, dict[int, int] | None]:
    """The prices are by row, and None if the goal is reached."""
    simplex = Simplex(program, *guide.find_basis(program))
    while (prices := simplex.maximize()) and (paths := _underpriced(program, prices)):
        for path in paths:
            simplex.add(path)
    return simplex, prices


def _underpriced(program: Program, prices: dict[int, int]) -> list[Path]:
    rows, costs = program.rows, program.terms.costs
    on_cost = prices.get(rows.budget, 0)

    def on_grains(component: int) -> int:
        return on_cost * costs[component] + prices.get(rows.first_quota + component, 0)

    found = (
        program.graph.find_cheaper(row - rows.first_demand, prices, on_grains, fare, program.check)
        for row, fare in prices.items()
        if row >= rows.first_demand
    )
    return [path for path in found if path]


def bound_from(program: Program, prices: dict[int, int]) -> _core.Bound:
    """In the kernel's scale, and rounded so that it still holds."""
    rows, terms = program.rows, program.terms
    fares = {
        k: prices[row] * each.share
        for k, each in enumerate(terms.commodities)
        if (row := rows.first_demand + k) in prices
    }
    total = sum(fares.values())

    def scaled(price: int) -> int:
        return min(-(-price * program.all_shares * _core.ALL_FARES // total), _core.HUGE)

    on_capacity = {row: price for row, price in prices.items() if row < rows.first_quota}
    fixed = sum(price * program.limits[row] for row, price in prices.items() - on_capacity.items())
    return _core.Bound(
        [(component, scaled(price * terms.per)) for component, price in on_capacity.items()],
        scaled(fixed),
        [(commodity, fare * _core.ALL_FARES // total) for commodity, fare in fares.items()],
    )
