"""From a user's options, however they were given, to one checked request."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mfncli.engine.allowance import Allowance
from mfncli.engine.lowering import Problem
from mfncli.engine.session import Request
from mfncli.engine.tuning import Tuning
from mfncli.methods.registry import DEFAULT_METHOD, METHODS, check_method
from mfncli.model.constraints import Constraints
from mfncli.model.network import Network
from mfncli.model.options import Option, ValueType, checked, options_of
from mfncli.model.question import Question, Topic
from mfncli.model.variants import at_time

_METHOD = Option(
    ValueType(check_method, {"enum": list(METHODS)}),
    "NAME",
    f"How to solve it. By default {DEFAULT_METHOD}.",
)
OPTIONS = {
    **options_of(Question),
    **options_of(Constraints),
    "method": _METHOD,
    **options_of(Allowance),
    **options_of(Tuning),
}


def make_request(
    network: Network, topic: Topic, given: Mapping[str, Any], *, needs_probabilities: bool = True
) -> Request:
    """Takes those of `given` that are in `OPTIONS`, `criterion`, and `expected`."""
    if needs_probabilities:
        network = at_time(network, given.get("at"))
    question = Question(
        network,
        topic,
        **checked(Question, given),
        constraints=Constraints(**checked(Constraints, given)),
        criterion=given.get("criterion"),
        expected=given.get("expected", ()),
    )
    allowance, tuning = Allowance(**checked(Allowance, given)), Tuning(**checked(Tuning, given))
    if question.criterion is not None:  # threads could only wait for their turns to call it
        allowance = replace(allowance, threads=1)
    method = check_method(given.get("method", DEFAULT_METHOD), question.topics)
    problem = Problem(question, allowance.time_limit)
    if check := METHODS[method].check:
        check(problem)
    return Request(problem, method, allowance, tuning)
