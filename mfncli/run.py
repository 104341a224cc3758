"""One run: its limits, its progress, and Ctrl-C."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeVar

from mfncli import _core, machine
from mfncli.settings import Settings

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
_BOOKED_SHARE = 0.9
_LEAST_KERNEL_MEMORY = 4 * 2**20


class Progress(NamedTuple):
    """How far a run on the named network has come. `seconds_left` is infinite while unknown."""

    name: str
    fraction: float
    seconds_left: float


class Run:
    def __init__(self, name: str, settings: Settings) -> None:
        self.name = name
        self.settings = settings
        self.interrupted = False
        free = max(int(_BOOKED_SHARE * (settings.memory - machine.memory_in_use())), 0)
        self.kernel_memory = max(free, _LEAST_KERNEL_MEMORY)
        self.control = _core.Control(settings.threads, settings.seconds, self.kernel_memory)

    def reason(self, obstacle: _core.Obstacle = _core.Obstacle.NONE) -> Stop:
        """Why work was left undone."""
        return "interrupt" if self.interrupted else _STOPS[obstacle]

    def watch(self, work: Callable[[], _T], report: Callable[[Progress], None] | None) -> _T:
        """Do the work on a thread of its own while this one reports progress and takes Ctrl-C.

        So no KeyboardInterrupt lands in the middle of the work. The OpenMP team also ends with
        that thread, which leaves the process safe to fork.
        """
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
                if report:
                    report(self._progress())
        except KeyboardInterrupt:
            self.interrupted = True
            if worker.ident is None:
                raise
        finally:
            if not finished.is_set():
                self.control.cancel()
            while worker.ident is not None and not finished.is_set():
                try:
                    finished.wait()
                except KeyboardInterrupt:
                    self.interrupted = True
        if errors:
            raise errors[0]
        return results[0]

    def _progress(self) -> Progress:
        elapsed = self.control.elapsed()
        fraction = min(max(self.control.progress, elapsed / self.settings.seconds), 1.0)
        left = elapsed * (1 - fraction) / fraction if fraction else math.inf
        return Progress(self.name, fraction, left)
