"""DIMACS maximum-flow files: `p max NODES ARCS`, `n ID s|t` and `a FROM TO CAPACITY`."""

from __future__ import annotations

from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats import precedence
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, lines_of
from mfncli.located import Place, text_at
from mfncli.model import limits, values
from mfncli.model.edge_table import EdgeTable

_FORMS = {"p": "p max NODES ARCS", "n": "n ID s|t", "a": "a FROM TO CAPACITY"}


def read(source: Source, options: ReadOptions) -> Reading:
    nodes = arcs = 0
    problem_line: Place | None = None
    edges: dict[str, list[str]] = {"from": [], "to": [], "capacity": []}
    lines: list[int] = []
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
        elif len(lines) == arcs:
            raise InputError(f"there are more arcs than the {arcs} announced", place)
        else:
            edges["from"].append(_node(words[1], nodes, place))
            edges["to"].append(_node(words[2], nodes, place))
            edges["capacity"].append(words[3])
            lines.append(number)
    if problem_line is None:
        raise InputError(f"there is no line `{_FORMS['p']}`")
    if len(lines) != arcs:
        raise InputError(f"{arcs} arcs are announced, but there are {len(lines)}", problem_line)

    description: dict[str, Any] = {
        "edges": EdgeTable(arcs, edges, lambda row, key: source.place(lines[row])),
        "nodes": {str(node): {} for node in range(1, nodes + 1)},
        "directed": True,
    }
    warnings = []
    has_terminals = precedence.stand_in(options.given)
    for role, mark, usual in (("source", "s", 1), ("sink", "t", nodes)):
        if precedence.stand_in(options.overrides):
            break
        if terminals[mark]:
            description[role] = terminals[mark]
        elif role not in options.given and (any(terminals.values()) or not has_terminals):
            warnings.append(
                f"there is no line `n ID {mark}`, so the {role} is taken to be node {usual}; "
                f"name it with --{role}"
            )
    return Reading(description, warnings=warnings)


def _node(word: str, nodes: int, place: Place) -> str:
    if not (word.isdecimal() and len(word) < 10 and 1 <= int(word) <= nodes):
        raise InputError(f"nodes are numbered 1 to {nodes}, and {quoted(word)} isn't one", place)
    return str(int(word))
