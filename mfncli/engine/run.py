"""Runs: their limits, their progress, and Ctrl-C."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeVar

from mfncli.engine import _core, machine
from mfncli.engine.settings import Settings

if TYPE_CHECKING:
    from mfncli.engine.checkpoint import Page
    from mfncli.engine.cluster import Cluster

Stop = Literal["time", "memory", "levels", "width", "interrupt"]
_T = TypeVar("_T")

_STOPS: dict[_core.Obstacle, Stop] = {
    _core.Obstacle.NONE: "time",
    _core.Obstacle.MEMORY: "memory",
    _core.Obstacle.LEVELS: "levels",
    _core.Obstacle.WIDTH: "width",
}
_WATCH_SECONDS = 0.1
# What the kernel doesn't book (stacks, small objects, the result) must fit under the limit too.
_BOOKED_SHARE = 0.85
_LEAST_KERNEL_MEMORY = 4 * 2**20


class Progress(NamedTuple):
    """How far a run on the named network has come. `seconds_left` is infinite while unknown."""

    name: str
    fraction: float
    seconds_left: float


class Run:
    """The work on one network. Its clock starts when it is made."""

    def __init__(
        self,
        name: str,
        settings: Settings,
        page: Page | None = None,
        cluster: Cluster | None = None,
    ) -> None:
        self.name = name
        self.settings = settings
        self.page = page  # its part of a checkpoint
        self.cluster = cluster
        self.interrupted = False
        free = int(_BOOKED_SHARE * (settings.memory_limit - machine.memory_in_use()))
        self.control = _core.Control(
            settings.threads, settings.time_limit, max(free, _LEAST_KERNEL_MEMORY)
        )

    def interrupt(self) -> None:
        self.interrupted = True
        self.control.cancel()

    def reason(self, obstacle: _core.Obstacle = _core.Obstacle.NONE) -> Stop:
        """Why work was left undone."""
        return "interrupt" if self.interrupted else _STOPS[obstacle]

    def progress(self) -> Progress:
        elapsed = self.control.elapsed()
        fraction = min(max(self.control.progress, elapsed / self.settings.time_limit), 1.0)
        left = elapsed * (1 - fraction) / fraction if fraction else math.inf
        return Progress(self.name, fraction, left)


class Watch:
    """Does work on a thread of its own, while the caller's reports progress and takes Ctrl-C.

    So no KeyboardInterrupt lands in the middle of the work. The OpenMP team also ends with that
    thread, which leaves the process safe to fork.
    """

    def __init__(self, report: Callable[[Progress], None] | None = None) -> None:
        self.interrupted = False
        self._report = report
        self._runs: list[Run] = []

    @contextmanager
    def over(self, run: Run) -> Iterator[Run]:
        self._runs.append(run)
        if self.interrupted:
            run.interrupt()
        try:
            yield run
        finally:
            self._runs.remove(run)

    def interrupt(self) -> None:
        self.interrupted = True
        for run in self._runs.copy():
            run.interrupt()

    def do(self, work: Callable[[], _T]) -> _T:
        """After Ctrl-C this still returns what the work does, with `interrupted` set."""
        results: list[_T] = []
        errors: list[BaseException] = []
        finished = threading.Event()

        def do_work() -> None:
            try:
                results.append(work())
            except BaseException as error:
                errors.append(error)
            finally:
                finished.set()

        worker = threading.Thread(target=do_work, name="mfncli", daemon=True)
        try:
            worker.start()
            while not finished.wait(_WATCH_SECONDS):
                if self._report and (oldest := self._runs[:1]):
                    self._report(oldest[0].progress())
        except KeyboardInterrupt:
            self.interrupt()
            if worker.ident is None:
                raise
        finally:
            while worker.ident is not None and not finished.is_set():
                try:
                    self.interrupt()
                    finished.wait()
                except KeyboardInterrupt:
                    pass
        if errors:
            raise errors[0]
        return results[0]


def interruptibly(work: Callable[[_core.Control], _T], settings: Settings) -> _T:
    """For work with no partial answer: Ctrl-C raises as usual, and a limit raises `Stopped`."""
    watch = Watch()
    try:
        with watch.over(Run("", settings)) as run:
            return watch.do(lambda: work(run.control))
    finally:
        if watch.interrupted:
            raise KeyboardInterrupt
