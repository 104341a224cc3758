"""Checkpoint files: the finished work of a run, so that the same command can carry on.

The file is JSON. Its `pages` hold, for each network and method, the time spent, the sum of the
tasks finished so far and, once there is one, the exact answer. docs/long-runs.md has the format.
"""

from __future__ import annotations

import hashlib
import json
import os
import threading
import time
from collections.abc import Sequence
from typing import Any

from mfncli.engine import _core
from mfncli.errors import InputError
from mfncli.files import atomic_write, check_writable
from mfncli.located import Place
from mfncli.model import limits

FORMAT = "mfncli checkpoint"
VERSION = 1

_LEAST_SECONDS_APART = 1.0
_MOST_SHARE_OF_RUN = 0.005


def digest(content: object) -> str:
    text = json.dumps(content, sort_keys=True, separators=(",", ":"), default=str)
    return hashlib.sha256(text.encode()).hexdigest()


class Checkpoint:
    def __init__(self, path: str | os.PathLike[str], problems: Sequence[object]) -> None:
        """Open the file or start it. Each of `problems` is all that its answer depends on."""
        self._path = path
        self._problem = digest([digest(problem) for problem in problems])
        self._lock = threading.Lock()
        self._due = 0.0
        check_writable(path)
        exists = os.path.exists(path)
        contents = self._read(len(problems)) if exists else [{} for _ in problems]
        self.pages = [Page(self, content) for content in contents]
        if exists:
            self._due = time.monotonic() + _LEAST_SECONDS_APART
        else:
            self.save()

    def refusal(self, cause: str) -> InputError:
        advice = "it is left as it is: remove it, or name another file"
        return InputError(f"{cause}; {advice}", Place(os.fspath(self._path), None))

    def _read(self, count: int) -> list[dict[str, Any]]:
        try:
            if (
                not os.path.isfile(self._path)
                or os.path.getsize(self._path) > limits.CHECKPOINT_BYTES
            ):
                raise self.refusal("this is not a checkpoint")
            with open(self._path, "rb") as file:
                saved = json.load(file)
        except OSError as error:
            raise self.refusal(f"can't read it: {error.strerror}") from None
        except InputError:
            raise
        except (ValueError, RecursionError):
            raise self.refusal("this is not a checkpoint, or it is damaged") from None
        if not isinstance(saved, dict) or saved.get("format") != FORMAT:
            raise self.refusal("this is not a checkpoint")
        if saved.get("version") != VERSION:
            raise self.refusal(
                f"the checkpoint has format version {saved.get('version')}, and this mfncli "
                f"reads {VERSION}"
            )
        if saved.pop("checksum", None) != digest(saved):
            raise self.refusal("the checkpoint is damaged: its checksum doesn't match")
        if saved["problem"] != self._problem or len(saved["pages"]) != count:
            raise self.refusal(
                "the checkpoint belongs to another problem: a network, or the method, "
                "time, demand, budget or the like, block, seed or samples, differs"
            )
        return list(saved["pages"])

    def save_if_due(self) -> None:
        if time.monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        with self._lock:
            started = time.monotonic()
            pages = [page.content() for page in self.pages]
            saved = {"format": FORMAT, "version": VERSION, "problem": self._problem, "pages": pages}
            text = json.dumps({**saved, "checksum": digest(saved)}, separators=(",", ":"))
            with atomic_write(self._path, always_replace=True) as file:
                file.write(text.encode() + b"\n")
            took = time.monotonic() - started
            self._due = started + max(_LEAST_SECONDS_APART, took / _MOST_SHARE_OF_RUN)


class Page:
    """What a checkpoint holds of one network."""

    def __init__(self, checkpoint: Checkpoint, saved: dict[str, Any]) -> None:
        self._checkpoint = checkpoint
        self._saved_jobs: dict[str, Any] = saved.get("jobs", {})
        self._live_jobs: dict[str, tuple[_core.Job, _core.Tally]] = {}
        self._earlier_seconds: float = saved.get("seconds", 0.0)
        self._control: _core.Control | None = None
        self.answer: dict[str, Any] | None = saved.get("answer")

    @property
    def seconds(self) -> float:
        """Spent on this network, by all runs together."""
        return self._earlier_seconds + (self._control.elapsed() if self._control else 0.0)

    def start(self, control: _core.Control) -> None:
        self._control = control

    def finish(self, answer: dict[str, Any] | None) -> None:
        self._earlier_seconds, self._control = self.seconds, None
        if answer is not None:
            self.answer, self._saved_jobs, self._live_jobs = answer, {}, {}
        self._checkpoint.save_if_due()

    def has_job(self, kind: str) -> bool:
        return kind in self._saved_jobs

    def tally(self, kind: str, job: _core.Job) -> _core.Tally | None:
        saved = self._saved_jobs.get(kind)
        if saved is None:
            return None
        fits = len(saved["sums"]) == 2 * job.columns * len(saved["flows"])
        if not fits or saved["tasks"] != job.tasks or not 0 <= saved["done"] <= job.tasks:
            raise self._checkpoint.refusal("the checkpoint's tasks aren't those of this problem")
        return _core.Tally(job.columns, saved["done"], saved["flows"], saved["sums"])

    def note_tally(self, kind: str, job: _core.Job, tally: _core.Tally) -> None:
        self._live_jobs[kind] = job, tally
        self._checkpoint.save_if_due()

    def content(self) -> dict[str, Any]:
        jobs = dict(self._saved_jobs)
        for kind, (job, tally) in list(self._live_jobs.items()):
            done, flows, sums = tally.snapshot()
            jobs[kind] = {"tasks": job.tasks, "done": done, "flows": flows, "sums": sums}
        return {"seconds": self.seconds, "jobs": jobs, "answer": self.answer}
