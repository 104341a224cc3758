"""The exceptions that callers catch."""

from __future__ import annotations

import importlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from types import ModuleType
from typing import Any

from mfncli.located import Place, place_of

_MOST_COMPARED = 10_000


class InputError(ValueError):
    """A file, a network or an option that can't be used.

    Attributes
    ----------
    cause : str
        What is wrong.
    file : str or None
        The file at fault, if any.
    place : str or None
        Where in it, such as ``"line 7"``.
    """

    def __init__(self, cause: str, *at: object) -> None:
        """Blame the first of `at` that is a place or knows its own."""
        super().__init__(cause)
        self.cause = cause
        found = next(filter(None, map(place_of, at)), Place(None, None))
        self.file = found.file
        self.place = f"line {found.where}" if isinstance(found.where, int) else found.where

    def __str__(self) -> str:
        where = ", ".join(filter(None, [self.file, self.place]))
        return f"{where}: {self.cause}" if where else self.cause


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run.

    Attributes
    ----------
    result
        What the call would have returned had its time run out then.
    """

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


class CutShort(Exception):
    """A limit ended work that has no bounds or estimate to give in its place.

    Attributes
    ----------
    stopped_by : {"time", "memory"}
    result
        What was found by then, if the call returns it all at once.
    """

    def __init__(self, stopped_by: str, result: Any = None) -> None:
        super().__init__(stopped_by, result)
        self.stopped_by = stopped_by
        self.result = result

    def __str__(self) -> str:
        return f"cut short by the {self.stopped_by} limit"


class MissingExtra(InputError, ImportError):
    """Either kind of handler is right for it."""


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a package that only some features need."""
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise MissingExtra(
            f"{purpose} needs {package}: install mfncli's `{extra}` extra, with "
            f'pip install ".[{extra}]" in its checkout'
        ) from None


@contextmanager
def blaming(at: object, subject: str = "") -> Iterator[None]:
    """Give errors a subject, and a file and place where they have none of their own."""
    try:
        yield
    except InputError as error:
        raise blamed(error, at, subject) from None


def blamed(error: InputError, at: object, subject: str) -> InputError:
    """As `blaming`, for loops that shouldn't pay for a context manager."""
    fallback = InputError("", at)
    error.file = error.file or fallback.file
    error.place = error.place or fallback.place
    if subject:
        error.cause = f"{subject}: {error.cause}"
    return error


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, dict):
        return "a mapping"
    if isinstance(value, list | tuple):
        return "a list"
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def closest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    import difflib  # only errors need it, and start-up time counts

    by_lower_case = {choice[:100].lower(): choice for choice in islice(choices, _MOST_COMPARED)}
    close = difflib.get_close_matches(word[:100].lower(), by_lower_case, 1, cutoff)
    return by_lower_case[close[0]] if close else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A "did you mean" to end a message with, or nothing."""
    close = closest(word, choices)
    return f"; did you mean {quoted(close)}?" if close else ""
