"""The options that steer a method, and change neither the question nor the limits."""

from __future__ import annotations

from dataclasses import dataclass

from mfncli.engine import _core
from mfncli.model import limits
from mfncli.model.options import NUMBER_SCHEMA, Option, fraction, option, whole

DEFAULT_SEED = 0
DEFAULT_CONFIDENCE = 0.99

# People write a count of samples as 1e6, which is no integer to a schema.
_SAMPLES = whole("samples", 1, limits.SAMPLES)._replace(schema={**NUMBER_SCHEMA, "minimum": 1})


@dataclass(frozen=True, kw_only=True)
class Tuning:
    block: int | None = option(
        Option(
            whole("block", 0, _core.LARGEST_BLOCK),
            "K",
            "For bat: the digits in a block. 0 runs the paper's vector-by-vector loop.",
        ),
        default=None,
    )
    seed: int = option(
        Option(whole("the seed", 0, 2**64 - 1), "N", f"For sampling. By default {DEFAULT_SEED}."),
        default=DEFAULT_SEED,
    )
    samples: int | None = option(
        Option(_SAMPLES, "N", "Stop sampling after this many."), default=None
    )
    tolerance: float | None = option(
        Option(fraction("the tolerance"), "WIDTH", "Stop sampling once no interval is wider."),
        default=None,
    )
    confidence: float = option(
        Option(
            fraction("the confidence"),
            "P",
            f"Of sampled intervals. By default {DEFAULT_CONFIDENCE}.",
        ),
        default=DEFAULT_CONFIDENCE,
    )
