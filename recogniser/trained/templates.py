"""The units of DTW: each is one frame of a *template*, a recording of a word kept as it was said.

As in Young, Russell and Thornton (1989), a path pays a fixed penalty to stay on a template's frame
(horizontal) or to skip one (vertical), and nothing to follow the diagonal.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recogniser.settings import Settings
from recogniser.trained.cepstra import COEFFICIENTS, Cepstra, Values

HORIZONTAL_PENALTY = 0.3
VERTICAL_PENALTY = 0.3

_LIFTER = (1 + 6 * np.sin(np.pi * np.arange(1, COEFFICIENTS) / 14)) / 8
_WEIGHTS = np.array([0.03, *_LIFTER, 0.6, *2 * _LIFTER, *[0] * COEFFICIENTS], np.float32)
"""Of each dimension in a distance. The level counts for little, the second deltas for nothing."""
_OUTLINE_FRAMES = 12
_BACKGROUND_DB, _BACKGROUND_FRAMES = 5.0, 25
"""Background is a stretch of so many frames, with a mean loudness below this."""


@dataclass(frozen=True, eq=False)
class Templates:
    """`frames` is [unit, dimension]."""

    frames: Values

    kind: ClassVar[str] = "dtw"
    settings: ClassVar[Settings] = Settings(
        wildcard=3.0,
        wildcard_entry=0.0,
        rho=3.75,
        word_cost=10.0,
        beam=60.0,
        max_tokens=4000,
        lattice_beam=25.0,
        edges_per_second=40,
        reading_beam=25.0,
        longest_gap=240.0,
        reject_below=0.0,
    )

    def __len__(self) -> int:
        return len(self.frames)

    def costs(self, vectors: Values) -> Values:
        """The weighted Euclidean distances, as [frame, unit]."""
        return _distances(vectors * _WEIGHTS, self.frames * _WEIGHTS)

    def against(self, cepstra: Cepstra) -> "Templates":
        """With this recording's own background as the template of silence, if it has enough."""
        if len(cepstra.loudness) < _BACKGROUND_FRAMES:
            return self
        levels = sliding_window_view(cepstra.loudness, _BACKGROUND_FRAMES).mean(axis=1)
        quiet = cepstra.vectors[np.flatnonzero(levels < _BACKGROUND_DB) + _BACKGROUND_FRAMES // 2]
        return Templates(np.vstack([quiet.mean(axis=0), self.frames[1:]])) if len(quiet) else self


def choose_templates(takes: Sequence[Values], most: int) -> list[Values]:
    """All the takes of a word or, if there are too many, those that leave none far from one."""
    if len(takes) <= most:
        return list(takes)
    takes = takes[:: 1 + len(takes) // 1000]
    places = np.linspace(0, 1, _OUTLINE_FRAMES, endpoint=False)
    outlines = np.stack([(t[(places * len(t)).astype(int)] * _WEIGHTS).ravel() for t in takes])
    apart = _distances(outlines, outlines)
    nearest, chosen = np.full(len(takes), np.inf), set()
    for _ in range(most):
        best = int(np.minimum(apart, nearest).sum(axis=1).argmin())
        nearest = np.minimum(nearest, apart[best])
        chosen.add(best)
    return [takes[number] for number in sorted(chosen)]


def _distances(these: Values, those: Values) -> Values:
    squares = (these**2).sum(axis=1)[:, None] - 2 * these @ those.T + (those**2).sum(axis=1)
    return np.asarray(np.sqrt(np.maximum(squares, 0)), np.float32)
