"""TNTP, the format of the Transportation Networks for Research: metadata, then one link a line."""

from __future__ import annotations

import re

from mfncli.errors import InputError, blaming
from mfncli.formats.attributes.names import field_name
from mfncli.formats.attributes.service import take_out
from mfncli.formats.graphs.graph_file import GraphFile
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, lines_of
from mfncli.located import text_at
from mfncli.model import limits, values

_METADATA = re.compile(r"<([^>]*)>(.*)")
_COLUMNS = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type")


def read(source: Source, options: ReadOptions) -> Reading:
    graph = GraphFile(source.place)
    metadata: dict[str, str] = {}
    columns = list(_COLUMNS)  # unless a line that starts with ~ names them
    for number, line in enumerate(map(str.strip, lines_of(source.text())), 1):
        words = line.partition("~")[0].replace(";", " ").split()
        if found := _METADATA.match(line):
            metadata[found[1].strip().upper()] = text_at(found[2].strip(), source.place(number))
        elif line.startswith("~") and not graph.edges:
            names = [name.strip() for name in re.split(r"\t|\s{2,}", line.strip("~; \t"))]
            names = names if len(names) > 2 else line.strip("~; \t").split()
            if capacity := next(
                (i for i, name in enumerate(names) if name.lower().startswith("capacity")), None
            ):
                columns = [*names[2:capacity], "capacity", *names[capacity + 1 :]]
        elif words:
            if len(words) < 3 or not (words[0].isdecimal() and words[1].isdecimal()):
                cause = "a link's line starts with its two nodes' numbers and its capacity"
                raise InputError(f"{cause}; is this the _net.tntp file?", source.place(number))
            attributes = dict(zip(columns, words[2:], strict=False))
            graph.add_edge(words[0], words[1], attributes, number)
    if announced := metadata.get("NUMBER OF LINKS"):
        count = values.whole(announced, "the number of links", 0, limits.EDGES)
        if count != len(graph.edges):
            cause = f"{count} links are announced, but there are {len(graph.edges)}"
            raise InputError(cause, announced)
    graph.add_missing_nodes()

    draft = graph.draft(options)
    for position, header in list(draft.unread()):
        if field_name(header) in _COLUMNS:
            draft.pass_over(position)
    first = values.whole(metadata.get("FIRST THRU NODE") or 1, "FIRST THRU NODE", 0, limits.NODES)
    if closed := _zones_passed_through(graph, first, options):
        take_out(draft, closed)
        draft.warnings.append(
            f"nodes below {first}, the FIRST THRU NODE, are zones that no flow passes through, "
            "so links carry nothing out of those that aren't sources"
        )
    return graph.reading(True, options, draft)


def _zones_passed_through(graph: GraphFile, first: int, options: ReadOptions) -> list[int]:
    given = options.given.get("source", 1)
    with blaming(given):
        names = values.sequence(given, "source") if values.is_sequence(given) else [given]
        sources = {values.node_name(name, "the source") for name in names}
    zones = {node for node in graph.nodes if len(node) < 10 and int(node) < first} - sources
    return [row for row, tail in enumerate(graph.tails) if tail in zones]
