"""Files in, networks out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from mfncli.errors import blaming
from mfncli.network import Network
from mfncli.readers import network_file
from mfncli.readers.source import read_source


def load(
    path: str | os.PathLike[str],
    *,
    source: Any = None,
    sink: Any = None,
    states: Iterable[Any] | Mapping[Any, Any] | None = None,
    availability: float | None = None,
    directed: bool | None = None,
    normalize: bool = False,
) -> Network:
    """Read a network from a file, or from standard input if `path` is ``"-"``.

    The keyword arguments are those of `Network`, and override what the file says.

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
    }
    return load_over(
        {}, path, {key: value for key, value in overrides.items() if value is not None}
    )


def load_over(
    defaults: Mapping[str, Any], path: str | os.PathLike[str], overrides: Mapping[str, Any]
) -> Network:
    """The network in a file, whose own keys come after the defaults and before the overrides."""
    file = read_source(path)
    with blaming(file.place()):
        name = file.path.stem.strip() if file.path else ""
        description = {
            "name": name or "network",
            **defaults,
            **network_file.read(file),
            **overrides,
        }
        return Network(**description)
