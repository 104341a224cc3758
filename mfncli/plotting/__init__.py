"""Pictures of answers. Matplotlib is imported only when one is drawn."""

from __future__ import annotations

import importlib
import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mfncli.errors import InputError, require
from mfncli.files import atomic_write
from mfncli.located import Place

if TYPE_CHECKING:
    from mfncli.analyses.importance import Importance
    from mfncli.analyses.pairs import Pairs
    from mfncli.analyses.result import Result
    from mfncli.analyses.study import Study
    from mfncli.analyses.suite import SuiteResult

_FORMATS = ("png", "svg", "pdf")
# By an answer's class. Each has a draw().
_MODULES = {
    "Result": "levels",
    "Importance": "importance",
    "Pairs": "pairs",
    "Study": "study",
    "SuiteResult": "times",
}
_DOTS_PER_INCH = 150


def check_can_plot(path: str | os.PathLike[str] | None) -> str | None:
    """Refuse before a long run, not after it. Returns the format."""
    for package in ("matplotlib", "networkx", "scipy"):
        require(package, "plot", "plotting")
    if path is None:
        return None
    extension = Path(path).suffix.lower().lstrip(".")
    if extension not in _FORMATS:
        raise InputError(
            "a plot's name must end in .png, .svg or .pdf", Place(os.fspath(path), None)
        )
    return extension


def plot(
    answer: Result | Importance | Pairs | Study | SuiteResult,
    path: str | os.PathLike[str] | None = None,
) -> Any:
    """Draw an answer, save it if there is a `path` (PNG, SVG or PDF), and return the figure.

    A `Result` gives R_d and Q_d against d; an `Importance`, the network beside the ranking;
    `Pairs`, a heat map; a `Study`, R_d and Q_d across its scenarios; a `SuiteResult`, time against
    size for each method. Needs the ``plot`` extra.
    """
    extension = check_can_plot(path)
    if (kind := type(answer).__name__) not in _MODULES:
        raise TypeError(f"can't plot a {kind}")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = importlib.import_module(f"{__name__}.{_MODULES[kind]}").draw(answer)
        if path is not None:
            with atomic_write(path) as file:
                figure.savefig(file, format=extension, dpi=_DOTS_PER_INCH)
    return figure
