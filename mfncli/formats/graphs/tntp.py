"""TNTP, the format of the Transportation Networks for Research: metadata, then one link a line."""

from __future__ import annotations

import re
from collections.abc import Mapping

from mfncli.errors import InputError, blaming
from mfncli.formats.attributes.names import field_name
from mfncli.formats.attributes.service import take_out
from mfncli.formats.graphs.graph_file import GraphFile
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, lines_of
from mfncli.located import text_at
from mfncli.model import limits, values
from mfncli.model.components import Commodity
from mfncli.model.terminals import means_all

_METADATA = re.compile(r"<([^>]*)>(.*)")
_COLUMNS = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type")
_MEASURES = {"cost": ("toll",), "lead_time": ("freeflowtime", "fftt", "fft")}


def read(source: Source, options: ReadOptions) -> Reading:
    graph = GraphFile(source.place)
    graph.aliases = _MEASURES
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
    zones = {node for node in graph.nodes if len(node) < 10 and int(node) < first}
    role = "source" if options.given.get("terminals") is None else "terminal"
    starts = _starts(graph, role, options)
    if closed := [
        row for row, tail in enumerate(graph.tails) if tail in zones and tail not in starts
    ]:
        take_out(draft, closed)
        draft.warnings.append(
            f"nodes below {first}, the FIRST THRU NODE, are zones that no flow passes through, "
            f"so links carry nothing out of those that aren't {role}s"
        )
    if options.given.get("commodities") is not None and len(starts) > 1 and zones & starts:
        draft.warnings.append(
            "zones that are sources let other commodities pass through, in spite of the FIRST "
            "THRU NODE"
        )
    if role == "terminal" and len(starts) > 2 and zones & starts:
        draft.warnings.append(
            "zones that are terminals let the flow between other terminals pass through, in spite "
            "of the FIRST THRU NODE"
        )
    return graph.reading(True, options, draft)


def _starts(graph: GraphFile, role: str, options: ReadOptions) -> set[str]:
    given = options.given["terminals"] if role == "terminal" else options.given.get("source", 1)
    if (commodities := options.given.get("commodities")) is not None:
        table = options.commodity_table
        given = _sources(table.description["commodities"] if table else commodities)
    elif role == "terminal" and means_all(given):
        return set(graph.nodes)
    with blaming(given):
        names = values.sequence(given, role) if values.is_sequence(given) else [given]
        return {values.node_name(name, f"the {role}") for name in names}


def _sources(commodities: object) -> list[object]:
    """What is wrong with them is left for `Network` to say."""
    items = values.sequence(commodities, "commodities")
    described = (item.items() for item in items if isinstance(item, Mapping))
    return [
        *(item.source for item in items if isinstance(item, Commodity)),
        *(
            its
            for pairs in described
            for key, its in pairs
            if its and field_name(str(key)) == "source"
        ),
    ]
