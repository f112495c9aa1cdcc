"""The speech that the benchmarks hear, and the grammars that they hear it with.

Real recordings come from the data folder. Those on even lines of a manifest may be tuned on; those
on odd lines never are. Synthetic speech for reports is in a voice that training never heard.
"""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from random import Random
from typing import Literal

import numpy as np
import soundfile

from app.evaluation.noise import mix_noise
from app.files.audio import read_audio, resample
from app.files.manifest import Slots, read_manifest
from benchmarks.kit import sentences
from benchmarks.kit.scores import synthesised
from dialogue.understanding.understander import enquiry_grammar
from recogniser import SAMPLE_RATE
from recogniser.word_models import Samples
from rules import Grammar, load_grammar, sample_sentences
from timetable_data import Places, load_timetable
from training.data import data_path

HELD_OUT_VOICE = "piper:en_US-john-medium"
OTHER_VOICES = (
    *("flite:awb", "flite:rms", "flite:slt", "flite:kal16"),
    *("espeak:en-gb+m3", "espeak:en-gb-scotland+f2"),
    *("piper:en_US-ljspeech-medium", "piper:en_US-ljspeech-medium/en-gb"),
)

GrammarName = Literal["coffee", "home", "britain", "bundled"]


@dataclass(frozen=True)
class Clip:
    id: str
    samples: Samples
    grammar: GrammarName
    context: str | None
    slots: Slots
    text: str = ""


@cache
def grammar(name: GrammarName) -> Grammar:
    if name in ("coffee", "home"):
        return load_grammar(
            (data_path(name) if name == "coffee" else Path(__file__).parent) / f"{name}.jsgf"
        )
    places = (
        Places.from_names(stations("britain")) if name == "britain" else load_timetable().places
    )
    return enquiry_grammar({place.name: place.calls for place in places})


@cache
def stations(name: GrammarName) -> list[str]:
    if name == "britain":
        return data_path("stations/names.txt").read_text("utf-8").splitlines()
    return [place.name for place in load_timetable().places if not place.is_group]


def aloud(name: str) -> str:
    """A station's name, written so that a synthesiser reads it properly."""
    name = re.sub(r"[()]", "", name.replace("&", "and").replace("-", " "))
    return re.sub(r"\bSt\b\.?", "Saint", re.sub(r"\bSt$", "Street", name))


@cache
def coffee() -> list[Clip]:
    return _recorded("coffee", "coffee", None)


@cache
def station_names() -> list[Clip]:
    return _recorded("station_names", "britain", "to")


def _recorded(folder: str, name: GrammarName, context: str | None) -> list[Clip]:
    return [
        Clip(str(u.id), read_audio(u.audio), name, context, u.slots or {}, u.words or "")
        for u in read_manifest(data_path(f"{folder}/manifest.jsonl"))
        if u.audio
    ]


@cache
def noise(name: str) -> Samples:
    """`station` is the last 30% of train.flac, which training leaves out."""
    if name == "station":
        return noise("train")[int(0.7 * len(noise("train"))) :]
    return read_audio(data_path(f"noise/{name}.flac"), 3600)


def in_noise(clips: list[Clip], name: str, snr_db: float) -> list[Clip]:
    """Mixed exactly as by `vodis evaluate --noise`."""
    return [
        replace(c, samples=mix_noise(c.samples, noise(name), snr_db, f"0:{c.id}")) for c in clips
    ]


def by_telephone(clips: list[Clip]) -> list[Clip]:
    def mu_law(samples: Samples) -> Samples:
        file = io.BytesIO()
        narrow = resample(samples, SAMPLE_RATE, 8000).clip(-1, 1)
        soundfile.write(file, narrow, 8000, "ULAW", format="WAV")
        return resample(soundfile.read(io.BytesIO(file.getvalue()), dtype="float32")[0], 8000)

    return [replace(clip, samples=mu_law(clip.samples)) for clip in clips]


