"""The units of DTW: each is one frame of a *template*, a recording of a word kept as it was said.

As in Young, Russell and Thornton (1989), a path pays a fixed penalty to stay on a template's frame
(horizontal) or to skip one (vertical), and nothing to follow the diagonal.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from recogniser.settings import Settings
from recogniser.trained.cepstra import COEFFICIENTS, Values

HORIZONTAL_PENALTY = 0.3
VERTICAL_PENALTY = 0.3

_LIFTER = 1 + 6 * np.sin(np.pi * np.arange(COEFFICIENTS) / 14) ** 1
_WEIGHTS = np.concatenate([_LIFTER, 3 * _LIFTER, 0 * _LIFTER]).astype(np.float32) / 8
"""The weight of each dimension in a distance."""
_OUTLINE_FRAMES = 12


@dataclass(frozen=True, eq=False)
class Templates:
    """`frames` is [unit, dimension]. Unit 0 is a frame of silence."""

    frames: Values

    kind: ClassVar[str] = "dtw"
    settings: ClassVar[Settings] = Settings(
        wildcard=6.0,
        rho=7.0,
        word_cost=12.0,
        beam=100.0,
        lattice_beam=40.0,
        reading_beam=40.0,
        longest_gap=400.0,
        reject_below=0.0,
    )

    def __len__(self) -> int:
        return len(self.frames)

    def costs(self, vectors: Values) -> Values:
        """The weighted Euclidean distances, as [frame, unit]."""
        return _distances(vectors * _WEIGHTS, self.frames * _WEIGHTS)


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
