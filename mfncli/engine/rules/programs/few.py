"""One path or two for each commodity, where they compete for capacity, a budget or quotas.

HiGHS proposes a choice among the listed paths, under limits that are a little loose, so that it
overlooks none. Each choice is then valued exactly. If it falls short, its prices show which paths
could help, and every later choice must have one of those. So ties are not tried one by one.
"""

from __future__ import annotations

from fractions import Fraction

from mfncli.engine.rules.programs.graph import Path
from mfncli.engine.rules.programs.highs import Variable, solve_mixed
from mfncli.engine.rules.programs.program import Program, Rates
from mfncli.engine.rules.programs.simplex import Simplex, price_of
from mfncli.engine.rules.programs.whole import route_whole_on

_LOOSE = 1e-5  # well past HiGHS's tolerances
_MOST_UNITS = 1000  # that HiGHS keeps whole while it chooses

_Row = tuple[dict[int, float], float]


def route_on_few(program: Program) -> Rates | int:
    """A routing for the level, or else a lower level that F doesn't pass."""
    level = program.query.level
    least = level if program.terms.whole else program.query.least
    listed = program.list_paths()
    grains = {path: _most_grains(program, path) for path in listed}
    paths = [p for p, most in grains.items() if most and most >= program.least_grains[p.commodity]]
    variables, rows = _lay_out(program, {path: grains[path] for path in paths})
    while True:
        variables[-1] = Variable(-1, least / level * (1 - _LOOSE), 1, is_integer=False)
        found = solve_mixed(variables, rows, _LOOSE, program.query)
        if found is None:
            return least - 1
        chosen = [path for path, is_chosen in zip(paths, found, strict=False) if is_chosen > 0.5]
        simplex = Simplex(program, chosen)
        if prices := simplex.maximize():
            least = max(least, program.level_at(simplex.progress) + 1)
            helpful = [j for j, p in enumerate(paths) if price_of(program.column(p), prices) < 0]
        elif not program.terms.whole:
            return simplex.rates()
        elif rates := route_whole_on(program, simplex.rates(), chosen):
            return rates
        else:
            helpful = [j for j, path in enumerate(paths) if path not in chosen]
        if not helpful:
            return least - 1
        rows.append((dict.fromkeys(helpful, -1), -1))


def _most_grains(program: Program, path: Path) -> Fraction:
    """That it could deliver alone, and that are needed."""
    column, whole = program.column(path), program.terms.whole
    rates = (Fraction(program.limits[row], n) for row, n in column.items() if n > 0)
    most = min([program.needs[path.commodity], *(rate * path.gain for rate in rates)])
    return most - most % whole if whole else most


def _lay_out(program: Program, grains: dict[Path, Fraction]) -> tuple[list[Variable], list[_Row]]:
    """Whether each path is chosen, then what each delivers, and last the share of the level.

    Each row is over its limit or its need, so that no coefficient passes 1.
    """
    terms, first_demand, count = program.terms, program.rows.first_demand, len(grains)
    variables = [Variable(0, 0, 1)] * count
    rows: list[_Row] = []
    shared: dict[int, dict[int, float]] = {}
    demands: list[dict[int, float]] = [{2 * count: 1} for _ in program.needs]
    own: list[dict[int, float]] = [{} for _ in program.needs]
    on_edge: dict[tuple[int, int], dict[int, float]] = {}
    for j, (path, most) in enumerate(grains.items()):
        program.check()
        need = program.needs[path.commodity]
        is_whole = need <= _MOST_UNITS * terms.whole
        step = terms.whole if is_whole else float(most)
        steps = most // terms.whole if is_whole else 1
        variables.append(Variable(0, 0, steps, is_whole))
        rows.append(({count + j: 1, j: -steps}, 0))
        demands[path.commodity][count + j] = -max(step / float(need), _LOOSE)
        own[path.commodity][j] = 1
        for row, n in program.column(path).items():
            if row < first_demand:
                part = n * step / (path.gain * program.limits[row])
                shared.setdefault(row, {})[count + j] = part if part >= _LOOSE else 0
        for component in path.components:
            if component < terms.edges and terms.paths > 1:
                on_edge.setdefault((path.commodity, component), {})[j] = 1
    rows += [(row, 1 + _LOOSE) for row in shared.values() if len(row) > 1]
    rows += [(row, 0) for row in demands]
    rows += [(row, terms.paths) for row in own]
    rows += [(row, 1) for row in on_edge.values() if len(row) > 1]
    return [*variables, Variable(-1, 0, 1, is_integer=False)], rows
