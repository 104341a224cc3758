"""From the user's own function to a rule of the kernel."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from mfncli.engine import _core
from mfncli.engine.blueprint import Blueprint, Lowered, draw_up
from mfncli.engine.rules.caller import Caller
from mfncli.engine.scale import Scale
from mfncli.engine.watch import passing_on
from mfncli.model.network import Network
from mfncli.model.question import Criterion

# Spot checks begin before the run's clock does, so a slow function leaves most of them to the run.
_CHECKING_SHARE, _MOST_CHECKING_SECONDS = 0.05, 0.2
_CHECKING_SHARE_IF_CONSTANT = 0.9  # where the run will have nothing to ask


class _SharedRule(NamedTuple):
    """One for all the problems of a question, so that none asks what another has."""

    kernel: _core.CustomRule
    caller: Caller  # which the kernel doesn't keep alive

    def build(self, blueprint: Blueprint) -> _core.Rule:
        return self.kernel


def lower_criterion(
    network: Network, function: Criterion, capacities: Scale, seconds: float
) -> Lowered:
    ladders = _ladders(network)
    amounts = [list(map(float, ladder)) for ladder in ladders]
    names = [name for name, _ in network.components[: len(ladders)]]
    worst, best = (tuple(own[end] for own in amounts) for end in (0, -1))
    caller = Caller(function, names, worst, best)
    units = [list(map(capacities.units, ladder)) for ladder in ladders]
    rule = _core.CustomRule(caller, amounts, units, caller.least, caller.most)
    if caller.least == caller.most:
        checking = _CHECKING_SHARE_IF_CONSTANT * seconds
    else:
        checking = min(_CHECKING_SHARE * seconds, _MOST_CHECKING_SECONDS)
    passing_on(lambda: rule.make_spot_checks(checking))
    blueprint = draw_up(network, capacities.units)._replace(rule=_SharedRule(rule, caller))
    return Lowered(caller.scale, blueprint, blueprint.build())


def _ladders(network: Network) -> list[tuple[Decimal, ...]]:
    """The capacities that each component but the risks can have, once those have struck."""
    count = len(network.components) - len(network.risks)
    ladders = [states.capacities for _, states in network.components[:count]]
    for risk in network.risks:
        may_happen, may_not = not risk.states.capacities[0], bool(risk.states.capacities[-1])
        for hit in risk.hits if may_happen else ():
            ladders[hit] = (Decimal(0), *filter(None, ladders[hit] if may_not else ()))
    return ladders
