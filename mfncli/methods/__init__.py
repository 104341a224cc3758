"""The methods, by name. Each takes a network, a level or None for all, and a run."""

from __future__ import annotations

from collections.abc import Callable

from mfncli.errors import InputError, quoted, suggestion
from mfncli.methods import bat, sweep
from mfncli.network import Network
from mfncli.outcome import Outcome
from mfncli.run import Run

Method = Callable[[Network, int | None, Run], Outcome]

METHODS: dict[str, Method] = {
    "auto": sweep.solve,
    "bat": bat.solve,
    "sweep": sweep.solve,
}


def find_method(name: object) -> Method:
    key = str(name).strip().lower()
    if key not in METHODS:
        hint = suggestion(key, METHODS) or f"; the methods are {', '.join(METHODS)}"
        raise InputError(f"unknown method {quoted(name)}{hint}", name)
    return METHODS[key]
