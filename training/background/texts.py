"""What callers say, as lists of spoken words in which every place is `<place>`.

The lines in `callers/` are model-written. They hold `<time>` and `<day>`, which are filled in here.
"""

import json
import re
from collections.abc import Mapping
from itertools import chain
from pathlib import Path
from random import Random

from dialogue.understanding.names.place_names import place_entries
from recogniser.numbers import cardinal, ordinal
from recogniser.typed.tokens import MONTHS, WEEKDAYS
from rules import Grammar, sample_sentences
from timetable_data import load_timetable
from training.background.symbols import PLACE
from training.data import data_path

Sentence = list[str]

TAUGHT_SETS = (*range(1, 14), 16, 17, 18, *range(21, 28))
"""A figure for speech must come from other sets than these."""

_CALLERS = Path(__file__).parent / "callers"
_SETS = Path(__file__).parents[2] / "benchmarks/calls/sets"
_WORD = re.compile(r"<\w+>|[ap]_m|[a-z]+(?:'[a-z]+)?")
_SHORT_NAMES = ("london", "birmingham", "kings cross", "liverpool street", "stansted", "norway")


def caller_lines(chance: Random) -> list[Sentence]:
    files = sorted(_CALLERS.glob("*.txt"))
    lines = (line for file in files for line in file.read_text("utf-8").lower().splitlines())
    return [words for line in lines if (words := _spoken(line, chance))]


def call_turns(chance: Random) -> list[Sentence]:
    """What is said in the sets of whole calls that have been used for tuning."""
    stations = place_entries({place.name: 1.0 for place in load_timetable().places})
    names = sorted({entry.spoken.replace("saint", "st") for entry in stations}, key=len)
    place = re.compile(rf"\b(?=[A-Z])(?i:{'|'.join(reversed(names))})\b")
    lines = []
    for number in TAUGHT_SETS:
        for call in map(json.loads, (_SETS / f"{number}.jsonl").read_text("utf-8").splitlines()):
            turns = [call["yes"], call["no"], *(step["say"] for step in call["steps"])]
            turns += [text for step in call["steps"] for text in step.get("answers", {}).values()]
            lines += [(number, place.sub(PLACE, turn.replace("-", " ")).lower()) for turn in turns]
    return [words for _, line in dict.fromkeys(lines) if (words := _spoken(line, chance))]


def typed_enquiries(chance: Random) -> list[Sentence]:
    """MultiWOZ's training turns about trains, and SLURP's sentences about them."""
    names = data_path("enquiries/multiwoz_places.txt").read_text("utf-8").lower().splitlines()
    place = re.compile(rf"\b(?:{'|'.join([*names, *_SHORT_NAMES])})\b")
    lines = []
    for name in ("multiwoz_train", "slurp"):
        for line in data_path(f"enquiries/{name}.jsonl").read_text("utf-8").splitlines():
            text = place.sub(PLACE, json.loads(line)["text"].lower())
            text = re.sub(r"\b\d\d?:\d\d(?: ?[ap]m\b)?", "<time>", text)
            lines.append(re.sub(r"\b(\w+) (s|ll|ve|d|re)\b", r"\1'\2", text))
    return [words for line in dict.fromkeys(lines) if (words := _spoken(line, chance))]


def rule_phrases(grammar: Grammar, chance: Random) -> list[Sentence]:
    """Turns drawn from the rules, so that each of their phrases has some chance as a whole."""
    turns = (sample_sentences(grammar, 3000, name, seed=0) for name in ("open", "follow_up"))
    return [words for line in chain(*turns) if (words := _spoken(line, chance))]


def _spoken(line: str, chance: Random) -> Sentence:
    line = re.sub("<time>", lambda _: _time(chance), line.replace("\u2019", "'"))
    line = re.sub(r"(\b(?:on|next|this|coming|a|the|last) )?<day>", lambda m: _day(m, chance), line)
    line = re.sub(r"\b\d{1,3}\b", lambda number: cardinal(int(number[0])), line)
    line = re.sub(r"\b([ap])[. ]m\b|\b(p)m\b", r"\1\2_m", line)
    return [word.replace("_", " ") for word in _WORD.findall(line)]


def _time(chance: Random) -> str:
    hour, late = cardinal(chance.randint(1, 12)), cardinal(chance.randint(13, 23))
    minutes = _one_of(
        chance,
        {"thirty": 8, "fifteen": 3, "forty five": 3, "oh five": 0.5}
        | {cardinal(chance.randrange(10, 60, 5)): 4, cardinal(chance.randrange(11, 60)): 1},
    )
    offset = _one_of(chance, {"five": 1, "ten": 3, "twenty": 3, "twenty five": 1})
    quarter = _one_of(chance, {"quarter": 3, "a quarter": 1})
    of_twelve = {
        hour: 30,
        f"{hour} o'clock": 14,
        f"{hour} {minutes}": 16,
        f"half {hour}": 8,
        f"half past {hour}": 8,
        f"{quarter} {chance.choice(['past', 'to'])} {hour}": 6,
        f"{offset} {chance.choice(['past', 'to'])} {hour}": 4,
    }
    half = {"": 60, "a m": 7, "p m": 7, "ish": 2, "tonight": 2, "at night": 1}
    half |= {"in the morning": 9, "in the afternoon": 4, "in the evening": 4}
    half |= {"this morning": 1, "this afternoon": 2, "this evening": 2}
    return _one_of(
        chance,
        {f"{_one_of(chance, of_twelve)} {_one_of(chance, half)}": 86, f"{late} {minutes}": 6}
        | {f"{late} hundred": 2, f"oh {cardinal(chance.randint(5, 9))} {minutes}": 1}
        | {"noon": 2, "midday": 3, "midnight": 0.5},
    )


def _day(match: re.Match[str], chance: Random) -> str:
    lead, weekday = match[1] or "", chance.choice(WEEKDAYS)
    date, month = ordinal(chance.randint(1, 31)), chance.choice(MONTHS)
    days: dict[str, float] = {weekday: 20}
    if lead in ("", "on "):
        days |= {f"{weekday} the {date}": 2, f"the {date}": 2, f"the {date} of {month}": 4}
        days |= {f"{month} the {date}": 1, f"{weekday} the {date} of {month}": 1}
    if not lead:
        days |= {"tomorrow": 14, "today": 6, f"next {weekday}": 3, f"this {weekday}": 2}
        days |= {"the day after tomorrow": 1, f"a week on {weekday}": 1}
    part = {"": 12, "morning": 3, "afternoon": 1, "evening": 1}
    day = _one_of(chance, days)
    return f"{lead}{day} {_one_of(chance, part) if day.endswith((weekday, 'tomorrow')) else ''}"


def _one_of(chance: Random, weights: Mapping[str, float]) -> str:
    return chance.choices(list(weights), list(weights.values()))[0]
