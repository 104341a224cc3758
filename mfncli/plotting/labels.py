"""Names on a map, kept off each other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from mfncli.plotting import style

_MOST_WITHOUT_LEADER = 12  # in points, as the offsets are
_MARGIN = 4  # in pixels; text is a little wider or narrower at another resolution
_LEADER = {"arrowstyle": "-", "color": style.DARK, "linewidth": 0.5, "shrinkA": 0}
_OFFSETS = [
    (x * reach, y * reach)
    for reach in (9, 17, 27)
    for x, y in (
        (0, 1),
        (0, -1),
        (1, 0),
        (-1, 0),
        (0.8, 0.8),
        (-0.8, 0.8),
        (0.8, -0.8),
        (-0.8, -0.8),
    )
]


class Label(NamedTuple):
    text: str
    spot: Any
    look: Mapping[str, Any]
    away: Any = (0, 0)  # the side that it would rather be on


def place_labels(
    figure: Figure, axes: Any, labels: Iterable[Label], kept_clear: Sequence[Any]
) -> None:
    """Each label takes the first free place around its spot, and is left out if there is none."""
    canvas: Any = FigureCanvasAgg(figure)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")  # another layout would move the map under its labels
    renderer = canvas.get_renderer()
    dots = axes.transData.transform(np.reshape(kept_clear, (-1, 2)))
    taken: list[Bbox] = [axes.get_legend().get_window_extent(renderer)]
    for text, spot, look, away in labels:
        label = axes.annotate(
            style.literal(text, 24),
            spot,
            (0, 0),
            textcoords="offset points",
            fontsize=9,
            zorder=5,
            in_layout=False,
            path_effects=[withStroke(linewidth=2.5, foreground="white")],
            **look,
        )
        for x, y in sorted(_OFFSETS, key=lambda offset: bool(np.dot(offset, away) < 0)):
            label.set(
                position=(x, y),
                ha=("right", "center", "left")[int(np.sign(x)) + 1],
                va=("top", "center", "bottom")[int(np.sign(y)) + 1],
            )
            box = label.get_window_extent(renderer).padded(2)
            if (
                not box.count_overlaps(taken)
                and not box.padded(2).count_contains(dots)
                and figure.bbox.padded(-_MARGIN).contains(box.x0, box.y0)
                and box.x1 <= axes.bbox.x1
            ):
                taken.append(box)
                if np.hypot(x, y) > _MOST_WITHOUT_LEADER:
                    axes.annotate(
                        "", spot, (x, y), textcoords="offset points", arrowprops=_LEADER, zorder=4.5
                    )
                break
        else:
            label.remove()
