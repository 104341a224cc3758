"""What to say of unknown keys that mean a cost, a lead time, a length or a limit on one."""

from __future__ import annotations

import re

from mfncli.model.constraints import Constraints
from mfncli.model.measure_table import Measure
from mfncli.model.options import options_of

# On a key without its separators.
_SYNONYMS: dict[Measure, str] = {
    "cost": r"(unit)?(cost|price|toll|tariff|fare|fee)s?(perunit)?",
    "lead_time": r"(lead|transit|travel|delivery|transmission)?times?|lead|delay|latency|duration",
    "length": r"lengths?|len|dist(ance)?|km|miles",
}


def for_edge(key: str) -> str:
    field = _measure_meant(key)
    return f"; did you mean {field!r}?" if field else for_network(key)


def for_node(key: str) -> str:
    """Or for a supply."""
    if field := _measure_meant(key):
        return f"; only edges have a {field}, so put it on an edge in series"
    return for_network(key)


def for_network(key: str) -> str:
    name = re.sub(r"[\s-]", "_", key)
    if name not in options_of(Constraints):
        return ""
    flag = name.replace("_", "-")
    return f"; a limit is no part of a network, so pass --{flag}, or set {name} in a suite"


def _measure_meant(key: str) -> Measure | None:
    word = re.sub(r"[\s_-]", "", key)
    return next((field for field, like in _SYNONYMS.items() if re.fullmatch(like, word)), None)
