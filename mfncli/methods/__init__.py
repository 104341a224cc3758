"""The methods, by name. Each takes a network, a level or None for all, and a run."""

from __future__ import annotations

from collections.abc import Callable

from mfncli.engine.run import Run
from mfncli.errors import InputError, quoted, suggestion
from mfncli.methods import auto, bat, dmp, sample, sweep
from mfncli.methods.outcome import Outcome
from mfncli.model.network import Network

Method = Callable[[Network, int | None, Run], Outcome]

METHODS: dict[str, Method] = {
    "auto": auto.solve,
    "bat": bat.solve,
    "sweep": sweep.solve,
    "sample": sample.solve,
    "dmp": dmp.solve,
}


def check_method(name: object) -> str:
    key = str(name).strip().lower()
    if key not in METHODS:
        hint = suggestion(key, METHODS) or f"; the methods are {', '.join(METHODS)}"
        raise InputError(f"unknown method {quoted(name)}{hint}", name)
    return key
