"""A run: the work on one network, within its limits."""

from __future__ import annotations

import math
from copy import copy
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from mfncli.engine import _core, machine
from mfncli.engine.allowance import Allowance
from mfncli.engine.recipes import Recipe, Results, WholeCall
from mfncli.engine.tuning import Tuning

if TYPE_CHECKING:  # few runs have a checkpoint, and start-up time counts
    from mfncli.engine.checkpoint import Page

Stop = Literal["time", "memory", "levels", "width", "interrupt"]

STOPS: dict[_core.Obstacle, Stop] = {
    _core.Obstacle.NONE: "time",
    _core.Obstacle.MEMORY: "memory",
    _core.Obstacle.LEVELS: "levels",
    _core.Obstacle.WIDTH: "width",
}
# What the kernel does not book (stacks, small and freed blocks, the result) must fit as well.
_BOOKED_SHARE = 0.85
_LEAST_UNBOOKED = 12 * 2**20
_LEAST_KERNEL_MEMORY = 4 * 2**20


class Progress(NamedTuple):
    """How far a run on the named network has come. `seconds_left` is infinite while unknown."""

    name: str
    fraction: float
    seconds_left: float


class Workers(Protocol):
    """Other processes that can do a run's work."""

    takes_whole_networks: bool

    def run_tasks(self, recipe: Recipe, first: int, total: int, run: Run) -> Results: ...

    def run_whole(self, call: WholeCall, run: Run) -> Any: ...


class Run:
    """The work on one network. Its clock starts when it is made."""

    def __init__(
        self,
        name: str,
        allowance: Allowance,
        tuning: Tuning | None = None,
        page: Page | None = None,
        cluster: Workers | None = None,
    ) -> None:
        self.name = name
        self.allowance = allowance
        self.tuning = tuning or Tuning()
        self.page = page  # its part of a checkpoint
        self.cluster = cluster
        room = allowance.memory_limit - machine.memory_in_use()
        free = min(int(_BOOKED_SHARE * room), room - _LEAST_UNBOOKED)
        self.control = _core.Control(
            allowance.threads, allowance.time_limit, max(free, _LEAST_KERNEL_MEMORY)
        )

    @property
    def interrupted(self) -> bool:
        return self.control.cancelled()

    def interrupt(self) -> None:
        self.control.cancel()

    def part(self, share: float = 1, most_seconds: float = math.inf) -> Run:
        """The same run, but for a clock that ends after a share of the time left."""
        part = copy(self)
        part.control = _core.Control(
            self.control, min(share * self.control.seconds_left(), most_seconds)
        )
        return part

    def reason(self, obstacle: _core.Obstacle = _core.Obstacle.NONE) -> Stop:
        """Why work was left undone."""
        return "interrupt" if self.interrupted else STOPS[obstacle]

    def progress(self) -> Progress:
        elapsed = self.control.elapsed()
        fraction = min(max(self.control.progress, elapsed / self.allowance.time_limit), 1.0)
        left = elapsed * (1 - fraction) / fraction if fraction else math.inf
        return Progress(self.name, fraction, left)
