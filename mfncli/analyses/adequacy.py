"""Whether the supplies meet the demands: LOLP and the shortfall, and over a year LOLE and EENS."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from functools import partial
from typing import Any

from mfncli.analyses.request import make_request
from mfncli.analyses.result import Status
from mfncli.engine.allowance import DEFAULT_TIME_LIMIT
from mfncli.engine.run import Progress, Run, Stop
from mfncli.engine.session import Request, Session
from mfncli.engine.tuning import DEFAULT_CONFIDENCE, DEFAULT_SEED
from mfncli.errors import InputError
from mfncli.formats.loading import load_hours
from mfncli.methods.registry import DEFAULT_METHOD, METHODS
from mfncli.model.jsonable import plain, time_field
from mfncli.model.loads import NO_LOADS, Loads, read_loads
from mfncli.model.network import Network, refuse_commodities, refuse_terminals
from mfncli.model.question import Topic
from mfncli.model.variants import time_of

FIGURES = ("lolp", "shortfall", "lole", "eens")


@dataclass(frozen=True, kw_only=True)
class Adequacy:
    """How well a network's demands are met.

    Each figure has a `_low` and a `_high`: a range that is certain, or at the stated `confidence`,
    as `status` says. Where there are only bounds, the figure is their middle.

    Attributes
    ----------
    name : str
    status, method, stopped_by, seconds, at
        As in a `Result`.
    demand : float
        The total demand D.
    lolp, shortfall : float
        Pr(F < D), and the mean of D - F.
    hours : int or None
        Of the load.
    lole, eens : float or None
        The sums over the hours of their LOLP, and of their mean shortfall.
    samples, seed, confidence
        Of an estimate.
    warnings : tuple of str
        What is odd about the load, or had to be rounded.
    """

    name: str
    status: Status
    method: str
    stopped_by: Stop | None
    seconds: float
    demand: float
    lolp: float
    lolp_low: float
    lolp_high: float
    shortfall: float
    shortfall_low: float
    shortfall_high: float
    at: float | None = None
    hours: int | None = None
    lole: float | None = None
    lole_low: float | None = None
    lole_high: float | None = None
    eens: float | None = None
    eens_low: float | None = None
    eens_high: float | None = None
    samples: int | None = None
    seed: int | None = None
    confidence: float | None = None
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        found = {
            each.name: getattr(self, each.name) for each in fields(self) if each.name != "warnings"
        }
        known = {
            key: value for key, value in found.items() if value is not None or key == "stopped_by"
        }
        return {**known, "demand": plain(self.demand), **time_field(self.at)}


def adequacy(
    network: Network,
    load: str | os.PathLike[str] | Iterable[float] | None = None,
    *,
    at: float | str | None = None,
    method: str = DEFAULT_METHOD,
    threads: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    memory_limit: int | str | None = None,
    seed: int = DEFAULT_SEED,
    samples: int | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    decimal: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Adequacy:
    """Find how likely a network's demands are to go unmet, and by how much.

    Parameters
    ----------
    network
        With a demand at one node or more.
    load
        A value for each hour, or a file of them: the total demand or, if none is above 1, a share
        of the network's own. All demands scale alike.
    method : {"auto", "sweep", "sample"}
    decimal
        The decimal mark of a load file, as for `load`. The rest is as for `solve`.

    Examples
    --------
    >>> plant = {"capacity": 10, "availability": 0.75, "units": 2}
    >>> town = Network([], nodes={"town": {"demand": 15, "supply": plant}})
    >>> found = adequacy(town, [15, 10, 5])
    >>> found.lolp, found.lole, found.eens
    (0.4375, 0.5625, 3.75)
    """
    for refuse in (refuse_terminals, refuse_commodities):
        refuse(network, "adequacy weighs supplies against demands")
    request = make_request(network, Topic.ADEQUACY, locals())
    if not network.demands:
        raise InputError(
            "adequacy needs a demand at one node or more: give it under nodes, or with --nodes"
        )
    loads, warnings = NO_LOADS, list[str]()
    if isinstance(load, str | os.PathLike):
        loads, warnings = load_hours(load, decimal)
    elif load is not None:
        if decimal is not None:
            raise InputError("decimal is for a load file, and this load is not one", decimal)
        loads = read_loads(load)
    return Session([request], partial(_find, loads, tuple(warnings)), progress).answer()


def _find(loads: Loads, warnings: tuple[str, ...], request: Request, run: Run) -> Adequacy:
    network, weigh = request.problem.network, METHODS[request.method].weigh
    assert weigh is not None
    found = weigh(request.problem, loads, run)
    figures: dict[str, Any] = {"hours": len(loads.amounts) or None}
    for name, figure in zip(FIGURES[: 4 if loads.amounts else 2], found.figures, strict=False):
        held = [min(each, 1.0) if name == "lolp" else float(each) for each in figure]
        figures.update(zip((name, f"{name}_low", f"{name}_high"), held, strict=True))
    return Adequacy(
        name=network.name,
        status="exact" if found.exact else "estimated" if found.sampling else "bounded",
        method=found.method,
        stopped_by=found.stopped_by,
        at=time_of(network),
        seconds=run.control.elapsed(),
        demand=float(sum(network.demands.values())),
        warnings=warnings + found.warnings,
        **figures,
        **found.sampling,
    )
