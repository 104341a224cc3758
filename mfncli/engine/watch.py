"""Watching over runs: reporting their progress, and taking Ctrl-C."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from mfncli.engine import _core
from mfncli.engine.allowance import Allowance
from mfncli.engine.run import Progress, Run

_T = TypeVar("_T")

_WATCH_SECONDS = 0.1


class Carried(BaseException):
    """Takes an exception of the user's own code through the methods, none of which may catch it.

    On its own, a StopIteration would end a loop in silence, or become a RuntimeError.
    """

    def __init__(self, error: BaseException) -> None:
        self.error = error


def passing_on(work: Callable[[], _T]) -> _T:
    """What the work returns; or else raises what it carries, with no other as its context."""
    try:
        return work()
    except Carried as carried:
        error = carried.error
    raise error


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
                results.append(passing_on(work))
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


def interruptibly(work: Callable[[_core.Control], _T], allowance: Allowance) -> _T:
    """For work with no partial answer: Ctrl-C raises as usual, and a limit raises `Stopped`."""
    watch = Watch()
    try:
        with watch.over(Run("", allowance)) as run:
            return watch.do(lambda: work(run.control))
    finally:
        if watch.interrupted:
            raise KeyboardInterrupt
