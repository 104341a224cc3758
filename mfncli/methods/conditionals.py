"""What a method finds out about one level, given each state of each component."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mfncli.engine.run import Stop

Chances = tuple[float, float]  # that the level is met, and that it is missed


@dataclass(frozen=True)
class Conditionals:
    """`overall` is None where a limit left no answer."""

    method: str
    overall: Chances | None = None
    given: Sequence[Sequence[Chances]] = ()
    stopped_by: Stop | None = None
    sampling: Mapping[str, Any] = field(default_factory=dict)  # an estimate's fields of Importance
    # An estimate's Birnbaum importance of each component, and its interval.
    birnbaums: Sequence[tuple[float, float, float]] = ()
