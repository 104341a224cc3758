"""Importance as colour."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.ticker import MaxNLocator

_DECADES = 5
# From light to dark all the way, and never as light as the paper.
_COLOURS = ListedColormap(colormaps["YlOrRd"](np.linspace(0.3, 1, 256)))
_IDLE = (0.82, 0.82, 0.82, 1.0)


class Shading:
    """For each component, a shade from 0 to 1 and its colour: grey if it doesn't matter at all."""

    def __init__(self, values: Any) -> None:
        greatest = values.max(initial=0) or 1.0
        least = max(values[values > 0].min(initial=greatest), greatest / 10**_DECADES)
        scale = (
            LogNorm(least, greatest, clip=True)
            if greatest > 300 * least
            else Normalize(0, greatest)
        )
        self.values = values
        self.shades = np.asarray(scale(np.clip(values, scale.vmin, None)))
        self.colours = np.where(values[:, None] > 0, _COLOURS(self.shades), _IDLE)
        self.key = ScalarMappable(scale, _COLOURS)
        # Few enough for small values, with all their zeros, to fit under the key.
        self.ticks = None if isinstance(scale, LogNorm) else MaxNLocator(5, steps=[1, 2, 5, 10])
