"""The features of trained models: mel cepstra and their *deltas*, a hundred frames a second.

Only the telephone band is used, so models trained at 8 kHz hear a wide-band microphone, and the
other way about. Nothing depends on the gain. Saved models depend on every number here: a change
needs a new format.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from recogniser.word_models import SAMPLE_RATE, Samples

Values = NDArray[np.float32]

FRAME_SECONDS = 0.01
COEFFICIENTS = 13
DIMENSIONS = 3 * COEFFICIENTS
"""The cepstrum, its deltas and theirs. Coefficient 0 is the level."""

_STEP, _WINDOW, _TRANSFORM = 160, 400, 512
_BANDS, _LOWEST_HZ, _HIGHEST_HZ = 24, 200, 3750
_PRE_EMPHASIS = 0.97
_MASK_DB = 40.0
"""Sound this far below the peak is masked, so that all quiet backgrounds look alike."""
_QUIET_DB = 35.0
"""A frame this far below the peak is background."""
_ABOVE_FLOOR_DB = 3.0
"""So is a frame within this of the quietest stretch."""
_LEAST_RANGE_DB = 6.0
"""A recording whose level varies by less than this is all background."""
_CLOSE_CUT_FRAMES = 25
"""One so short may be a word with its ends cut off, so half that range will do."""


class Cepstra(NamedTuple):
    vectors: Values
    """As [frame, dimension]."""
    loudness: Values
    """Each frame's decibels above the background: positive where there may be speech."""

    def speech(self) -> tuple[int, int]:
        """The start and end of the frames from the first loud one to the last."""
        loud = np.flatnonzero(self.loudness > 0)
        return (int(loud[0]), int(loud[-1]) + 1) if len(loud) else (0, 0)


def analyse(samples: Samples, warp: float = 1.0) -> Cepstra:
    """`warp` scales every frequency, as a shorter or longer vocal tract would."""
    padded = np.pad(np.nan_to_num(samples).astype(np.float64), (1, max(_WINDOW - len(samples), 0)))
    emphasised = padded[1:] - _PRE_EMPHASIS * padded[:-1]
    windows = sliding_window_view(emphasised, _WINDOW)[::_STEP] * np.hamming(_WINDOW)
    power = np.abs(np.fft.rfft(windows, _TRANSFORM)) ** 2 @ _mel_filters(warp) + 1e-12
    level = power.mean(axis=1)
    masked = np.log(power / level.max() + 10 ** (-_MASK_DB / 10))
    cepstrum = masked @ _cosines()
    deltas = _slopes(cepstrum)
    vectors = np.hstack([cepstrum, deltas, _slopes(deltas)])
    # Vowels stand out in the low bands, and fricatives in the high ones.
    loudness = np.maximum(_loudness(power[:, : _BANDS // 2].mean(axis=1)), _loudness(level))
    return Cepstra(vectors.astype(np.float32), loudness)


def _loudness(level: NDArray[np.float64]) -> Values:
    decibels = 10 * np.log10(level)
    smooth = sliding_window_view(np.pad(decibels, 2, "edge"), 5).mean(axis=1)
    floor, peak = smooth.min(), smooth.max()
    background = max(peak - _QUIET_DB, floor + _ABOVE_FLOOR_DB)
    if peak - floor < _LEAST_RANGE_DB / (2 if len(level) < _CLOSE_CUT_FRAMES else 1):
        background = decibels.max() + _ABOVE_FLOOR_DB
    return np.asarray(decibels - background, np.float32)


def _slopes(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    """The least-squares slope of each column, over two frames either side."""
    wide = np.pad(rows, ((2, 2), (0, 0)), "edge")
    return (wide[3:-1] - wide[1:-3] + 2 * (wide[4:] - wide[:-4])) / 10


@cache
def _mel_filters(warp: float) -> NDArray[np.float64]:
    """Overlapping triangles, as [frequency, band]."""
    hertz = np.fft.rfftfreq(_TRANSFORM, 1 / SAMPLE_RATE) * warp
    corners = np.geomspace(_LOWEST_HZ + 700, _HIGHEST_HZ + 700, _BANDS + 2) - 700
    return np.column_stack(
        [np.interp(hertz, corners[band : band + 3], (0, 1, 0)) for band in range(_BANDS)]
    )


@cache
def _cosines() -> NDArray[np.float64]:
    """The discrete cosine transform, as [band, coefficient]."""
    angles = np.outer(np.arange(_BANDS) + 0.5, np.arange(COEFFICIENTS)) * np.pi / _BANDS
    return np.asarray(np.cos(angles) * np.sqrt(2 / _BANDS))
