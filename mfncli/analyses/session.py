"""Solving several networks under one watch, one checkpoint and one cluster."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from mfncli.analyses.result import Result
from mfncli.analyses.tabulation import tabulate
from mfncli.engine.run import Progress, Run, Watch
from mfncli.engine.settings import Settings
from mfncli.methods import METHODS, bat
from mfncli.methods.outcome import Masses, Outcome
from mfncli.model.network import Network


class Request(NamedTuple):
    network: Network
    method: str
    settings: Settings

    @property
    def level(self) -> int | None:
        demand = self.settings.demand
        return None if demand is None else self.network._scale.level(demand)

    def identity(self) -> object:
        """All that the tasks depend on. Limits, threads and a tolerance may change between runs."""
        settings = self.settings
        unit = self.network._scale.amount(1)
        return [
            self.network._blueprint,
            unit,
            self.method,
            self.level,
            settings.block,
            settings.seed,
            settings.samples,
        ]


class Session:
    def __init__(
        self,
        requests: Sequence[Request],
        progress: Callable[[Progress], None] | None,
        checkpoint: str | os.PathLike[str] | None,
        client: Any,
    ) -> None:
        self._requests = requests
        self.watch = Watch(progress)
        self._cluster = self._checkpoint = None
        if client is not None:
            from mfncli.engine.cluster import Cluster

            self._cluster = Cluster(client, takes_whole_networks=len(requests) > 1)
        if checkpoint is not None:
            from mfncli.engine.checkpoint import Checkpoint

            self._checkpoint = Checkpoint(checkpoint, [request.identity() for request in requests])

    def solve_all(self) -> list[Result | None]:
        """After Ctrl-C, None stands for each network that wasn't begun, the first aside."""
        try:
            return self.watch.do(self._work)
        finally:
            if self._checkpoint:
                self.watch.do(self._checkpoint.save)

    def _work(self) -> list[Result | None]:
        positions = range(len(self._requests))
        if not self._cluster or len(positions) == 1:
            return list(map(self._solve, positions))
        from concurrent.futures import ThreadPoolExecutor

        def solve_or_stop_all(position: int) -> Result | None:
            try:
                return self._solve(position)
            except BaseException:
                self.watch.interrupt()
                raise

        with ThreadPoolExecutor(self._cluster.threads()) as pool:
            return list(pool.map(solve_or_stop_all, positions))

    def _solve(self, position: int) -> Result | None:
        if self.watch.interrupted and position > 0:
            return None
        request = self._requests[position]
        network, method, settings = request
        page = self._checkpoint.pages[position] if self._checkpoint else None
        if page and page.answer:
            return tabulate(network, settings.demand, _restored(page.answer, network), page.seconds)
        with self.watch.over(Run(network.name, settings, page, self._cluster)) as run:
            if page:
                page.start(run.control)
            outcome = METHODS[method](network, request.level, run)
        seconds = run.control.elapsed()
        if page:
            page.finish(_stored(outcome) if outcome.exact else None)
            seconds = page.seconds
        return tabulate(network, settings.demand, outcome, seconds)


def _stored(outcome: Outcome) -> dict[str, Any]:
    return {"method": outcome.method, "all_levels": outcome.all_levels, **outcome.low._asdict()}


def _restored(answer: dict[str, Any], network: Network) -> Outcome:
    masses = Masses(answer["flows"], answer["probabilities"])
    details = bat.vector_counts(network) if answer["method"] == "bat" else {}
    return Outcome(answer["method"], masses, masses, None, answer["all_levels"], details)
