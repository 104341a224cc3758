"""The answer for one network."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from mfncli.engine.run import Stop
from mfncli.engine.scale import Scale
from mfncli.errors import InputError
from mfncli.model import values
from mfncli.model.jsonable import (
    count_field,
    known_field,
    limits_field,
    number_field,
    plain,
    time_field,
)

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Status = Literal["exact", "bounded", "estimated"]

LEVEL_FIELDS = (
    *("d", "r", "R", "Q", "lower", "upper", "ci_low", "ci_high"),
    *("Q_lower", "Q_upper", "Q_ci_low", "Q_ci_high"),
)


class _Array:
    """A column of a result as an array, made on first use.

    Importing NumPy takes longer than most solves, and the command line has no need of it.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: Result, owner: type | None = None) -> NDArray[np.float64]:
        if result is None:
            return self
        import numpy as np

        array = np.array(result._columns.get(self._name, [None] * len(result._units)), np.float64)
        array.flags.writeable = False
        vars(result)[self._name] = array
        return array


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A network's reliability at each level, and how well it is known.

    The arrays have one entry for each level, with NaN for what isn't known. Flow values that never
    occur may be left out: `level` finds the row for any demand.

    Attributes
    ----------
    name, n, m, d_max
        The network's name, nodes, edges and largest flow. Under a budget or the like, or for
        commodities, d_max is NaN where no level needed it and it took too long to find.
    method : str
        The method that gave the answer.
    status : {"exact", "bounded", "estimated"}
    stopped_by : {None, "time", "memory", "levels", "width", "interrupt"}
        What cut the run short.
    seconds : float
        The time to solve.
    demand : float or None
        The level that was asked for, if there was just one.
    firm_flow : float or None
        The largest d whose R_d is known to reach the `reliability` that was asked for.
    at : float or None
        The time, for a network with lifetimes.
    limits : mapping
        The budget, deadline and so on that were asked for, by their arguments' names.
    expected_flow : float or None
    d : numpy.ndarray
        The levels, rising.
    r, R, Q : numpy.ndarray
        Pr(F = d), Pr(F >= d) and Pr(F < d).
    lower, upper, Q_lower, Q_upper : numpy.ndarray
        Bounds on R and on Q that hold for certain.
    ci_low, ci_high, Q_ci_low, Q_ci_high : numpy.ndarray
        Confidence intervals for an estimated R and Q.
    x_fc, vectors, vectors_from_x_fc
        From ``bat``: the first connected vector, as capacities, and the counts N and N_FC.
    samples, seed, confidence
        Of an estimate.
    """

    name: str
    n: int
    m: int
    d_max: float
    method: str
    status: Status
    stopped_by: Stop | None
    seconds: float
    demand: float | None
    expected_flow: float | None
    at: float | None = None
    limits: Mapping[str, Any] = field(default_factory=dict)
    firm_flow: float | None = None
    x_fc: tuple[float, ...] | None = None
    vectors: int | None = None
    vectors_from_x_fc: int | None = None
    samples: int | None = None
    seed: int | None = None
    confidence: float | None = None
    _commodities: int = 0
    _firm_reliability: Decimal | None = None
    _is_listed: bool = False  # whether R is known at the levels in `d` alone
    _is_by_hand: bool = False  # and each of those was named by the user
    _scale: Scale
    _units: list[int]  # `d` in the kernel's units
    _columns: Mapping[str, Sequence[float]]  # those of LEVEL_FIELDS that are known

    _repr_html_: ClassVar[Callable[[Result], str]]  # for notebooks; set by the package's `__init__`

    d = _Array()
    r = _Array()
    R = _Array()
    Q = _Array()
    lower = _Array()
    upper = _Array()
    ci_low = _Array()
    ci_high = _Array()
    Q_lower = _Array()
    Q_upper = _Array()
    Q_ci_low = _Array()
    Q_ci_high = _Array()

    @property
    def levels(self) -> list[dict[str, Any]]:
        """A row for each level, as in the JSON. ``pandas.DataFrame(result.levels)`` takes them."""
        return [self._row(i) for i in range(len(self._units))]

    def level(self, demand: float | str) -> dict[str, Any]:
        """The row for any demand, listed or not.

        Raises
        ------
        InputError
            If the network was solved for some demands, and this is another.
        """
        amount = values.number(demand, "the demand")
        units = self._scale.level(amount)
        if not self._answers(amount):
            listed = ", ".join(str(plain(d)) for d in self._columns["d"][:10])
            more = ", ..." * (len(self._units) > 10)
            raise InputError(
                f"this result is for the demand{'s' * (self.demand is None)} {listed}{more} alone"
            )
        at = bisect_left(self._units, units)
        while self._units[at + 1 : at + 2] == [units] and self._columns["d"][at] < float(amount):
            at += 1  # listed demands between the same two flow values
        row = self._row(min(at, len(self._units) - 1))
        if at == len(self._units):
            known = {key: value for key, value in row.items() if value is not None}
            row.update({key: float(key.startswith("Q")) for key in known})
        elif row["r"] is not None and not math.isclose(row["d"], amount, rel_tol=1e-12):
            row["r"] = 0.0
        return {**row, "d": plain(amount)}

    def reliability(self, demand: float | str) -> float:
        """R at any demand: exact or estimated as `status` says, and NaN if only bounded."""
        value = self.level(demand)["R"]
        return math.nan if value is None else float(value)

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        fields: dict[str, Any] = {
            "name": self.name,
            "n": self.n,
            "m": self.m,
            "d_max": known_field(self.d_max),
            **time_field(self.at),
            **limits_field(self.limits),
            "method": self.method,
            "status": self.status,
            "stopped_by": self.stopped_by,
            "seconds": self.seconds,
            "expected_flow": self.expected_flow,
        }
        if self.firm_flow is not None:
            fields["firm_flow"] = plain(self.firm_flow)
        if self.vectors is not None:
            fields["x_fc"] = None if self.x_fc is None else list(map(number_field, self.x_fc))
            fields["vectors"] = count_field(self.vectors)
            fields["vectors_from_x_fc"] = count_field(self.vectors_from_x_fc)
        if self.samples is not None:
            fields.update(samples=self.samples, seed=self.seed, confidence=self.confidence)
        return {**fields, "levels": self.levels}

    def __repr__(self) -> str:
        return f"<Result {self.name!r}: {self.status} by {self.method}, {len(self._units)} levels>"

    def _answers(self, demand: Decimal) -> bool:
        units = self._scale.level(demand)
        at = bisect_left(self._units, units)
        return not self._is_listed or self._units[at : at + 1] == [units]

    def _row(self, index: int) -> dict[str, Any]:
        row: dict[str, Any] = dict.fromkeys(LEVEL_FIELDS)
        row.update({key: column[index] for key, column in self._columns.items()})
        row["d"] = plain(row["d"])
        return row
