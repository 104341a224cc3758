"""Answering requests under one watch, one checkpoint and one cluster."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from mfncli.engine.allowance import Allowance
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Progress, Run
from mfncli.engine.tuning import Tuning
from mfncli.engine.watch import Watch
from mfncli.errors import InputError, Interrupted

_Answer = TypeVar("_Answer")
_Whole = TypeVar("_Whole")


class Request(NamedTuple):
    problem: Problem
    method: str
    allowance: Allowance
    tuning: Tuning

    def identity(self) -> object:
        """All that the tasks depend on. The allowance and a tolerance may change between runs."""
        problem, tuning, time = self.problem, self.tuning, self.problem.network._time
        return [
            problem.blueprint.identity(),
            problem.scale.amount(1),
            self.method,
            problem.levels if problem.level is None else problem.level,
            tuning.block,
            tuning.seed,
            tuning.samples,
            *([] if time is None else [float(time)]),
        ]


class Session(Generic[_Answer]):
    def __init__(
        self,
        requests: Sequence[Request],
        find: Callable[[Request, Run], _Answer],
        progress: Callable[[Progress], None] | None,
        checkpoint: str | os.PathLike[str] | None = None,
        client: Any = None,
    ) -> None:
        if any(request.problem.question.criterion is not None for request in requests):
            _refuse_for_criterion(checkpoint, client)
        self._requests = requests
        self._find = find
        self._watch = Watch(progress)
        self._cluster = self._checkpoint = None
        if client is not None:
            from mfncli.engine.cluster import Cluster

            self._cluster = Cluster(client, takes_whole_networks=len(requests) > 1)
        if checkpoint is not None:
            from mfncli.engine.checkpoint import Checkpoint

            self._checkpoint = Checkpoint(checkpoint, [request.identity() for request in requests])

    def answer(self) -> _Answer:
        """The answer to the only request."""
        return self.answer_all(lambda answers: answers[0])

    def answer_all(self, gather: Callable[[dict[int, _Answer]], _Whole]) -> _Whole:
        """What `gather` makes of the answers, which it gets by their requests' positions.

        After Ctrl-C it gets the first and any others that were begun, and `Interrupted` carries
        what it makes of those.
        """
        try:
            answers = self._watch.do(self._work)
        finally:
            if self._checkpoint:
                self._watch.do(self._checkpoint.save)
        whole = gather({i: answer for i, answer in enumerate(answers) if answer is not None})
        if self._watch.interrupted:
            raise Interrupted(whole)
        return whole

    def _work(self) -> list[_Answer | None]:
        positions = range(len(self._requests))
        if not self._cluster or len(positions) == 1:
            return list(map(self._run, positions))
        from concurrent.futures import ThreadPoolExecutor

        def run_or_stop_all(position: int) -> _Answer | None:
            try:
                return self._run(position)
            except BaseException:
                self._watch.interrupt()
                raise

        with ThreadPoolExecutor(self._cluster.threads()) as pool:
            return list(pool.map(run_or_stop_all, positions))

    def _run(self, position: int) -> _Answer | None:
        if self._watch.interrupted and position > 0:
            return None
        request = self._requests[position]
        page = self._checkpoint.pages[position] if self._checkpoint else None
        name = request.problem.network.name
        run = Run(name, request.allowance, request.tuning, page, self._cluster)
        run.control.backdate(request.problem.seconds)
        with self._watch.over(run):
            return self._find(request, run)


def _refuse_for_criterion(checkpoint: object, client: object) -> None:
    if checkpoint is not None:
        raise InputError(
            "a criterion can't go with a checkpoint: nothing can tell whether the function is "
            "still the same"
        )
    if client is not None:
        raise InputError(
            "a criterion can't go with a client: what its calls have shown is kept in this "
            "process, and each worker would make them again"
        )
