"""DIMACS maximum-flow files: `p max NODES ARCS`, `n ID s|t` and `a FROM TO CAPACITY`."""

from __future__ import annotations

from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, lines_of
from mfncli.located import Fields, Place, fields_at, text_at
from mfncli.model import limits, values

_FORMS = {"p": "p max NODES ARCS", "n": "n ID s|t", "a": "a FROM TO CAPACITY"}


def read(source: Source, options: ReadOptions) -> Reading:
    nodes = arcs = 0
    problem_line: Place | None = None
    edges: list[Fields] = []
    terminals: dict[str, list[str]] = {"s": [], "t": []}
    for number, line in enumerate(lines_of(source.text()), 1):
        words = line.lower().split()
        if not words or words[0].startswith("c"):
            continue
        kind, place = words[0], source.place(number)
        if kind not in _FORMS:
            raise InputError(f"a line starts with c, p, n or a, not {quoted(kind)}", place)
        if (
            len(words) != len(_FORMS[kind].split())
            or (kind == "p" and words[1] != "max")
            or (kind == "n" and words[2] not in terminals)
        ):
            raise InputError(f"the line must read `{_FORMS[kind]}`", place)
        if (kind == "p") != (problem_line is None):
            raise InputError(f"one line `{_FORMS['p']}` must come before the others", place)
        if kind == "p":
            problem_line = place
            with blaming(place):
                nodes = values.whole(words[2], "the number of nodes", 2, limits.NODES)
                arcs = values.whole(words[3], "the number of arcs", 0, limits.EDGES)
        elif kind == "n":
            terminals[words[2]].append(text_at(_node(words[1], nodes, place), place))
        elif len(edges) == arcs:
            raise InputError(f"there are more arcs than the {arcs} announced", place)
        else:
            tail, head = _node(words[1], nodes, place), _node(words[2], nodes, place)
            edges.append(fields_at(place, {"from": tail, "to": head, "capacity": words[3]}))
    if problem_line is None:
        raise InputError(f"there is no line `{_FORMS['p']}`")
    if len(edges) != arcs:
        raise InputError(f"{arcs} arcs are announced, but there are {len(edges)}", problem_line)

    description: dict[str, Any] = {
        "edges": edges,
        "nodes": {str(node): {} for node in range(1, nodes + 1)},
        "directed": True,
    }
    description.update(
        {
            role: terminals[mark]
            for role, mark in (("source", "s"), ("sink", "t"))
            if terminals[mark]
        }
    )
    return Reading(description)


def _node(word: str, nodes: int, place: Place) -> str:
    if not (word.isdecimal() and len(word) < 10 and 1 <= int(word) <= nodes):
        raise InputError(f"nodes are numbered 1 to {nodes}, and {quoted(word)} isn't one", place)
    return str(int(word))
