"""Which frames are worth the encoder's time.

A frame is skipped only if it is far below the loudest sound, and also either close to the
recording's own floor or next to inaudible. In strong noise nothing is far below the loudest
sound, so everything is heard.
"""

import numpy as np
from numpy.typing import NDArray

from recogniser.neural.spectrum import BANDS, HOPS_PER_FRAME, Floats

_SPEECH_BANDS = slice(4, 72)  # 150 Hz to 6 kHz: above hum and rumble
_FAR_BELOW_PEAK_DB = 20.0
_INAUDIBLE_DB = 45.0
_NEAR_FLOOR_DB = 10.0
_FLOOR_PERCENTILE = 15
_MARGIN = 6  # frames kept on each side of any sound, for weak consonants


def sounding_frames(power: Floats) -> NDArray[np.intp]:
    """The indices of the frames of `mel_power` that may hold speech."""
    energy = power.reshape(-1, HOPS_PER_FRAME, BANDS)[:, :, _SPEECH_BANDS].sum(axis=(1, 2))
    if not energy.any():
        return np.empty(0, np.intp)
    level = 10 * np.log10(energy / energy.max() + 1e-12)
    floor = float(np.percentile(level, _FLOOR_PERCENTILE))
    threshold = min(max(floor + _NEAR_FLOOR_DB, -_INAUDIBLE_DB), -_FAR_BELOW_PEAK_DB)
    near_sound = np.convolve(level > threshold, np.ones(2 * _MARGIN + 1))[_MARGIN:-_MARGIN]
    return np.flatnonzero(near_sound)
