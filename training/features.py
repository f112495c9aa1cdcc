"""Spoilt speech through the run-time encoder, stored in bytes for the head to learn from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from recogniser.neural.scorer import Network, encode
from training import noises
from training.corpus import read_shard
from training.labels import label
from training.speakers import another_speaker
from training.spoiling import excerpt, run_together, spoil
from training.voices import RATE, Samples, Speech

LIMIT = 6.0
"""Standardised features are clipped to this many deviations."""
STEP = LIMIT / 127

_HIGH_VOICES = ("cori", "ljspeech", "regional")
_NO_SPEECH_SHARE = 0.05
_SENTENCE_SECONDS = 0.5, 7.0
_WAIT_SECONDS = 1.5, 4.5
"""The most noise before and after a sentence. A head that never met any hears words in it."""


@dataclass(frozen=True)
class Example:
    """Features by frame, in units of STEP, and the units that were said."""

    features: NDArray[np.int8]
    units: NDArray[np.int64]


def spoilt_speech(
    rng: Generator, shard: Path, recorded: Sequence[Samples]
) -> Iterator[tuple[Samples, list[int]]]:
    """Every utterance of a shard of clean speech spoilt anew, and some sounds with no speech."""
    speeches = read_shard(shard)
    backgrounds = _backgrounds(rng, recorded, speeches)
    for speech in speeches:
        if units := label(speech):
            high_voice = shard.name.startswith(_HIGH_VOICES)
            samples = another_speaker(rng, speech.samples, high_voice=high_voice)
            yield spoil(rng, samples, backgrounds), units
        if rng.random() < _NO_SPEECH_SHARE / 2:
            yield spoil(rng, noises.cough(rng), backgrounds), []
        if rng.random() < _NO_SPEECH_SHARE / 2:
            yield excerpt(rng, backgrounds, int(rng.integers(RATE // 4, 4 * RATE))), []


def spoilt_sentences(
    rng: Generator, shard: Path, recorded: Sequence[Samples]
) -> Iterator[tuple[Samples, list[int]]]:
    """The utterances of a shard, shuffled and run together into long ones, and then spoilt."""
    speeches = read_shard(shard)
    backgrounds = _backgrounds(rng, recorded, speeches)
    labelled = [(speeches[n].samples, label(speeches[n])) for n in rng.permutation(len(speeches))]
    while labelled:
        parts: list[Samples] = []
        units: list[int] = []
        wanted = rng.uniform(*_SENTENCE_SECONDS) * RATE
        while labelled and sum(map(len, parts)) < wanted:
            samples, said = labelled.pop()
            if said:
                parts.append(samples)
                units += said
        if parts:
            high_voice = shard.name.startswith(_HIGH_VOICES)
            samples = another_speaker(rng, run_together(rng, parts), high_voice=high_voice)
            waits = rng.uniform(0, _WAIT_SECONDS) * RATE * (rng.random(2) < 0.65)
            yield spoil(rng, samples, backgrounds, waits.astype(int)), units


def _backgrounds(
    rng: Generator, recorded: Sequence[Samples], speeches: list[Speech]
) -> list[Samples]:
    talk = [speech.samples for speech in speeches]
    return [noises.background(rng, recorded, talk) for _ in range(16)]


def measure_scale(encoder: Network, clips: Sequence[Samples]) -> Samples:
    """Each feature's centre and spread, by quantiles, as a few frames are wild."""
    rows = np.concatenate([rows for clip in clips for _, rows in encode(encoder, clip)])
    low, centre, high = np.percentile(rows, (5, 50, 95), axis=0)
    return np.array([centre, (high - low) / 3.3], np.float32)


def make_example(encoder: Network, scale: Samples, samples: Samples, units: list[int]) -> Example:
    """Encode one utterance exactly as the recogniser will."""
    rows = np.concatenate([rows for _, rows in encode(encoder, samples)])
    steps = np.clip((rows - scale[0]) / (scale[1] * STEP), -127, 127)
    return Example(np.rint(steps).astype(np.int8), np.array(units, np.int64))


def write_examples(path: Path, examples: Sequence[Example]) -> None:
    """Save features beside `path`, and then the index at `path`, whose presence means done."""
    np.save(path.with_suffix(".npy"), np.concatenate([each.features for each in examples]))
    partial = path.with_suffix(".partial")
    with partial.open("wb") as file:
        np.savez(
            file,
            units=np.concatenate([each.units for each in examples]),
            unit_ends=np.cumsum([len(each.units) for each in examples]),
            frame_ends=np.cumsum([len(each.features) for each in examples]),
        )
    partial.replace(path)


def read_examples(path: Path) -> list[Example]:
    """The examples that `write_examples` saved. Their features stay on disk until used."""
    features = np.asarray(np.load(path.with_suffix(".npy"), mmap_mode="r"))
    with np.load(path) as index:
        units = np.split(index["units"], index["unit_ends"][:-1])
        return list(map(Example, np.split(features, index["frame_ends"][:-1]), units))
