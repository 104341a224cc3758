"""Which components matter to a demand."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Literal, NamedTuple

from mfncli.engine import _core
from mfncli.engine.run import Progress, Run, Stop, Watch
from mfncli.engine.scale import plain
from mfncli.engine.settings import Settings
from mfncli.engine.tasks import Recipe, Tasks
from mfncli.errors import InputError, Interrupted, quoted
from mfncli.methods import sample
from mfncli.model.components import Distribution
from mfncli.model.jsonable import number_field
from mfncli.model.network import Network

METHODS = ("auto", "sweep", "sample")

_EXACT_SHARE = 0.55  # of the time limit, for the forward pass
_ROUNDING = 1e-14

_Chances = tuple[float, float]  # that the demand is met, and that it is missed


class Component(NamedTuple):
    """What one component matters to R_d."""

    name: str
    birnbaum: float  # R_d given its best state, less R_d given its worst
    improvement: float  # the gain in R_d if it always took its best state
    criticality: float | None  # Pr(it is below its best | F < d); None if F < d can't happen
    conditional: tuple[tuple[float, float], ...]  # each capacity, and R_d given it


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
    method, stopped_by, seconds
        As in a `Result`.
    components : tuple
        Edges in file order, then limited nodes. Each has `name`, `birnbaum`, `improvement`,
        `criticality` and `conditional`, the pairs of a capacity and R given it.
    Q_interval : (float, float) or None
        The confidence interval of an estimated Q.
    samples, confidence
        Of an estimate.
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

    def ranking(self) -> list[int]:
        """The indices of `components`, the greatest Birnbaum importance first."""
        # Rounded, so that components which are alike stay in their order.
        return sorted(
            range(len(self.components)), key=lambda i: -float(f"{self.components[i].birnbaum:.9e}")
        )

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        low, high = self.Q_interval or (None, None)
        return {
            "name": self.network.name,
            "d": plain(self.d),
            "R": None if math.isnan(self.R) else self.R,
            "Q": None if math.isnan(self.Q) else self.Q,
            "Q_ci_low": low,
            "Q_ci_high": high,
            "method": self.method,
            "status": self.status,
            "stopped_by": self.stopped_by,
            "seconds": self.seconds,
            "samples": self.samples,
            "confidence": self.confidence,
            "components": [
                {
                    **part._asdict(),
                    "conditional": [
                        {"capacity": number_field(capacity), "R": value}
                        for capacity, value in part.conditional
                    ],
                }
                for part in self.components
            ],
        }


def importance(
    network: Network,
    demand: float | str,
    *,
    method: str = "auto",
    threads: int | None = None,
    time_limit: float | None = 60,
    memory_limit: int | str | None = None,
    seed: int = 0,
    samples: int | None = None,
    confidence: float = 0.99,
    progress: Callable[[Progress], None] | None = None,
) -> Importance:
    """Find R for a demand given each state of each component, and the measures that follow.

    `method` is ``"sweep"`` for one exact pass forward and one backward, ``"sample"`` for an
    estimate, or ``"auto"`` for the first if it fits the limits. The rest is as for `solve`.

    Examples
    --------
    >>> found = importance(Network([(1, 2), (2, 3)], states=[0.25, 0.75]), 1)
    >>> [(part.name, part.birnbaum) for part in found.components]
    [('a1', 0.75), ('a2', 0.75)]
    """
    if method not in METHODS:
        raise InputError(f"importance has the methods {', '.join(METHODS)}, not {quoted(method)}")
    limits = {"threads": threads, "time_limit": time_limit, "memory_limit": memory_limit}
    sampling = {"seed": seed, "samples": samples, "confidence": confidence}
    settings = Settings.checked({"demand": demand, **limits, **sampling})
    if settings.demand is None:
        raise InputError("importance needs a demand")
    level = network._scale.level(settings.demand)
    watch = Watch(progress)
    with watch.over(Run(network.name, settings)) as run:
        fields = watch.do(lambda: _find(network, level, method, run))
    found = Importance(
        network=network, d=float(settings.demand), seconds=run.control.elapsed(), **fields
    )
    if watch.interrupted:
        raise Interrupted(found)
    return found


def _find(network: Network, level: int, method: str, run: Run) -> dict[str, Any]:
    problem = network._problem
    exact = {"status": "exact", "method": "sweep", "stopped_by": None}
    if not problem.least_flow < level <= problem.most_flow:
        certain = (1.0, 0.0) if level <= problem.least_flow else (0.0, 1.0)
        given = [[certain] * len(states.capacities) for _, states in network.components]
        return {**exact, **_measures(network, certain, given)}

    stopped_by = None
    if method != "sample":
        seconds = run.control.seconds_left() * (_EXACT_SHARE if method == "auto" else 1)
        found = _core.find_conditionals(problem, level, seconds, run.control)
        if found.exact:
            given = [[(each.met, each.missed) for each in part] for part in found.given]
            return {**exact, **_measures(network, (found.overall.met, found.overall.missed), given)}
        stopped_by = run.reason(found.obstacle)
    if method != "sweep":
        try:
            return _estimate(network, level, run, stopped_by)
        except _core.Stopped as stopped:
            stopped_by = run.reason(stopped.args[0])
    nothing = {"R": math.nan, "Q": math.nan, "components": ()}
    return {"status": "bounded", "method": method, "stopped_by": stopped_by, **nothing}


def _estimate(network: Network, level: int, run: Run, stopped_by: Stop | None) -> dict[str, Any]:
    settings = run.settings
    recipe = Recipe(
        network._blueprint, "ImportanceSampling", (level, settings.seed, settings.samples)
    )
    job: _core.ImportanceSampling = recipe.make(network._problem, run.control)
    tasks, z = Tasks(recipe, job, run), sample.normal_quantile(settings.confidence)

    def enough() -> bool:
        missed = job.missed(tasks.tally, z)
        wanted = min(sample.USUAL_WIDTH, sample.USUAL_WIDTH_BESIDE_Q * missed.value / 2)
        return settings.samples is None and missed.high - missed.low <= wanted

    stopped_by = tasks.advance(enough, sample.WAVE_SECONDS) or stopped_by
    if tasks.tally.done == 0:
        raise _core.Stopped(
            _core.Obstacle.MEMORY if stopped_by == "memory" else _core.Obstacle.NONE
        )
    missed = job.missed(tasks.tally, z)
    given = []
    for (_, states), rescues in zip(network.components, job.rescues(tasks.tally), strict=False):
        # Row s counts the failures that rising to state s ends, whichever lower state it was in.
        below = list(accumulate(states.probabilities))
        steps = [
            rescues[s] / below[s - 1] if rescues[s] else 0.0 for s in range(len(rescues) - 1, 0, -1)
        ]
        at_best = max(missed.value - math.fsum(rescues), 0.0)
        given.append(
            [(1 - min(q, 1.0), min(q, 1.0)) for q in accumulate(steps, initial=at_best)][::-1]
        )
    return {
        "status": "estimated",
        "method": "sample",
        "stopped_by": stopped_by,
        "Q_interval": (missed.low, missed.high),
        "samples": job.samples_in(tasks.tally.done),
        "confidence": settings.confidence,
        **_measures(network, (1 - missed.value, missed.value), given),
    }


def _measures(
    network: Network, overall: _Chances, given: Sequence[Sequence[_Chances]]
) -> dict[str, Any]:
    parts = zip(network.components, given, strict=False)
    components = tuple(_component(name, states, its, overall[1]) for (name, states), its in parts)
    return {"R": min(overall[0], 1.0), "Q": min(overall[1], 1.0), "components": components}


def _component(
    name: str, states: Distribution, given: Sequence[_Chances], missed: float
) -> Component:
    best_met, best_missed = given[-1]

    def gain(chances: _Chances) -> float:
        """From a state to the best, by whichever of the two chances has more digits to give."""
        greater, less = min((chances[1], best_missed), (best_met, chances[0]))
        return greater - less if greater - less > _ROUNDING * greater else 0.0

    lower_states = list(zip(states.probabilities[:-1], given, strict=False))
    failing = math.fsum(probability * chances[1] for probability, chances in lower_states)
    return Component(
        name,
        min(gain(given[0]), 1.0),
        math.fsum(probability * gain(chances) for probability, chances in lower_states),
        min(failing / missed, 1.0) if missed else None,
        tuple(
            (float(capacity), min(met, 1.0))
            for capacity, (met, _) in zip(states.capacities, given, strict=True)
        ),
    )
