"""Gathering frames into an utterance, and measuring the pause at its end.

Time is counted in frames, so a busy machine does not change what is heard.
"""

from collections import deque

import numpy as np

from app.files.audio import Samples
from app.live.detector import FRAME_SECONDS

LEAD_IN_SECONDS = 0.4
PAUSE_SECONDS = 0.13

_ONSET_FRAMES = 3
_STARTS_ABOVE = 0.5
_GOES_ON_ABOVE = 0.35
_PAUSE_FRAMES = round(PAUSE_SECONDS / FRAME_SECONDS)


class Endpointer:
    """Holds one utterance. How long a pause ends it is for the ear to decide."""

    def __init__(self) -> None:
        self._lead_in: deque[Samples] = deque(maxlen=round(LEAD_IN_SECONDS / FRAME_SECONDS))
        self._frames: list[Samples] = []
        self._onset = 0
        self._first = 0
        self._last = 0

    def reset(self) -> None:
        self._lead_in.clear()
        self._frames = []
        self._onset = self._first = self._last = 0

    def next_utterance(self) -> None:
        """Let go of the speech. The pause after it may hold the first sound of more."""
        pause = self._frames[self._last :] if self.started else list(self._lead_in)
        self.reset()
        self._lead_in.extend(pause)

    def feed(self, frame: Samples, probability: float) -> None:
        if self.started:
            speech = probability > (_STARTS_ABOVE if self.paused else _GOES_ON_ABOVE)
            self._frames.append(frame)
            if speech:
                self._last = len(self._frames)
            return
        self._lead_in.append(frame)
        self._onset = self._onset + 1 if probability > _STARTS_ABOVE else 0
        if self._onset == _ONSET_FRAMES:
            self._frames = list(self._lead_in)
            self._first, self._last = len(self._frames) - _ONSET_FRAMES, len(self._frames)

    @property
    def started(self) -> bool:
        return bool(self._frames)

    @property
    def paused(self) -> bool:
        return len(self._frames) - self._last >= _PAUSE_FRAMES

    @property
    def speech_seconds(self) -> float:
        """From the first frame of speech to the latest."""
        return (self._last - self._first) * FRAME_SECONDS

    @property
    def lead_in_seconds(self) -> float:
        return self._first * FRAME_SECONDS

    @property
    def pause_seconds(self) -> float:
        return (len(self._frames) - self._last) * FRAME_SECONDS

    def utterance(self) -> Samples:
        """The speech with a margin at each end. It stays the same all through a pause."""
        return np.concatenate(self._frames[: self._last + _PAUSE_FRAMES])

    def latest(self, seconds: float) -> Samples:
        """The sound since the speech began, up to this much of its end."""
        return np.concatenate(self._frames[self._first :][-round(seconds / FRAME_SECONDS) :])
