"""Work for the kernel as plain data, which can be sent to another process."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any, NamedTuple

from mfncli.engine import _core
from mfncli.engine.blueprint import Blueprint

Results = Generator[_core.TaskResult, None, None]


class Recipe(NamedTuple):
    """How to make a kernel job, here or in another process."""

    blueprint: Blueprint
    kind: str  # the job's class in the kernel
    arguments: tuple[Any, ...]

    def make(self, problem: _core.Problem, control: _core.Control) -> Any:
        """May raise `_core.Stopped`, since sampling begins with a pilot run."""
        kind = getattr(_core, self.kind)
        needs_control = issubclass(kind, _core.Sampling)
        return kind(problem, *self.arguments, *[control] * needs_control)


class WholeCall(NamedTuple):
    """function(problem, *arguments, control)"""

    function: Callable[..., Any]
    blueprint: Blueprint
    arguments: tuple[Any, ...]
