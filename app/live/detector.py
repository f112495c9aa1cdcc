"""How likely a frame of sound is to be speech."""

import math
from collections import deque
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from app.files.audio import SAMPLE_RATE, Samples

FRAME = 512
FRAME_SECONDS = FRAME / SAMPLE_RATE

Detector: TypeAlias = Callable[[Samples], float]
"""Takes each frame of a stream in turn, and gives a probability."""

_NO_SPEECH = 0.1
_RISE_DB = 3.0  # A frame this far above the background is always heard.
_SETTLED_FRAMES = 4
_SAMPLE_EVERY = 4


def load_detector() -> Detector:
    """Silero's neural detector, compiled and ready for one stream."""
    SileroDetector()(np.zeros(FRAME, np.float32))
    return SileroDetector()


class SileroDetector:
    """Most of a call is steady background, of which it hears only a sample."""

    def __init__(self) -> None:
        from app.live.silero import Silero  # numba is slow to import, and a greeting needs none.

        self._network = Silero()
        self._before: Samples = np.zeros(FRAME, np.float32)
        self._background = -100.0
        self._quiet_frames = 0

    def __call__(self, frame: Samples) -> float:
        before, self._before = self._before, frame
        level = decibels(frame)
        steady = level < self._background + _RISE_DB
        self._quiet_frames = self._quiet_frames + 1 if steady else 0
        if self._quiet_frames > _SETTLED_FRAMES and self._quiet_frames % _SAMPLE_EVERY:
            return 0.0
        probability = self._network(before, frame)
        if probability < _NO_SPEECH:
            self._background += 0.1 * (level - self._background)
        else:
            self._quiet_frames = 0
        return probability


def decibels(frame: Samples) -> float:
    """The level of a frame against full scale, without any DC offset."""
    mean = float(frame.sum()) / len(frame)
    return 10 * math.log10(max(float(frame @ frame) / len(frame) - mean**2, 1e-10))


class LoudnessDetector:
    """Speech is whatever stands 12 dB above the quietest moment of the last five seconds."""

    def __init__(self) -> None:
        self._levels: deque[float] = deque(maxlen=round(5 / FRAME_SECONDS))

    def __call__(self, frame: Samples) -> float:
        self._levels.append(decibels(frame))
        floor = max(min(self._levels), -65)
        return min(max((self._levels[-1] - floor) / 24, 0.0), 1.0)
