"""Many networks, each with its options and what it expects."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mfncli.model.network import Network


@dataclass(frozen=True)
class SuiteEntry:
    """A network of a suite, the options to solve it with, and the values of R that it expects."""

    id: int | str
    network: Network
    options: Mapping[str, Any]
    expect: Mapping[float, float]
    expect_within: float
    file: Path | None = None
    tables: tuple[Path, ...] = ()  # of nodes and supplies


@dataclass(frozen=True)
class Suite:
    """What a suite file holds. Each of `entries` has an `id` and a `network`."""

    name: str
    entries: tuple[SuiteEntry, ...]
