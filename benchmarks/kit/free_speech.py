"""Speech with other talk in it, for choosing and measuring the background's settings.

The calls are from two sets that the n-gram has not seen, and that are kept out of reports.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from random import Random

from benchmarks.calls.scripts import Script, load_set
from benchmarks.kit import corpora
from benchmarks.kit.corpora import Clip, GrammarName
from training.speech.recordings import recordings

_TUNING_SETS = ("19", "20")
_CALLS_OF_EACH = 80
_CONTEXTS = {"from": "from", "to": "to", "when": "time"}
_LONGEST_TALK = 20
"""Words."""


def _turns(script: Script) -> Iterator[tuple[str, str]]:
    """Each thing that a caller may say, with its context."""
    yield from ((step.say, "follow_up" if n else "open") for n, step in enumerate(script.steps))
    yield from ((words, _CONTEXTS[asked]) for asked, words in script.steps[0].answers.items())
    yield from ((script.yes, "confirm"), (script.no, "confirm"))


@cache
def callers() -> list[Clip]:
    """Every turn of the tuning calls, in the tuning voices and noises."""
    chance = Random("callers")
    scripts = (script for name in _TUNING_SETS for script in load_set(name)[:_CALLS_OF_EACH])
    clips = []
    for text, context in dict.fromkeys(turn for script in scripts for turn in _turns(script)):
        samples = corpora.say(text, chance.choice(corpora.OTHER_VOICES))
        clips.append(corpora.spoilt(Clip(text, samples, "bundled", context, {}, text), chance))
    return clips


@cache
def other_talk(half: int, grammar: GrammarName = "britain", count: int = 200) -> list[Clip]:
    """Real readers of novels, kept out of training. Half 0 is for tuning, and 1 for reports."""
    lines = [line for line in recordings() if line.source == "held_out"][half::2]
    short = [line for line in lines if len(line.words.split()) <= _LONGEST_TALK]
    contexts = ("open", "to") if grammar in ("britain", "bundled") else (None, None)
    return [
        Clip(line.audio.stem, line.samples(), grammar, contexts[n % 2], {}, line.words)
        for n, line in enumerate(short[:: max(len(short) // count, 1)][:count])
    ]


def recorded_tuning() -> dict[str, list[Clip]]:
    """Real speech that may be tuned on, as confidence should hold for it too."""
    names = corpora.in_noise(corpora.station_names()[::2], "coffee-shop", 12)
    served = set(corpora.stations("bundled"))
    missing = [
        replace(c, grammar="bundled", slots={}) for c in names if c.slots["to"] not in served
    ]
    return {"real names": names, "real missing towns": missing[::2], "real talk": other_talk(0)}
