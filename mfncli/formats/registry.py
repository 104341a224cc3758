"""The formats of network files, and how to tell them apart."""

from __future__ import annotations

import importlib
import re
from typing import NamedTuple

from mfncli.errors import InputError, quoted
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source


class Format(NamedTuple):
    module: str  # has read(source, options), and is imported only when needed
    extensions: tuple[str, ...]
    signature: str | None  # what its text contains, tried in the order of FORMATS
    options: tuple[str, ...] = ()


FORMATS = {
    "xlsx": Format("xlsx", (".xlsx", ".xlsm"), None, ("sheet", "columns", "decimal")),
    "graphml": Format("graphml", (".graphml",), r"\A\s*<", ("columns",)),
    "json": Format("network_file", (".json",), r"\A\s*\{"),
    "gml": Format("gml", (".gml",), r"(?m)^[ \t]*graph\s*\[", ("columns",)),
    "dimacs": Format("dimacs", (".max", ".dimacs"), r"(?im)^[ \t]*p[ \t]+(max|min|sp|edge)[ \t]"),
    "yaml": Format(
        "network_file", (".yaml", ".yml"), r"""(?im)^[ \t{]*["']?(edges|networks)["']?[ \t]*:"""
    ),
    "csv": Format("delimited", (".csv",), "", ("columns", "decimal")),
    "tsv": Format("delimited", (".tsv", ".tab"), None, ("columns", "decimal")),
}

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_OPTION_NAMES = {"sheet": "--sheet", "columns": "--column", "decimal": "--decimal"}


def read(source: Source, input_format: str | None, options: ReadOptions) -> Reading:
    if source.data.startswith(_OLD_EXCEL):
        raise InputError("this is an old or encrypted Excel file; save it as xlsx or CSV")
    name = _detect(source) if input_format is None else str(input_format).strip().lower()
    if name not in FORMATS:
        raise InputError(
            f"unknown format {quoted(name)}; the formats are {', '.join(FORMATS)}", input_format
        )
    chosen = FORMATS[name]
    for option, flag in _OPTION_NAMES.items():
        if getattr(options, option) and option not in chosen.options:
            raise InputError(f"the file is read as {name}, which has no use for {flag}")
    reading: Reading = importlib.import_module(f"mfncli.formats.{chosen.module}").read(
        source, options
    )
    if not reading.own_format:
        reading.read_as = {"format": name, **reading.read_as}
    return reading


def _detect(source: Source) -> str:
    extension = source.path.suffix.lower() if source.path else ""
    for name, known in FORMATS.items():
        if extension in known.extensions:
            return name
    if source.data.startswith(_ZIP):
        return "xlsx"
    text = source.text()
    if not text.strip():
        raise InputError("the file is empty")
    return next(
        name
        for name, known in FORMATS.items()
        if known.signature is not None and re.search(known.signature, text)
    )
