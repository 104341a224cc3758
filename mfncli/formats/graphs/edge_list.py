"""NetworkX's edge lists, in which each line ends in a dictionary: ``1 2 {'capacity': 6}``."""

from __future__ import annotations

import ast
import re
from functools import lru_cache
from typing import Any

from mfncli.errors import InputError
from mfncli.formats.graphs.graph_file import Attributes, GraphFile
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, lines_of

_FORM = "FROM TO {'attribute': value, ...}"
_NAME = re.compile(r"\([^()]*\)|[^\s,;]+")  # the first is a tuple, as on a grid
_LONGEST_DICTIONARY = 100_000


def read(source: Source, options: ReadOptions) -> Reading:
    graph = GraphFile(source.place)
    for number, line in enumerate(lines_of(source.text()), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        start, brace, rest = line.partition("{")
        ends = start.strip().split("\t") if "\t" in start.strip() else _NAME.findall(start)
        attributes = _dictionary(brace + rest.strip()) if brace else {}
        if len(ends) != 2 or attributes is None:
            hint = "; a name with a space needs tabs between the cells" * (len(ends) > 2)
            raise InputError(f"the line must read `{_FORM}`{hint}", source.place(number))
        graph.add_edge(ends[0], ends[1], attributes, number)
    graph.add_missing_nodes()
    return graph.reading(None, options)


@lru_cache(maxsize=256)
def _dictionary(text: str) -> Attributes | None:
    if len(text) > _LONGEST_DICTIONARY:
        return None
    try:
        found = _value(ast.parse(text, mode="eval").body)
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None
    return {str(key): value for key, value in found.items()} if isinstance(found, dict) else None


def _value(node: ast.expr | None) -> Any:
    """As `ast.literal_eval`, which takes neither ``inf`` nor NumPy's ``np.float64(0.9)``."""
    if isinstance(node, ast.Dict):
        return {
            _value(key): _value(value) for key, value in zip(node.keys, node.values, strict=True)
        }
    if isinstance(node, ast.List | ast.Tuple):
        return list(map(_value, node.elts))
    if isinstance(node, ast.Call) and len(node.args) == 1:
        return _value(node.args[0])
    if isinstance(node, ast.Name) and node.id in ("inf", "nan"):
        return float(node.id)
    if isinstance(node, ast.Attribute) and node.attr in ("True_", "False_"):
        return node.attr == "True_"
    if node is None:
        raise ValueError
    return ast.literal_eval(node)
