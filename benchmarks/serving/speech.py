"""What the benchmarks' callers say, in synthetic voices."""

import random
from functools import cache

import numpy as np

from app.files.audio import Samples
from benchmarks.kit.scores import synthesised
from timetable_data import Timetable

VOICES = ("flite:awb", "flite:slt", "flite:rms", "piper:en_US-john-medium")
_HOURS = ("seven", "eight", "nine", "ten", "eleven")


@cache
def spoken(text: str, voice: str) -> Samples:
    """With no silence at either end, so that a pause is timed from the last sound."""
    samples = synthesised(text, voice)
    samples = samples * np.float32(0.5 / np.abs(samples).max())
    sounding = np.flatnonzero(np.abs(samples) > 0.01)
    return samples[sounding[0] : sounding[-1] + 1]


def details(timetable: Timetable, chance: random.Random) -> dict[str, str]:
    """An origin `a`, a destination `b` and an `hour`, to fill a sentence."""
    stations = [place for place in timetable.places if not place.is_group]
    busiest = sorted(stations, key=lambda place: -place.calls)[:30]
    a, b = (place.short_name for place in chance.sample(busiest, 2))
    return {"a": a, "b": b, "hour": chance.choice(_HOURS)}
