"""The reliability between every two terminals."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple

from mfncli.analyses.request import make_request
from mfncli.engine.allowance import DEFAULT_TIME_LIMIT
from mfncli.engine.run import Progress, Run, Stop
from mfncli.engine.session import Request, Session
from mfncli.engine.tuning import DEFAULT_CONFIDENCE, DEFAULT_SEED
from mfncli.errors import InputError, quoted
from mfncli.methods import pairs as method
from mfncli.model import limits
from mfncli.model.jsonable import plain, time_field
from mfncli.model.network import Network, check_network, refuse_commodities, refuse_risks
from mfncli.model.question import Question, Topic
from mfncli.model.variants import time_of

Status = Literal["exact", "estimated", "bounded"]


class Pair(NamedTuple):
    """The fields mean what they do in a level of a `Result`. What isn't known is None."""

    source: str
    sink: str
    status: Status
    R: float | None
    Q: float | None
    lower: float
    upper: float
    Q_lower: float
    Q_upper: float
    ci_low: float | None
    ci_high: float | None
    Q_ci_low: float | None
    Q_ci_high: float | None


_NUMBERS = Pair._fields[3:]
_NO_INTERVALS = (None,) * 4


@dataclass(frozen=True, kw_only=True)
class Pairs:
    """The probability that each pair of terminals can exchange one demand.

    Attributes
    ----------
    network : Network
    d : float
    terminals : tuple of str
        The network's own, or else all its nodes.
    directed : bool
        Whether each pair is listed both ways.
    pairs : tuple
        By source and then by sink, in the order of `terminals`. Each has `source`, `sink`,
        `status`, `R`, `Q`, and the bounds and intervals of a `Result`'s levels, with None for what
        isn't known. ``pandas.DataFrame(found.pairs)`` takes them.
    status : {"exact", "estimated", "bounded"}
        ``bounded`` if any pair is, or else ``estimated`` if any is.
    stopped_by, seconds, at
        As in a `Result`.
    samples, seed, confidence
        Of the estimates, if there are any.
    """

    network: Network
    d: float
    terminals: tuple[str, ...] = field(repr=False)
    directed: bool
    status: Status
    stopped_by: Stop | None
    seconds: float
    at: float | None = None
    samples: int | None = None
    seed: int | None = None
    confidence: float | None = None
    _numbers: Sequence[float] = field(repr=False)  # a tuple for each pair is five times the size

    @cached_property
    def pairs(self) -> tuple[Pair, ...]:
        return tuple(self._rows())

    def matrix(self, name: str = "R") -> Any:
        """One number of each pair, such as ``"Q"``, as a square NumPy array.

        Sources are rows and sinks are columns, in the order of `terminals`. The diagonal and what
        isn't known are NaN.
        """
        import numpy as np

        if name not in _NUMBERS:
            raise InputError(f"a pair's numbers are {', '.join(_NUMBERS)}, not {quoted(name)}")
        column = np.asarray(self._numbers)[_NUMBERS.index(name) :: len(_NUMBERS)]
        square = np.full((len(self.terminals),) * 2, math.nan)
        if self.directed:
            square[~np.eye(len(square), dtype=bool)] = column
        else:
            sources, sinks = np.triu_indices(len(square), 1)
            square[sources, sinks] = square[sinks, sources] = column
        return square

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        return {**self._summary(), "pairs": [pair._asdict() for pair in self._rows()]}

    def _summary(self) -> dict[str, Any]:
        keys = ("status", "stopped_by", "seconds", "samples", "seed", "confidence")
        own = {key: getattr(self, key) for key in keys}
        return {"name": self.network.name, "d": plain(self.d), **time_field(self.at), **own}

    def _rows(self) -> Iterator[Pair]:
        choose = itertools.permutations if self.directed else itertools.combinations
        rows = zip(*[iter(self._numbers)] * len(_NUMBERS), strict=True)
        for ends, row in zip(choose(self.terminals, 2), rows, strict=True):
            if math.isnan(row[0]):
                yield Pair._make((*ends, "bounded", None, None, *row[2:6], *_NO_INTERVALS))
            elif math.isnan(row[6]):
                yield Pair._make((*ends, "exact", *row[:6], *_NO_INTERVALS))
            else:
                yield Pair._make((*ends, "estimated", *row))


def pairs(
    network: Network,
    demand: float | str,
    *,
    at: float | str | None = None,
    threads: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    memory_limit: int | str | None = None,
    seed: int = DEFAULT_SEED,
    confidence: float = DEFAULT_CONFIDENCE,
    progress: Callable[[Progress], None] | None = None,
) -> Pairs:
    """Find R for a demand between every two of a network's terminals, or else of its nodes.

    Each pair's R is what `solve` gives with that source and sink; the network's own play no part.
    To load a file that has none, pass ``terminals="all"``. The limits are for the whole run, and
    the options are as for `solve`.

    Raises
    ------
    InputError
        If the network has supplies, demands, risks or commodities, or too many pairs, or an
        option can't be used.
    Interrupted
        On Ctrl-C. Its `result` holds what was known by then.

    Examples
    --------
    >>> found = pairs(Network([(1, 2), (2, 3)], states=[0.25, 0.75]), 1)
    >>> [(pair.source, pair.sink, pair.R) for pair in found.pairs]
    [('1', '2', 0.75), ('1', '3', 0.5625), ('2', '3', 0.75)]
    """
    given = dict(locals())
    refuse_commodities(network, "pairs gives the whole network to one pair at a time")
    refuse_risks(network, "pairs joins the parts of a network as if they failed independently")
    if any(node.supplies or node.demand for node in check_network(network).nodes):
        raise InputError(
            "pairs takes no supplies or demands, since each pair has its own source and sink; to "
            "set them aside, load the network with terminals"
        )
    terminals = network.terminals or tuple(node.name for node in network.nodes)
    directed = any(edge.directed for edge in network.edges)
    if (count := method.count_pairs(len(terminals), directed)) > limits.PAIRS:
        raise InputError(
            f"{len(terminals):,} terminals make {count:,} pairs, more than the limit of "
            f"{limits.PAIRS:,}; name fewer, with --terminal or the key 'terminals'"
        )
    request = make_request(network, Topic.RELIABILITY, given)
    _check_demand(request.problem.question)
    return Session([request], partial(_find, terminals, directed), progress).answer()


def _check_demand(question: Question) -> None:
    if len(set(question.demand)) != 1:
        raise InputError("pairs needs one demand")
    amount, is_share = question.demand[0]
    if is_share:
        raise InputError("pairs needs the demand as a number, since each pair has its own d_max")
    for capacity, rounded in question.network._precision.changes.items():
        if rounded.is_infinite() and capacity < amount:
            raise InputError(
                f"the capacity {capacity} is so far above the others that it is taken as "
                f"unlimited, so the demand can't be more than that"
            )


def _find(terminals: tuple[str, ...], directed: bool, request: Request, run: Run) -> Pairs:
    problem, tuning = request.problem, request.tuning
    assert problem.demands is not None
    table = method.solve(problem, terminals, directed, run)
    return Pairs(
        network=problem.network,
        d=float(problem.demands[0]),
        terminals=terminals,
        directed=directed,
        status="bounded" if table.bounded else "estimated" if table.estimated else "exact",
        stopped_by=table.stopped_by,
        at=time_of(problem.network),
        seconds=run.control.elapsed(),
        _numbers=table.numbers,
        samples=table.samples or None,
        seed=tuning.seed if table.samples else None,
        confidence=tuning.confidence if table.samples else None,
    )