def say(text: str, voice: str) -> Samples:
    return np.pad(synthesised(text, voice), SAMPLE_RATE // 4)


def enquiries(
    name: GrammarName,
    voices: tuple[str, ...],
    count: int,
    outside: Callable[[int], bool],
    seed: str,
) -> list[Clip]:
    chance, spoken = Random(seed), {place: aloud(place) for place in stations(name)}
    made = [sentences.enquiry(chance, stations(name), spoken, outside(n)) for n in range(count)]
    return [
        Clip(f"{seed}{n}", say(text, voices[n % len(voices)]), name, "open", slots, text)
        for n, (text, slots) in enumerate(made)
    ]


def held_out_enquiries(count: int = 300) -> list[Clip]:
    clips = enquiries("britain", (HELD_OUT_VOICE,), count, lambda n: n % 3 == 0, "report")
    return in_noise(clips, "station", 12)


def small_talk() -> list[Clip]:
    chance = Random("report")
    texts = [sentences.small_talk(chance, half=1) for _ in range(200)]
    return [
        Clip(f"talk{n}", say(text, HELD_OUT_VOICE), "britain", ("open", "to")[n % 2], {}, text)
        for n, text in enumerate(texts)
    ]


def noise_alone(names: tuple[str, ...], count: int) -> list[Clip]:
    chance, clips = Random("noise"), []
    for n in range(count):
        source, length = noise(names[n % len(names)]), chance.randint(1, 3) * SAMPLE_RATE
        start = chance.randrange(max(len(source) - length, 1))
        samples = source[start : start + length]
        clips.append(Clip(f"noise{n}", samples, "britain", chance.choice(["open", "to"]), {}))
    return clips


@cache
def tuning() -> dict[str, list[Clip]]:
    """Synthetic speech in other voices and noises than any report uses, some of it very noisy."""
    chance = Random("tuning")

    def spoken(name: GrammarName, context: str | None, text: str, slots: Slots) -> Clip:
        return Clip(text, say(text, chance.choice(OTHER_VOICES)), name, context, slots, text)

    def names(name: GrammarName, source: GrammarName, count: int) -> Iterator[Clip]:
        for place in chance.choices(stations(source), k=count):
            slots = {"to": place} if place in stations(name) else {}
            yield spoken(name, "to", chance.choice(["", "", "to "]) + aloud(place), slots)

    def talk(name: GrammarName, contexts: list[str | None], count: int) -> Iterator[Clip]:
        for _ in range(count):
            yield spoken(name, chance.choice(contexts), sentences.small_talk(chance, half=0), {})

    def third(number: int) -> bool:
        return number % 3 == 0

    commands = sample_sentences(grammar("home"), 150)
    sets = {
        "names": [*names("britain", "britain", 400), *names("bundled", "bundled", 100)],
        "enquiries": enquiries("britain", OTHER_VOICES, 160, third, "tuning")
        + enquiries("bundled", OTHER_VOICES, 80, third, "tuning small"),
        "answers": [spoken("bundled", *sentences.short_answer(chance), {}) for _ in range(150)],
        "commands": [spoken("home", None, text, {}) for text in commands],
        "missing towns": list(names("bundled", "britain", 150)),
        "small talk": [
            *talk("britain", ["open", "to"], 200),
            *talk("bundled", ["open", "to", "time", "confirm"], 60),
            *talk("home", [None], 80),
        ],
    }
    sets = {name: [spoilt(clip, chance) for clip in clips] for name, clips in sets.items()}
    # These have no text, for the rules would take their numbers as times.
    counts = (spoken("britain", "open", sentences.counting_talk(chance), {}) for _ in range(120))
    sets["counting"] = [replace(spoilt(clip, chance), text="") for clip in counts]
    return sets | {"noise": noise_alone(("city", "coffee-shop"), 120)}


def spoilt(clip: Clip, chance: Random) -> Clip:
    faster = replace(clip, samples=resample(clip.samples, chance.randrange(14_500, 18_500, 500)))
    snr_db = chance.choice([40, 20, 12, 8, 5, 2])
    return in_noise([faster], chance.choice(["city", "coffee-shop"]), snr_db)[0]
