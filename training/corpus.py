"""Clean speech, kept in numbered shards so that an interrupted run carries on."""

import json
import random
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from training.accents import draw_accent
from training.texts import Writer, dictionary
from training.voices import RATE, Speech, speak

SHARD_SECONDS = 300

_ACCENTS = (
    *("en-gb", "en-gb-x-rp", "en-gb-scotland", "en-gb-scotland"),
    *("en-gb-x-gbclan", "en-gb-x-gbcwmd", "en-us"),
)
_VARIANTS = (
    *("m1", "m2", "m3", "m4", "m5", "m6", "m7", "f1", "f2", "f3", "f4", "f5", "klatt", "klatt2"),
    *("klatt3", "Andy", "Annie", "linda", "steph", "edward", "max", "paul", "robert", "quincy"),
)
VOICES = {
    "flite": ("flite:awb", "flite:awb", "flite:awb", "flite:rms", "flite:slt", "flite:kal16"),
    "espeak": tuple(f"espeak:{accent}+{variant}" for accent in _ACCENTS for variant in _VARIANTS),
    "ljspeech": ("piper:en_US-ljspeech-medium", "piper:en_US-ljspeech-medium/en-gb-x-rp"),
    "regional": ("piper:en_US-ljspeech-medium",) * 3 + ("piper:en_US-ljspeech-medium/en-gb",),
    "cori": ("piper:en_GB-cori-high",),
}


def synthesise_shard(source: str, number: int, writer: Writer) -> Iterator[Speech]:
    """Five minutes of one source's voices, seeded by the source and the shard's number."""
    rng = random.Random(f"{source} {number}")
    samples = 0
    while samples < SHARD_SECONDS * RATE:
        text, voice = writer.text(rng), rng.choice(VOICES[source])
        shifts = draw_accent(rng, rhotic="/" not in voice) if source == "regional" else ()
        speech = speak(
            text, voice, pace=rng.uniform(0.85, 1.2), pitch=rng.uniform(0.8, 1.3), shifts=shifts
        )
        samples += len(speech.samples)
        yield speech


def recorded_speech(manifest: Path) -> Iterator[Speech]:
    """The clips of a manifest whose words are all in CMUdict."""
    sounds = dictionary() | {"a": ["EY"]}  # in AN4 it is the letter
    for line in manifest.read_text().splitlines():
        clip = json.loads(line)
        words = clip["words"].split()
        if all(word in sounds for word in words):
            samples, _ = soundfile.read(manifest.parent / clip["audio"], dtype="float32")
            yield Speech(samples, " ".join(" ".join(sounds[word]) for word in words), "arpabet")


def write_shard(path: Path, speeches: list[Speech]) -> None:
    """Save a shard whole or not at all."""
    partial = path.with_suffix(".partial")
    with partial.open("wb") as file:
        np.savez(
            file,
            samples=np.concatenate([speech.samples for speech in speeches]).astype(np.float16),
            ends=np.cumsum([len(speech.samples) for speech in speeches]),
            symbols=[speech.symbols for speech in speeches],
            notations=[speech.notation for speech in speeches],
        )
    partial.replace(path)


def read_shard(path: Path) -> list[Speech]:
    """The utterances that `write_shard` saved."""
    with np.load(path) as shard:
        clips = np.split(shard["samples"].astype(np.float32), shard["ends"][:-1])
        rows = zip(clips, shard["symbols"], shard["notations"], strict=True)
        return [Speech(clip, str(symbols), str(notation)) for clip, symbols, notation in rows]
