"""Work spread over a Dask cluster. Only this module imports Dask, and only when it is used."""

from __future__ import annotations

import logging
import os
import pickle
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import ExitStack, contextmanager
from typing import Any

from mfncli.engine import _core, remote
from mfncli.engine.recipes import Recipe, Results, WholeCall
from mfncli.engine.run import Run
from mfncli.errors import InputError, require
from mfncli.version import __version__

_CONNECT_SECONDS = 5
_POLL_SECONDS = 0.05
_BATCH_SECONDS = 0.3
_BATCHES_A_THREAD = 3
_MOST_TASKS_A_BATCH = 4096
_SECONDS_TO_STOP = 0.3
# A terminal sends Ctrl-C to the local workers too, and it is for this process to wind them up.
_IGNORE_CTRL_C = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n"


@contextmanager
def connect(address: str, local_workers: int) -> Iterator[Any]:
    """A client of the scheduler at `address`, or of a cluster of its own if that is "local"."""
    distributed = require("distributed", "cluster", "--scheduler")
    # Dask logs each lost connection at length, and one message of our own says it better.
    logging.disable(logging.CRITICAL)
    with ExitStack() as stack:
        stack.callback(logging.disable, logging.NOTSET)
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Mismatched versions")  # those that matter are refused
        target: Any = address
        try:
            if address == "local":
                target = stack.enter_context(
                    distributed.LocalCluster(
                        n_workers=local_workers,
                        threads_per_worker=1,
                        host="127.0.0.1",
                        dashboard_address=None,
                        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
                        silence_logs=logging.CRITICAL,
                        preload=[_IGNORE_CTRL_C],
                    )
                )
            client = distributed.Client(target, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            cause = "doesn't answer" if isinstance(error, OSError) else f"can't be used ({error})"
            raise InputError(f"the scheduler {address} {cause}") from None
        yield stack.enter_context(client)


def _portable_functions() -> tuple[Callable[[], str], Callable[..., bytes]]:
    """Local functions travel by value, so they run even where mfncli is missing."""

    def version_there() -> str:
        try:
            from mfncli.version import __version__ as installed
        except ImportError:
            return "no mfncli"
        return f"mfncli {installed}"

    def mfncli_call(version: str, name: str, *arguments: Any) -> bytes:
        if version_there() != version:
            raise ImportError(f"a worker has {version_there()}, and this is {version}")
        import pickle

        from mfncli.engine import remote

        return pickle.dumps(getattr(remote, name)(*arguments))

    return version_there, mfncli_call


class Cluster:
    def __init__(self, client: Any, takes_whole_networks: bool) -> None:
        self._distributed = require("distributed", "cluster", "a cluster")
        if not isinstance(client, self._distributed.Client):
            raise InputError(
                f"client must be a dask.distributed.Client, not a {type(client).__name__}"
            )
        self.takes_whole_networks = takes_whole_networks
        self._client = client
        self._version = f"mfncli {__version__}"
        version_there, self._call = _portable_functions()
        self._workers: set[str] = set()
        self.threads()
        with self._losses():
            versions = client.run(version_there, on_error="ignore")
        for worker, version in versions.items():
            if version != self._version:
                raise InputError(f"the worker {worker} has {version}, and this is {self._version}")

    def threads(self) -> int:
        with self._losses():
            threads = self._client.nthreads()
            if not self._workers or not self._workers >= threads.keys():
                self._check_pythons()
                self._workers.update(threads)
            return max(sum(threads.values()), 1)

    def _check_pythons(self) -> None:
        """Functions travel as byte code, which crashes another version. Asking sends none."""
        found = self._client.get_versions()
        ours = "{}.{}".format(*sys.version_info)
        for worker, about in found["workers"].items():
            theirs = ".".join(str(about["host"]["python"]).split(".")[:2])
            if theirs != ours:
                raise InputError(
                    f"the worker {worker} has Python {theirs}, and this is Python {ours}; "
                    "a cluster needs the same on both"
                )

    @contextmanager
    def _losses(self) -> Iterator[None]:
        try:
            yield
        except ImportError as error:
            raise InputError(str(error)) from None
        except self._distributed.KilledWorker:
            raise InputError(
                "worker after worker died on the same task; is their memory enough?"
            ) from None
        except (OSError, CancelledError, self._distributed.client.ClosedClientError):
            raise InputError("the connection to the scheduler was lost") from None

    def _submit(self, name: str, *arguments: Any) -> Any:
        return self._client.submit(self._call, self._version, name, *arguments, pure=False)

    def _wait(self, future: Any, give_up: Callable[[], bool]) -> Any:
        """The future's result, or None if it is given up on."""
        # Dask's own timeouts can race with an arriving result, so a thread waits without one.
        arrival: Future[bytes] = Future()

        def fetch() -> None:
            try:
                arrival.set_result(future.result())
            except BaseException as error:
                arrival.set_exception(error)

        threading.Thread(target=fetch, daemon=True).start()
        while not give_up():
            if wait([arrival], _POLL_SECONDS).done:
                return pickle.loads(arrival.result())
            if self._client.status != "running":
                raise OSError
        return None

    def run_tasks(self, recipe: Recipe, first: int, total: int, run: Run) -> Results:
        """The results from task `first` on. A batch whose worker dies is run again by Dask."""
        pending: deque[Any] = deque()
        size, counted, threads = 1, -1.0, 1
        with self._losses():
            job_id = os.urandom(16).hex()
            # A task and not scattered data, so that Dask can make it again.
            packed = self._client.submit(
                bytes,
                pickle.dumps((recipe, run.allowance.memory_limit)),
                key=f"mfncli-job-{job_id}",
            )
            try:
                while pending or first < total:
                    if time.monotonic() > counted + 1:  # workers come and go
                        threads, counted = self.threads(), time.monotonic()
                    while first < total and len(pending) < _BATCHES_A_THREAD * threads:
                        count = max(min(size, (total - first) // (2 * threads)), 1)
                        pending.append(self._submit("run_batch", job_id, packed, first, count))
                        first += count
                    batch = self._wait(pending[0], run.control.should_stop)
                    if batch is None:
                        return
                    pending.popleft()
                    assert isinstance(batch, remote.Batch)
                    yield from batch.results
                    if batch.obstacle != _core.Obstacle.NONE:
                        raise _core.Stopped(batch.obstacle)
                    fitting = len(batch.results) * _BATCH_SECONDS / max(batch.seconds, 1e-4)
                    size = int(min(max(fitting, 1), 4 * size, _MOST_TASKS_A_BATCH))
            finally:
                for future in (*pending, packed):
                    future.release()

    def run_whole(self, call: WholeCall, run: Run) -> Any:
        """Work that one worker must do alone. Returns None if the run stops before it answers."""
        self.threads()  # which checks any that have joined
        with self._losses():
            stop = self._distributed.Event(client=self._client)
            packed = pickle.dumps((call, run.allowance.memory_limit, run.control.seconds_left()))
            future = self._submit("run_whole", packed, stop.name)
            answer = self._wait(future, run.control.should_stop)
            if answer is None:
                stop.set()
                deadline = time.monotonic() + _SECONDS_TO_STOP
                answer = self._wait(future, lambda: time.monotonic() > deadline)
            future.release()
            return answer
