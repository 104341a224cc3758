"""The methods, by name."""

from __future__ import annotations

from collections.abc import Set

from mfncli.errors import InputError, quoted, suggestion
from mfncli.methods import auto, bat, boxes, dmp, rounding, sample, sweep
from mfncli.methods.method import Method
from mfncli.model.question import Topic

DEFAULT_METHOD = "auto"

METHODS: dict[str, Method] = {
    "auto": auto.METHOD,
    "bat": bat.METHOD,
    "sweep": sweep.METHOD,
    "sample": sample.METHOD,
    "dmp": dmp.METHOD,
    "boxes": boxes.METHOD,
    "rounding": rounding.METHOD,
}
_OTHER_FLOWS = {Topic.LIMITS, Topic.COMMODITIES, Topic.CRITERION}


def methods_for(topics: Set[Topic]) -> list[str]:
    return [name for name, method in METHODS.items() if topics <= method.takes]


def check_method(name: object, topics: Set[Topic] = frozenset()) -> str:
    """The name of a method that takes these topics."""
    key, able = str(name).strip().lower(), methods_for(topics)
    if key not in METHODS:
        hint = suggestion(key, able) or f"; the methods are {', '.join(able)}"
        raise InputError(f"unknown method {quoted(name)}{hint}", name)
    if key not in able:
        missing = topics - METHODS[key].takes
        what = " and ".join(sorted(topic.value for topic in missing))
        why = ", which works on one maximum flow" if missing & _OTHER_FLOWS else ""
        raise InputError(f"{what} has the methods {', '.join(able)}, not {quoted(name)}{why}", name)
    return key
