"""All that the search knows of acoustics.

A *word model* is a chain of *states*. In each frame a token stays in its state, steps to the next,
or skips one. It pays for that move, and pays the frame's *local cost* for the *unit* of the state
where it lands. A unit is a phoneme for the neural model, a Gaussian mixture for an HMM, and a
template's frame for DTW.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from recogniser.settings import Settings

SAMPLE_RATE = 16_000

Samples = NDArray[np.float32]
"""Mono audio at `SAMPLE_RATE`, full scale being 1."""
Costs = NDArray[np.float32]
"""Local costs, as [frame, unit]."""


class State(NamedTuple):
    """A unit, and the cost of each way to arrive. Infinity forbids the move."""

    unit: int
    stay: float = 0.0
    step: float = 0.0
    """From the state before, or into the word."""
    skip: float = math.inf
    """From two states before, or into the word past its first state."""


class WordModel(NamedTuple):
    states: tuple[State, ...]
    cost: float = 0.0
    """For choosing this way of saying the word."""


class AcousticModel(Protocol):
    """Threads may share one."""

    @property
    def frame_seconds(self) -> float: ...

    @property
    def silence(self) -> State:
        """The looped state that may follow any word, and may come before the first."""

    @property
    def settings(self) -> Settings:
        """Search settings that suit the scale of this model's costs."""

    def word_models(self, word: str) -> Sequence[WordModel]:
        """Every way to say a word, or several words. Raises `RecogniserError` if there is none."""

    def local_costs(self, samples: Samples) -> Costs: ...


def with_wildcard(costs: Costs, silence: int, wildcard: float) -> Costs:
    """Count each frame's costs from its best unit, and add the wildcard as the last unit."""
    relative = costs - costs.min(axis=1, keepdims=True)
    anything = np.minimum(relative[:, silence], wildcard)
    return np.column_stack([relative, anything]).astype(np.float32)
