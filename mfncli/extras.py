"""Packages that only some features need."""

from __future__ import annotations

import importlib
from types import ModuleType

from mfncli.errors import InputError


class MissingExtra(InputError, ImportError):
    """Either kind of handler is right for it."""


def require(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise MissingExtra(
            f"{purpose} needs {package}: install mfncli's `{extra}` extra, with "
            f'pip install ".[{extra}]" in its checkout'
        ) from None
