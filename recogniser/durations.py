"""How long words and states last, for a search that can charge for an unlikely duration.

A duration's logarithm is taken to be Gaussian. Lasting d frames then costs
`stiffness * (log(d) - centre) ** 2` nats, and a stiffness of zero leaves the duration free.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

WORD_DEVIATION, STATE_DEVIATION = 0.3, 0.6
"""The usual standard deviations of a duration's logarithm."""

_PRIOR_TAKES = 5.0


class Durations(NamedTuple):
    """Each array has a row of centre and stiffness for each unit."""

    states: NDArray[np.float32]
    words: NDArray[np.float32]
    """A word's row is that of its last unit. Silence is no part of a word's duration."""


@runtime_checkable
class KnowsDurations(Protocol):
    @property
    def durations(self) -> Durations: ...


def fit_duration(frames: Sequence[int] | NDArray[np.intp], usual: float) -> tuple[float, float]:
    """Centre and stiffness. Few takes say little, so the deviation leans towards the `usual`."""
    logs = np.log(frames)
    variance = (logs.var() * len(logs) + usual**2 * _PRIOR_TAKES) / (len(logs) + _PRIOR_TAKES)
    return float(logs.mean()), float(0.5 / variance)
