"""Where a command's result goes."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import click

from mfncli.cli.console import complain
from mfncli.errors import InputError
from mfncli.files import atomic_write, check_writable, same_file
from mfncli.located import Place
from mfncli.rendering import FORMATS
from mfncli.rendering.report import Report

_NOT_TEXT = (".gz", ".bz2", ".xz", ".zip", ".xlsx", ".xls", ".ods", ".pdf")


def input_files() -> list[str | None]:
    """Those that the running command names."""
    given = click.get_current_context().params
    names = ("net", "nodes", "supplies", "risks", "commodities", "load", "scenarios")
    return [given.get(name) for name in names]


def check_target(path: str | None, keep: Iterable[str | os.PathLike[str] | None]) -> None:
    """Refuse a path that can't be written, or that is one of the files to keep."""
    if path is None:
        return
    for other in keep:
        if other is not None and same_file(path, "/dev/stdin" if other == "-" else other):
            if os.path.exists(path) and not os.path.isfile(path):
                continue
            raise InputError("this run reads or writes that file already", Place(path, None))
    check_writable(path)


@dataclass(frozen=True)
class Output:
    path: str | None  # or else standard output
    format: str | None = None

    def write(self, chunks: Iterable[str]) -> None:
        if self.path is not None:
            if Path(self.path).suffix.lower() in _NOT_TEXT:
                complain("warning", f"{self.path} is written as plain text, whatever its name")
            with atomic_write(self.path) as file:
                file.writelines(chunk.encode(errors="backslashreplace") for chunk in chunks)
            return
        try:
            sys.stdout.writelines(chunks)
            sys.stdout.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise InputError(f"can't write to standard output: {error.strerror}") from None

    def show(self, report: Report, all_levels: bool = False) -> None:
        extension = Path(self.path or "").suffix.lower()
        implied = next(
            (name for name, its in FORMATS.items() if its.extension == extension), "table"
        )
        self.write(FORMATS[self.format or implied].lines(report, all_levels))
