"""One network under many distributions."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mfncli.analyses.result import Result, Status
from mfncli.engine.allowance import DEFAULT_TIME_LIMIT
from mfncli.engine.run import Progress
from mfncli.engine.tuning import DEFAULT_CONFIDENCE, DEFAULT_SEED
from mfncli.errors import Interrupted
from mfncli.methods.registry import DEFAULT_METHOD
from mfncli.model.jsonable import plain
from mfncli.model.network import Network
from mfncli.model.question import Criterion

if TYPE_CHECKING:  # the rest of a study is imported when one is run, since start-up time counts
    from mfncli.analyses.study_run import Answers


class Study:
    """A network's reliability in each of some scenarios.

    Attributes
    ----------
    name : str
    ids : tuple of str
        Of the scenarios, in their order: a table's own or its rows' numbers, or else the times or
        availabilities.
    results : tuple of Result
        One for each scenario.
    weights : tuple of float, or None
        Scaled to add up to 1.
    mixture : Result or None
        The weighted mean of the results, if there are weights.
    status : {"exact", "estimated", "bounded"}
        ``bounded`` if any result is, or else ``estimated`` if any is.
    stopped_by, seconds
        As in a `Result`, for the whole study.
    warnings : tuple of str
        What is odd about the table.
    """

    def __init__(self, answers: Answers) -> None:
        scenarios = answers.scenarios
        self._answers, self._axis = answers, scenarios.axis
        self.name = scenarios.network.name
        self.ids = tuple(scenarios.ids)
        self.weights = None if scenarios.weights is None else tuple(scenarios.weights)
        self.mixture = answers.mixture
        worst_first: tuple[Status, ...] = ("bounded", "estimated", "exact")
        self.status = next(status for status in worst_first if answers.statuses.get(status))
        self.stopped_by = answers.stopped_by
        self.seconds = answers.seconds
        self.warnings = tuple(scenarios.warnings)

    @cached_property
    def results(self) -> tuple[Result, ...]:
        return tuple(self._each())

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        fields = self._fields()
        return {**fields, "results": list(fields["results"])}

    def __repr__(self) -> str:
        return f"<Study {self.name!r}: {len(self.ids)} scenarios, {self.status}>"

    def _each(self) -> Iterator[Result]:
        """Made as they are read, since all at once may be too much to hold."""
        return map(self._answers.result, range(len(self.ids)))

    def _label(self, row: int) -> dict[str, Any]:
        label: dict[str, Any] = {"id": self.ids[row]}
        if self._axis:
            label[self._axis.key] = plain(self._axis.points[row])
        if self.weights:
            label["weight"] = self.weights[row]
        return label

    def _fields(self) -> dict[str, Any]:
        results = enumerate(self._each())
        return {
            "name": self.name,
            "status": self.status,
            "stopped_by": self.stopped_by,
            "seconds": self.seconds,
            "results": ({**self._label(row), **result.to_dict()} for row, result in results),
            "mixture": self.mixture and self.mixture.to_dict(),
        }


def study(
    network: Network,
    *,
    at: float | str | Iterable[float | str] | None = None,
    vary: str | Mapping[Any, str | Iterable[float | str]] | None = None,
    scenarios: str | os.PathLike[str] | Iterable[Any] | None = None,
    method: str = DEFAULT_METHOD,
    demand: float | str | Iterable[float | str] | None = None,
    step: float | str | None = None,
    reliability: float | str | None = None,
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
    tolerance: float | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    decimal: str | None = None,
    normalize: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Study:
    """Solve one network under many distributions.

    The limits are for the whole study. The options that aren't listed here are as for `solve`.

    Parameters
    ----------
    network
    at
        Times: ``"A:B:N"`` for N of them from A to B, or a list. Beside `vary` or `scenarios`, one
        time for all.
    vary
        ``"NAME=A:B:N"`` or ``{NAME: values}``: the availability of a component, or of ``all``, or
        the probability of a risk.
    scenarios
        A table with a row for each: a file, a list of mappings, or a mapping of columns such as a
        data frame. ``id`` and ``weight`` are optional. Each other column is named after a component
        or a risk, and holds its availability, its states, or None for the network's own.
    decimal : {"point", "comma"}
        The file's decimal mark, where that is in doubt.
    normalize
        Rescale a scenario's states that don't add up to 1, instead of refusing them.

    Raises
    ------
    InputError
        If a scenario or an option can't be used.
    Interrupted
        On Ctrl-C. Its `result` holds what was known by then.

    Examples
    --------
    >>> found = study(Network([(1, 2), (1, 2)], states=[0.1, 0.9]), vary="all=0.5:1:3")
    >>> found.ids, [result.reliability(1) for result in found.results]
    (('0.5', '0.75', '1'), [0.75, 0.9375, 1.0])
    """
    given = dict(locals())
    from mfncli.analyses.study_run import find_answers

    answers, was_interrupted = find_answers(network, given, progress)
    if was_interrupted:
        raise Interrupted(Study(answers))
    return Study(answers)
