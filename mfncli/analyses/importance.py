"""Which components matter to a demand."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from mfncli.analyses.frequency import failures_per_year, gain
from mfncli.analyses.request import make_request
from mfncli.engine.allowance import DEFAULT_TIME_LIMIT
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Progress, Run, Stop
from mfncli.engine.session import Request, Session
from mfncli.engine.tuning import DEFAULT_CONFIDENCE, DEFAULT_SEED
from mfncli.errors import InputError
from mfncli.methods.conditionals import Chances, Conditionals
from mfncli.methods.registry import DEFAULT_METHOD, METHODS
from mfncli.model.components import Distribution
from mfncli.model.jsonable import limits_field, number_field, plain, time_field
from mfncli.model.makeup import HOURS_A_YEAR
from mfncli.model.network import Network
from mfncli.model.question import Criterion, Topic
from mfncli.model.variants import time_of


class Component(NamedTuple):
    """What one component matters to R_d."""

    name: str
    birnbaum: float  # R_d given its best state, less R_d given its worst
    improvement: float  # the gain in R_d if it always took its best state
    criticality: float | None  # Pr(it is below its best | F < d); None if F < d can't happen
    conditional: tuple[tuple[float, float], ...]  # each capacity, and R_d given it


class EstimatedComponent(Component):
    """It unpacks as any other, and also has the confidence interval of its Birnbaum importance."""

    birnbaum_low: float
    birnbaum_high: float

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(self), vars(self)


@dataclass(frozen=True, kw_only=True)
class Importance:
    """What each component matters to one demand.

    Attributes
    ----------
    network : Network
    d : float
    R, Q : float
        NaN, with no `components`, if a limit left no answer at all.
    status : {"exact", "estimated", "bounded"}
    method, stopped_by, seconds, at, limits
        As in a `Result`.
    components : tuple
        In the order of `Network.components`, so with the risks last. Each has `name`, `birnbaum`,
        `improvement`, `criticality` and `conditional`, the pairs of a capacity and R given it.
        Those of an estimate also have `birnbaum_low` and `birnbaum_high`.
    Q_interval : (float, float) or None
        The confidence interval of an estimated Q.
    samples, confidence
        Of an estimate.
    failures_per_year, mean_outage_hours : float or None
        How often F falls below d, and how long it then stays there; estimates if `status` says so.
        None unless every component that can fail has a rate and a repair time.
    """

    network: Network
    d: float
    R: float
    Q: float
    status: Literal["exact", "estimated", "bounded"]
    method: str
    stopped_by: Stop | None
    seconds: float
    components: tuple[Component, ...]
    Q_interval: tuple[float, float] | None = None
    samples: int | None = None
    confidence: float | None = None
    at: float | None = None
    limits: Mapping[str, Any] = field(default_factory=dict)
    failures_per_year: float | None = None
    mean_outage_hours: float | None = None

    def ranking(self) -> list[int]:
        """The indices of `components`, the greatest Birnbaum importance first."""
        # Rounded, so that components which are alike stay in their order.
        return sorted(
            range(len(self.components)), key=lambda i: -float(f"{self.components[i].birnbaum:.9e}")
        )

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        low, high = self.Q_interval or (None, None)
        first_risk = len(self.components) - len(self.network.risks)
        return {
            "name": self.network.name,
            "d": plain(self.d),
            **time_field(self.at),
            **limits_field(self.limits),
            "R": None if math.isnan(self.R) else self.R,
            "Q": None if math.isnan(self.Q) else self.Q,
            "Q_ci_low": low,
            "Q_ci_high": high,
            "failures_per_year": self.failures_per_year,
            "mean_outage_hours": self.mean_outage_hours,
            "method": self.method,
            "status": self.status,
            "stopped_by": self.stopped_by,
            "seconds": self.seconds,
            "samples": self.samples,
            "confidence": self.confidence,
            "components": [
                {
                    **part._asdict(),
                    **getattr(part, "__dict__", {}),
                    **({"risk": True} if i >= first_risk else {}),
                    "conditional": [
                        {"capacity": number_field(capacity), "R": value}
                        for capacity, value in part.conditional
                    ],
                }
                for i, part in enumerate(self.components)
            ],
        }


def importance(
    network: Network,
    demand: float | str | None,
    *,
    at: float | str | None = None,
    method: str = DEFAULT_METHOD,
    budget: float | str | None = None,
    deadline: float | str | None = None,
    paths: int | str | None = None,
    max_length: float | str | None = None,
    max_hops: int | None = None,
    whole_units: bool = False,
    criterion: Criterion | None = None,
    threads: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    memory_limit: int | str | None = None,
    seed: int = DEFAULT_SEED,
    samples: int | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    progress: Callable[[Progress], None] | None = None,
) -> Importance:
    """Find R for a demand given each state of each component, and the measures that follow.

    `method` is ``"sweep"`` for one exact pass forward and one backward, ``"sample"`` for an
    estimate, or ``"auto"`` for the first if it fits the limits. With commodities a demand of None
    is the sum of theirs. The rest is as for `solve`.

    Examples
    --------
    >>> found = importance(Network([(1, 2), (2, 3)], states=[0.25, 0.75]), 1)
    >>> [(part.name, part.birnbaum) for part in found.components]
    [('a1', 0.75), ('a2', 0.75)]
    """
    request = make_request(network, Topic.IMPORTANCE, locals())
    if request.problem.level is None or (demand is None and not network.commodities):
        raise InputError("importance needs one demand, which -d gives")
    return Session([request], _find, progress).answer()


def _find(request: Request, run: Run) -> Importance:
    problem, condition = request.problem, METHODS[request.method].condition
    assert condition is not None
    assert problem.demands is not None
    if problem.is_out_of_time:
        found = Conditionals(request.method, stopped_by=run.reason())
    else:
        found = _settled(problem) or condition(problem, run)
    met, missed = found.overall or (math.nan, math.nan)
    parts = zip(problem.network.components, found.given, strict=False)
    components = [_component(name, states, its, missed) for (name, states), its in parts]
    often = failures_per_year(problem.network, found.given)
    return Importance(
        network=problem.network,
        d=float(problem.demands[0]),
        R=min(met, 1.0),
        Q=min(missed, 1.0),
        status="estimated" if found.sampling else "exact" if found.overall else "bounded",
        method=found.method,
        stopped_by=found.stopped_by,
        components=tuple(
            map(_with_interval, components, found.birnbaums) if found.birnbaums else components
        ),
        at=time_of(problem.network),
        limits=problem.question.constraints.given(),
        failures_per_year=often,
        mean_outage_hours=HOURS_A_YEAR * missed / often if often else None,
        seconds=run.control.elapsed(),
        **found.sampling,
    )


def _with_interval(part: Component, birnbaum: tuple[float, float, float]) -> Component:
    value, low, high = birnbaum
    estimated = EstimatedComponent(*part._replace(birnbaum=min(value, 1.0)))
    estimated.birnbaum_low, estimated.birnbaum_high = min(low, 1.0), high
    return estimated


def _settled(problem: Problem) -> Conditionals | None:
    """The answer, where the least and the most that can flow already give it."""
    assert problem.level is not None
    if problem.kernel.least_flow < problem.level <= problem.kernel.most_flow:
        return None
    certain = (1.0, 0.0) if problem.level <= problem.kernel.least_flow else (0.0, 1.0)
    given = [[certain] * len(states.capacities) for _, states in problem.network.components]
    return Conditionals("sweep", certain, given)


def _component(
    name: str, states: Distribution, given: Sequence[Chances], missed: float
) -> Component:
    best = given[-1]
    lower_states = list(zip(states.probabilities[:-1], given, strict=False))
    failing = math.fsum(probability * chances[1] for probability, chances in lower_states)
    return Component(
        name,
        min(gain(given[0], best), 1.0),
        math.fsum(probability * gain(chances, best) for probability, chances in lower_states),
        min(failing / missed, 1.0) if missed else None,
        tuple(
            (float(capacity), min(met, 1.0))
            for capacity, (met, _) in zip(states.capacities, given, strict=True)
        ),
    )
