"""What a method is."""

from __future__ import annotations

from collections.abc import Callable, Set
from typing import NamedTuple

from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods.conditionals import Conditionals
from mfncli.methods.outcome import Outcome
from mfncli.methods.shortfalls import Shortfalls
from mfncli.model.loads import Loads
from mfncli.model.question import Topic

# What a method takes if it needs nothing of F but that it never falls as a capacity rises.
ANY_F = frozenset({Topic.TERMINALS, Topic.RISKS, Topic.LIMITS, Topic.COMMODITIES, Topic.CRITERION})


class Method(NamedTuple):
    takes: Set[Topic]
    solve: Callable[[Problem, Run], Outcome]
    condition: Callable[[Problem, Run], Conditionals] | None = None  # if it takes importance
    weigh: Callable[[Problem, Loads, Run], Shortfalls] | None = None  # if it takes adequacy
    check: Callable[[Problem], None] | None = None  # refuses what its topics don't tell
