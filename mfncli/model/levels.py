"""The demands that a user lists, some of which are shares of d_max."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from typing import NamedTuple

from mfncli.errors import InputError, quoted
from mfncli.model import limits, values

_MOST_ROUND_LEVELS = 20


class Demand(NamedTuple):
    amount: Decimal
    is_share: bool = False  # of d_max


def read_demands(given: object) -> tuple[Demand, ...]:
    items = _items(given)
    if not items or len(items) > limits.LEVELS:
        raise InputError(f"give from 1 to {limits.LEVELS:,} demands", given)
    return tuple(map(_read_demand, items))


def _items(given: object) -> Sequence[object]:
    return values.sequence(given, "the demand") if values.is_sequence(given) else [given]


def _read_demand(given: object) -> Demand:
    text = given.strip().lower() if isinstance(given, str) else ""
    if text in ("max", "d_max", "dmax"):
        return Demand(Decimal(1), is_share=True)
    try:
        if text.endswith("%"):
            return Demand(values.number(given, "the demand", percent=True), is_share=True)
        return Demand(values.number(given, "the demand"))
    except InputError as error:
        if len(values.split_list(text)) > 1:
            error.cause += "; for several levels repeat the option, as in -d 1 -d 2"
        raise


def comma_warnings(given: object) -> Iterator[str]:
    """1,2 is a number in half the world, and a list in the other half."""
    for text in _items(given):
        if isinstance(text, str) and "," in text:
            demand = _read_demand(text)
            read = f"{(demand.amount * 100).normalize():f}%" if demand.is_share else demand.amount
            is_decimal = text.count(",") == 1 and "." not in text
            mark = "as a decimal mark" if is_decimal else "between thousands, not before decimals"
            yield (
                f"the demand {quoted(text)} is read as {read}, with the comma {mark}; for "
                f"several levels write {' '.join(f'-d {part}' for part in text.split(','))}"
            )


def read_step(given: object) -> Decimal:
    step = values.number(given, "the step")
    if not step:
        raise InputError("the step must be above 0", given)
    return step


def listed_levels(demands: Sequence[Demand], step: Decimal | None, d_max: Decimal) -> list[Decimal]:
    """Rising, and each once."""
    with localcontext(values.ARITHMETIC):
        amounts = {each.amount * d_max if each.is_share else each.amount for each in demands}
        if step is not None:
            if d_max / step > limits.LEVELS:
                raise InputError(
                    f"a step of {step} up to {d_max.normalize():f} makes more levels than the "
                    f"limit of {limits.LEVELS:,}"
                )
            amounts.update([d_max, *(step * i for i in range(int(d_max / step) + 1))])
    return sorted(amounts)


def round_step(d_max: Decimal, unit: Decimal) -> Decimal:
    """For a grid of levels up to d_max. It is no finer than `unit`, if that is one of them."""
    if not d_max:
        return Decimal(1)
    with localcontext(values.ARITHMETIC):
        least = d_max / _MOST_ROUND_LEVELS
        steps = [Decimal(n).scaleb(least.adjusted() + up) for up in (0, 1) for n in (1, 2, 5)]
        steps = [step for step in steps if step >= least]
        return unit if steps[0] < unit <= d_max else steps[0]
