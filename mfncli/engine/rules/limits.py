"""The kernel's problem under limits or for commodities, in grains fine enough for d_max."""

from __future__ import annotations

import time
from decimal import Decimal, localcontext

from mfncli.engine import _core
from mfncli.engine.blueprint import Lowered
from mfncli.engine.rules.limits_lowering import FLOW_DIGITS, Lowering, OutOfRange
from mfncli.engine.scale import Grains, count_in
from mfncli.errors import InputError
from mfncli.model.precision import SIGNIFICANT_DIGITS
from mfncli.model.question import Question
from mfncli.model.values import ARITHMETIC

_MOST_TRIES = 4
# A question that needs no d_max spends this share of its time on it; or of little time, up to half.
_D_MAX_SHARE, _D_MAX_SECONDS = 0.15, 1.0
_NO_D_MAX = (
    "the time limit is too short to find d_max, the flow with everything up, which these levels go "
    "by. Raise it, or ask only for demands that are numbers, as in -d 5"
)


def lower_limits(question: Question, seconds: float) -> Lowered | None:
    """None where no limit can bind, so that F is the maximum flow."""
    with localcontext(ARITHMETIC):
        lowering = Lowering(question.network, question.constraints)
        return _refined(lowering, question.fixed_demands, seconds) if lowering.binds() else None


def _refined(lowering: Lowering, demands: list[Decimal], seconds: float) -> Lowered:
    """The first grains go by a bound on F. Where d_max is far below that, finer ones follow."""
    started, for_d_max = time.monotonic(), seconds
    if demands:
        for_d_max = max(_D_MAX_SHARE * seconds, min(_D_MAX_SECONDS, seconds / 2))
    exponent, found = lowering.first_exponent(), None
    for _ in range(_MOST_TRIES):
        grains = lowering.grains(exponent)
        try:
            blueprint = lowering.blueprint(grains)
            kernel = blueprint.build(started + for_d_max - time.monotonic())
        except OutOfRange:
            if found:
                break
            raise
        except _core.Stopped:
            if not demands:
                raise InputError(_NO_D_MAX) from None
            left = started + seconds - time.monotonic()
            return _cut_off(lowering, grains, demands, left)
        digits = len(str(kernel.most_flow)) if kernel.most_flow else 0
        if digits or not found:
            found = Lowered(grains, blueprint, kernel)
        counts_units = lowering.counts_whole and exponent <= 0
        enough = FLOW_DIGITS if lowering.counts_whole and not counts_units else SIGNIFICANT_DIGITS
        if digits >= enough or (counts_units and not digits):
            break
        exponent -= FLOW_DIGITS - digits
    assert found
    return found


def _cut_off(lowering: Lowering, grains: Grains, demands: list[Decimal], seconds: float) -> Lowered:
    """To tell whether a demand can be met is far easier than to find the most that can."""
    top_demand = max(demands)
    # The grains stay where they can, so that a checkpoint suits a run that does find d_max.
    is_coarse = grains.level(top_demand) < 10 ** (SIGNIFICANT_DIGITS - 1)
    if is_coarse and any(grains.exact_amount(grains.level_within(d)) != d for d in demands):
        grains = lowering.grains(top_demand.adjusted() + 1 - FLOW_DIGITS)
    blueprint = lowering.blueprint(grains)
    most = min(count_in(lowering.most_flow, grains.exponent) + 1, _core.UNLIMITED // 4)
    top = max(min(grains.level(top_demand), most), 1)
    if lowering.counts_whole:
        top += -top % max(grains.level_within(Decimal(1)), 1)
    blueprint = blueprint._replace(top_level=top)
    try:
        return Lowered(grains, blueprint, blueprint.build(seconds))
    except _core.Stopped:
        return Lowered(grains, blueprint, blueprint.build(flow_range=(0, top)), is_out_of_time=True)
