"""Files in, networks out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats import registry
from mfncli.formats.collector import collector_paused
from mfncli.formats.columns import check_columns
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import read_source
from mfncli.model import distributions, values
from mfncli.model.network import Network

READING_KEYS = ("input_format", "sheet", "columns", "decimal")


def load(
    path: str | os.PathLike[str],
    *,
    source: Any = None,
    sink: Any = None,
    states: Iterable[Any] | Mapping[Any, Any] | None = None,
    availability: float | None = None,
    directed: bool | None = None,
    normalize: bool = False,
    input_format: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> Network:
    """Read a network from a file, or from standard input if `path` is ``"-"``.

    Parameters
    ----------
    path
    source, sink, states, availability, directed, normalize
        As for `Network`. They override what the file says.
    input_format : {"yaml", "json", "csv", "tsv", "xlsx", "graphml", "gml", "dimacs"}
        By default, what the extension says, or else the content.
    sheet
        A workbook's sheet, by name or by number from 1.
    columns
        The file's own names for fields, as in ``{"from": "From Bus"}``. An empty name leaves the
        field unread.
    decimal : {"point", "comma"}
        The decimal mark of a table, for cells such as ``1,000``.

    Raises
    ------
    InputError
        With the file, the place and the cause.
    """
    overrides = {
        "source": source,
        "sink": sink,
        "states": states,
        "availability": availability,
        "directed": directed,
        "normalize": normalize,
        "input_format": input_format,
        "sheet": sheet,
        "columns": columns,
        "decimal": decimal,
    }
    return load_over(
        {}, path, {key: value for key, value in overrides.items() if value is not None}
    )


def load_over(
    defaults: Mapping[str, Any],
    path: str | os.PathLike[str],
    overrides: Mapping[str, Any],
    *,
    needs_probabilities: bool = True,
) -> Network:
    """The network in a file, whose own keys come after the defaults and before the overrides."""
    file = read_source(path)
    with blaming(file.place()), collector_paused():
        given = {**defaults, **overrides}
        reading = registry.read(file, given.get("input_format"), _read_options(given))
        stem = file.path.stem.encode(errors="replace").decode().strip() if file.path else ""
        description = {"name": stem or "network", **defaults, **reading.description, **overrides}
        if not reading.own_format:
            _check_probabilities(reading, description, needs_probabilities)
        network = Network(
            **{key: value for key, value in description.items() if key not in READING_KEYS}
        )
    network.warnings = (*reading.warnings, *network.warnings)
    network._origin = reading.read_as
    return network


def _read_options(given: Mapping[str, Any]) -> ReadOptions:
    decimal = given.get("decimal")
    if decimal is not None and decimal not in ("point", "comma"):
        raise InputError(f"decimal must be point or comma, not {quoted(decimal)}", decimal)
    return ReadOptions(given.get("sheet"), check_columns(given.get("columns", {})), decimal)


def _check_probabilities(reading: Reading, description: Mapping[str, Any], needed: bool) -> None:
    """An edge with a capacity and no probability may be sure, or its probability may be missing."""
    if "availability" in description:
        return
    for edge in description["edges"]:
        if "capacity" not in edge or not edge.keys().isdisjoint(distributions.WAYS_TO_FAIL):
            continue
        with blaming(edge):
            if values.capacity(edge["capacity"]).is_infinite():
                continue
        if not needed:
            reading.warnings.append("edges with only a capacity are shown as never failing")
            return
        cause = (
            "the edge has a capacity but no probability: give it one, or pass --availability "
            "P (1 if it never fails)"
        )
        if "states" in description and "capacity" in reading.read_as:
            cause += ". To use --states instead of the capacities, pass --column capacity="
        raise InputError("; ".join([cause, *reading.warnings]), edge)
