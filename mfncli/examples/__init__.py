"""The commented files that come with the package."""

from __future__ import annotations

import sys
from pathlib import Path

from mfncli.errors import InputError, quoted, suggestion


def _files() -> dict[str, Path]:
    # The build adds the benchmark suite, so an editable install has two folders to look in.
    folders = [Path(package, "examples") for package in sys.modules["mfncli"].__path__]
    return {path.stem: path for folder in folders[::-1] for path in folder.glob("*.yaml")}


def example_names() -> list[str]:
    """The names that `example` takes."""
    return sorted(_files())


def example(name: str) -> str:
    """The text of a bundled network or suite file."""
    files = _files()
    path = files.get(name.removesuffix(".yaml"))
    if path is None:
        hint = suggestion(name, files) or f"; the examples are {', '.join(sorted(files))}"
        raise InputError(f"there is no example {quoted(name)}{hint}")
    return path.read_text(encoding="utf-8")
