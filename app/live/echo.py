"""Telling a caller who interrupts from the system's own voice coming back.

The guard looks for what the loudspeaker played in what the microphone heard, by whitened
cross-correlation, whose peak survives a room and a small loudspeaker. Once it has found an echo
it shuts the microphone during every prompt, and only a key can interrupt.
"""

from enum import Enum, auto
from typing import Protocol

import numpy as np

from app.files.audio import SAMPLE_RATE, Samples
from app.live.detector import FRAME_SECONDS
from app.live.endpointer import Endpointer

MAX_DELAY_SECONDS = 1.5

_MOST_BEHIND_SECONDS = 4.0
_STRETCH_SECONDS = 0.4  # of delays, over which chance is measured
_RING_SECONDS = 0.3  # How long a room sounds after the echo's direct path has ended.
_TRUSTED_AFTER_SECONDS = 1.5  # Of prompt that the microphone did not hear.
_QUICK_SECONDS, _QUICK_PEAK = 0.35, 5.7  # Unrelated speech peaks higher in a short stretch.
_SURE_SECONDS, _SURE_PEAK = 1.2, 4.6


class Playback(Protocol):
    """What the guard needs to know of the loudspeaker."""

    @property
    def quiet_seconds(self) -> float:
        """Since it last made a sound."""

    def recent(self, seconds: float) -> Samples:
        """What it has just played, silences included."""


class Source(Enum):
    CALLER = auto()
    ECHO = auto()
    UNSURE = auto()


class EchoGuard:
    """`echoes` starts true to forbid interruption by voice.

    Keep `behind` at the age in seconds of the frame being heard, which grows on a busy machine.
    """

    def __init__(self, playback: Playback, echoes: bool = False) -> None:
        self.echoes = echoes
        self.behind = 0.0
        self._playback = playback
        self._delay = 0.2
        self._unheard_seconds = 0.0
        self._matched = False

    @property
    def deaf(self) -> bool:
        """The microphone is hearing the prompt."""
        return self.echoes and self._quiet_seconds < self._delay + _RING_SECONDS

    @property
    def ringing(self) -> bool:
        """The prompt's words have reached the microphone, and only the room still sounds."""
        return self._quiet_seconds > self._delay

    @property
    def suspicious(self) -> bool:
        """Speech that starts now could be the prompt."""
        known = self.echoes or self._trusted
        return self._quiet_seconds < (self._delay if known else MAX_DELAY_SECONDS)

    def note_no_speech(self) -> None:
        """Call for each frame without speech: during a prompt it is evidence of a headset."""
        self._matched = False
        if self._playback.quiet_seconds < FRAME_SECONDS and self.behind < _RING_SECONDS:
            self._unheard_seconds += FRAME_SECONDS

    def judge(self, speech: Endpointer, ended: bool) -> Source:
        """Whose is the speech so far? Once it has `ended` there is always an answer."""
        seconds = speech.speech_seconds
        sure = seconds >= _SURE_SECONDS
        quick = self._trusted and seconds >= _QUICK_SECONDS
        if not (sure or quick or ended):
            return Source.UNSURE
        heard, behind = speech.latest(4.0), min(self.behind, _MOST_BEHIND_SECONDS)
        played = self._playback.recent(len(heard) / SAMPLE_RATE + MAX_DELAY_SECONDS + behind)
        if len(np.trim_zeros(played)) < min(seconds * SAMPLE_RATE, len(heard)) / 2:
            return Source.CALLER  # So little could not have made it, yet might match it by chance.
        peak, delay = find_echo(heard, played)
        clear = peak >= (_QUICK_PEAK if self._trusted and not sure else _SURE_PEAK)
        # A faint echo's match fades as its word dies away into the noise.
        self._matched = clear or (self._matched and not sure)
        if not self._matched:
            return Source.CALLER
        if sure:
            self.echoes, self._delay = True, max(delay - behind, 0.0)
        return Source.ECHO if sure or ended else Source.UNSURE

    @property
    def _quiet_seconds(self) -> float:
        return self._playback.quiet_seconds - self.behind

    @property
    def _trusted(self) -> bool:
        return self._unheard_seconds >= _TRUSTED_AFTER_SECONDS


def find_echo(heard: Samples, played: Samples) -> tuple[float, float]:
    """How clearly `heard` holds part of `played`, and how many seconds late. Both end now.

    The first figure is about 2.5 by chance. Each half of the sound must match at the same delay, as
    a like voice saying other words will match here and there.
    """
    spare = len(played) - len(heard)
    if spare < 0 or not played.any() or not heard.any():
        return 0.0, 0.0
    loudness = np.cumsum(np.abs(heard), dtype=np.float64)
    middle = int(np.searchsorted(loudness, loudness[-1] / 2))
    count = spare + SAMPLE_RATE // 10  # Streams are read in blocks, so an echo may seem early.
    match = np.minimum(
        _correlation(heard[:middle], played, 0, count),
        _correlation(heard[middle:], played, middle, count),
    )
    offset = int(match.argmax())
    return float(match[offset]), max(spare - offset, 0) / SAMPLE_RATE


def _correlation(part: Samples, played: Samples, start: int, count: int) -> Samples:
    """At `count` offsets into `played` from `start`, as a multiple of chance."""
    size = 1 << (len(played) + count).bit_length()
    spectrum = np.fft.rfft(_faded(played), size) * np.conj(np.fft.rfft(_faded(part), size))
    hertz = np.fft.rfftfreq(size, 1 / SAMPLE_RATE)
    whitened = np.where((hertz > 200) & (hertz < 4000), spectrum / (np.abs(spectrum) + 1e-12), 0)
    correlation = np.abs(np.fft.irfft(whitened, size))
    # Chance is taken where it is highest, among all offsets: at those searched, little may overlap.
    stretches = np.array_split(correlation, max(round(size / SAMPLE_RATE / _STRETCH_SECONDS), 1))
    chance = max(np.sqrt(np.mean(stretch**2)) for stretch in stretches)
    return np.asarray(correlation[start : start + count] / (chance + 1e-12), np.float32)


def _faded(samples: Samples) -> Samples:
    """Without this the cut ends of two signals would correlate."""
    position = np.arange(len(samples), dtype=np.float32)
    return samples * np.minimum(np.minimum(position, position[::-1]) / 320, 1)
