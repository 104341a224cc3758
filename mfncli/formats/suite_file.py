"""Suite files, in YAML or JSON."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats import network_file
from mfncli.formats.loading import READING_KEYS, is_path, load_over, network_of
from mfncli.formats.source import read_source
from mfncli.formats.tree import read_tree
from mfncli.located import Fields, fields_at, place_of
from mfncli.model import values
from mfncli.model.options import Option
from mfncli.model.suite import Suite, SuiteEntry
from mfncli.model.variants import NO_LIFETIMES, ageing

KEYS = ("name", "defaults", "networks")
TABLE_KEYS = ("nodes", "risks", "commodities")  # of a network, which may name a table instead
_NETWORK_KEYS = (*network_file.KEYS, "normalize")

_EXPECT_WITHIN = "1e-9"
_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,14}")


def entry_keys(options: Iterable[str]) -> tuple[str, ...]:
    return ("id", "file", *_NETWORK_KEYS, *READING_KEYS, *options, "expect", "expect_within")


def default_keys(options: Iterable[str]) -> tuple[str, ...]:
    return tuple(key for key in entry_keys(options) if key not in ("id", "name", "expect"))


def read_suite(
    path: str | os.PathLike[str], options: Mapping[str, Option], normalize: bool
) -> Suite:
    """An entry may set any of `options`. They are checked now, so a slip shows before any run."""
    file = read_source(path)
    with blaming(file.place()):
        tree = read_tree(file)
        if isinstance(tree, dict):
            if "edges" in tree:
                raise InputError("this is a network, not a suite; use `mfncli solve`", tree)
            tree.pop(network_file.SCHEMA_KEY, None)
        fields = values.keyed(tree, "a suite file", KEYS)
        defaults = values.keyed(fields.get("defaults", {}), "defaults", default_keys(options))
        if normalize:
            defaults["normalize"] = True
        folder = file.path.parent if file.path else Path()
        entries: dict[int | str, SuiteEntry] = {}
        for position, item in enumerate(values.sequence(fields.get("networks", []), "networks"), 1):
            entry = _read_entry(item, position, defaults, folder, options)
            if entries.setdefault(entry.id, entry) is not entry:
                raise InputError(f"the id {quoted(entry.id)} is repeated", item)
        if not entries:
            raise InputError("the suite has no networks", tree)
        name = fields.get("name", file.path.stem if file.path else "suite")
        return Suite(values.label(name, "name"), tuple(entries.values()))


def _read_entry(
    item: object, position: int, defaults: Fields, folder: Path, options: Mapping[str, Option]
) -> SuiteEntry:
    own = values.keyed(item, "each of networks", entry_keys(options))
    name = values.label(own.get("id", position), "id")
    with blaming(item, f"network {name}"):
        fields = {**defaults, **own}
        chosen = fields_at(place_of(item), {key: fields[key] for key in options if key in fields})
        for key, value in chosen.items():
            options[key].type.check(value)
        expect = {
            float(values.number(demand, "a demand")): float(values.probability(value, "R"))
            for demand, value in values.mapping(own.get("expect", {}), "expect").items()
        }
        within = values.number(fields.get("expect_within", _EXPECT_WITHIN), "expect_within")
        path = _network_path(own if own.keys() & {"file", "edges"} else fields, folder)
        usual, its = (_network_keys(each, folder) for each in (defaults, own))
        for key in (key for key in READING_KEYS if key in fields):
            value = _file(fields[key], folder) if key == "supplies" else fields[key]
            (its if key in own else usual)[key] = value
        if path is None:
            network = network_of({"name": name, "edges": [], **usual}, its)
        else:
            network = load_over(usual, path, its)
        if "at" in own and not ageing(network):
            raise InputError(NO_LIFETIMES, own["at"])
    identity = int(name) if _WHOLE_NUMBER.fullmatch(name) else name
    named = (
        usual.get("nodes"),
        its.get("nodes"),
        *map({**usual, **its}.get, ("supplies", "risks", "commodities")),
    )
    tables = tuple(each for each in named if isinstance(each, Path))
    return SuiteEntry(identity, network, chosen, expect, float(within), path, tables)


def _network_keys(fields: Fields, folder: Path) -> dict[str, Any]:
    keys = {key: fields[key] for key in _NETWORK_KEYS if key in fields}
    tables = [key for key in TABLE_KEYS if is_path(keys.get(key))]
    return {**keys, **{key: _file(keys[key], folder) for key in tables}}


def _network_path(fields: Mapping[str, Any], folder: Path) -> Path | None:
    if ("file" in fields) == ("edges" in fields) and ("file" in fields or "nodes" not in fields):
        raise InputError("give either a file or edges")
    return _file(fields["file"], folder) if "file" in fields else None


def _file(given: object, folder: Path) -> Path:
    path = folder / values.label(given, "file").replace("\\", "/")
    if not os.path.isfile(path):
        raise InputError(f"there is no file {str(path)!r}", given)
    return path
