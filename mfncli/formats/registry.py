"""The formats of network files, and how to tell them apart."""

from __future__ import annotations

import importlib
import re
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from mfncli.errors import InputError, quoted
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import OLD_EXCEL, ZIP, Source

if TYPE_CHECKING:
    from mfncli.formats.tables.grid import Grid, Keys


class Format(NamedTuple):
    # Has read(source, options), or for a table find_table. It is imported only when needed.
    module: str
    extensions: tuple[str, ...]
    signature: str | None  # what its text contains, tried in the order of FORMATS
    options: tuple[str, ...] = ()


_OF_TEXT_TABLES = ("columns", "decimal")
_OF_WORKBOOKS = ("sheet", *_OF_TEXT_TABLES)
_OF_GRAPHS = ("columns", "node_names")

FORMATS = {
    "xlsx": Format("tables.excel", (".xlsx", ".xlsm"), None, _OF_WORKBOOKS),
    "xls": Format("tables.excel", (), None, _OF_WORKBOOKS),
    "ods": Format("tables.ods", (".ods",), None, _OF_WORKBOOKS),
    "tntp": Format("graphs.tntp", (".tntp",), r"(?im)^[ \t]*<END OF METADATA>", ("columns",)),
    "gexf": Format(
        "graphs.gexf", (".gexf",), r"(?s)\A\s*(?=<).{0,2000}?<(\w+:)?gexf\b", _OF_GRAPHS
    ),
    "graphml": Format("graphs.graphml", (".graphml",), r"\A\s*<", _OF_GRAPHS),
    "json": Format("network_file", (".json", ".cyjs"), r"\A\s*(\[\s*)?\{", _OF_GRAPHS),
    "gml": Format("graphs.gml", (".gml",), r"(?m)^[ \t]*graph\s*\[", _OF_GRAPHS),
    "dimacs": Format(
        "graphs.dimacs", (".max", ".dimacs"), r"(?im)^[ \t]*p[ \t]+(max|min|sp|edge)[ \t]"
    ),
    "yaml": Format(
        "network_file",
        (".yaml", ".yml"),
        r"""(?im)^[ \t{]*["']?(edges|networks)["']?[ \t]*:""",
        _OF_GRAPHS,
    ),
    "edgelist": Format(
        "graphs.edge_list",
        (),
        r"\A(#.*\n|\n)*[^{\n]{2,500}[ \t,;]\{('.*)?\}[ \t]*(\n|\Z)",
        ("columns",),
    ),
    "csv": Format("tables.delimited", (".csv",), "", _OF_TEXT_TABLES),
    "tsv": Format("tables.delimited", (".tsv", ".tab"), None, _OF_TEXT_TABLES),
}

_OTHER_FORMATS = {
    "Pajek": r"(?im)^\*(vertices|network)\b",
    "Matrix Market": r"\A%%MatrixMarket",
    "Graphviz": r"(?im)^[ \t]*(strict\s+)?(di)?graph\b[^\n,;]*\{",
    "EPANET": r"(?im)^[ \t]*\[(junctions|pipes)\]",
    "MATPOWER": r"(?m)^[ \t]*mpc\.(bus|branch)\b",
}
_OPTION_NAMES = {
    "sheet": "--sheet",
    "columns": "--column",
    "decimal": "--decimal",
    "node_names": "--node-names",
}


def format_of(source: Source, input_format: str | None) -> str:
    name = _detect(source) if input_format is None else str(input_format).strip().lower()
    if name not in FORMATS:
        raise InputError(
            f"unknown format {quoted(name)}; the formats are {', '.join(FORMATS)}", input_format
        )
    return name


def module_of(name: str) -> ModuleType:
    return importlib.import_module(f"mfncli.formats.{FORMATS[name].module}")


def read(source: Source, name: str, options: ReadOptions) -> Reading:
    _refuse_unused(options, FORMATS[name].options, name)
    module = module_of(name)
    reading: Reading
    if hasattr(module, "find_table"):
        from mfncli.formats.tables.edges import read_network

        reading = read_network(source, options, module.find_table)
    else:
        reading = module.read(source, options)
    if reading.own_format:
        _refuse_unused(options, (), name)
    else:
        reading.read_as = {"format": name, **reading.read_as}
    return reading


def find_table(
    source: Source, options: ReadOptions, ranks: Sequence[Sequence[Keys]]
) -> tuple[Grid, int | None]:
    """For a file that can only be a table: its cells, and the index of its header if it has one."""
    is_workbook = source.data.startswith((ZIP, OLD_EXCEL))
    found: tuple[Grid, int | None] = module_of(
        _detect(source) if is_workbook else "csv"
    ).find_table(source, options, ranks)
    return found


def _refuse_unused(options: ReadOptions, used: tuple[str, ...], name: str) -> None:
    if options.node_columns and "node_names" not in used:
        raise InputError("--column nodes.FIELD needs a table: name it with --nodes")
    has_tables = any(
        isinstance(options.given.get(key), str | Path)
        for key in ("nodes", "supplies", "risks", "commodities", "load")
    )
    for option, flag in _OPTION_NAMES.items():
        if (
            getattr(options, option)
            and option not in used
            and not (option == "decimal" and has_tables)
        ):
            raise InputError(f"the file is read as {name}, which has no use for {flag}")


def _detect(source: Source) -> str:
    if source.data.startswith(OLD_EXCEL):
        return "xls"
    if source.data.startswith(ZIP):
        return (
            "ods"
            if b"opendocument" in source.data[:200] or b"content.xml" in source.data[-4000:]
            else "xlsx"
        )
    extension = source.path.suffix.lower() if source.path else ""
    named = next((name for name, known in FORMATS.items() if extension in known.extensions), None)
    if named and named not in ("csv", "tsv"):
        return named
    text = source.text()
    if not text.strip():
        raise InputError("the file is empty")
    if named:
        return "edgelist" if re.search(FORMATS["edgelist"].signature or "", text[:5000]) else named
    name = next(
        name
        for name, known in FORMATS.items()
        if known.signature is not None and re.search(known.signature, text)
    )
    for program, signature in _OTHER_FORMATS.items() if name == "csv" else ():
        if re.search(signature, text):
            raise InputError(
                f"this file is {program}'s; export it as GraphML, GML or an edge table"
            )
    return name
