"""Gather a reading's tags into *mentions*: each place, day and time, with what led up to it.

The rules tag phrases one by one. "Leave", "not", "sorry" and "from" are each a tag of their own,
which bears on the value that follows. A mention is that value together with them.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from recogniser import Reading, Tag

VALUES = ("place", "day", "time")
_LEADS = ("role", "cue", "not")
"""Tags on words too short to be sure of alone. They stand or fall with the value that follows."""
_ASKS_PLACE = ("from", "to", "spell")
_ASKS_TIME = ("time", "leave", "arrive")


@dataclass(frozen=True, slots=True)
class Mention:
    tag: Tag
    role: str | None = None
    """Of a place: the function word before it."""
    cue: str | None = None
    """The turn's latest verb so far: `leave`, `arrive` or `reach`."""
    cue_is_next_to_it: bool = False
    """No other value has come since that verb."""
    negated: bool = False
    corrects: bool = False
    """It follows "sorry", "I mean" or a "no"."""

    @property
    def kind(self) -> str:
        return self.tag.name

    @property
    def is_introduced(self) -> bool:
        said = self.role not in (None, "at", "for")
        return said or self.cue_is_next_to_it or self.negated or self.corrects


def mentions(reading: Reading, context: str) -> list[Mention]:
    """The values in spoken order, without those that only look like one."""
    leads = [tag for tag in reading.rejected if tag.name in _LEADS]
    found = list(_gather(sorted([*reading.tags, *leads], key=lambda tag: tag.start)))
    words = reading.words.split()
    return [
        mention
        for mention in found
        if mention.is_introduced or _stands_unaided(mention, found, words, context)
    ]


def _gather(tags: Sequence[Tag]) -> Iterator[Mention]:
    cue = None
    lead: dict[str, str] = {}
    for tag in tags:
        if tag.name in VALUES:
            role = lead.get("role") or lead.get("missing") if tag.name == "place" else None
            yield Mention(tag, role, cue, "cue" in lead, "not" in lead, "correction" in lead)
            lead = {}
        elif (tag.name, tag.value) == ("request", "no"):
            lead = {"correction": "yes"}
        else:
            lead[tag.name] = tag.value
            if tag.name == "cue" and (tag.value, cue) != ("reach", "arrive"):
                cue = tag.value
                lead.pop("missing", None)


def _stands_unaided(
    mention: Mention, found: Sequence[Mention], words: Sequence[str], context: str
) -> bool:
    """Whether a value with no word to introduce it was meant as one."""
    others = [other for other in found if other is not mention]
    if mention.kind == "place" and _is_everyday_word(mention.tag.value, words):
        places = [other for other in others if other.kind == "place"]
        if context in _ASKS_PLACE and not places:
            return True
        following = found[found.index(mention) + 1 :]
        if following and following[0].role == "to" and len(places) == 1:
            return _followed_by_to(mention.tag.value, words)
        return words[0] in _words_of(mention.tag.value) and (len(words) <= 2 or bool(others))
    if mention.kind == "time" and _is_mere_number(mention.tag):
        asked = context in _ASKS_TIME and not any(other.kind == "time" for other in others)
        return asked or len(words) <= (2 if mention.tag.value != "now_alone" else 1) + len(others)
    if mention.tag.value == "now_alone":
        return context in (*_ASKS_TIME, "day") or found[0] is not mention or len(words) <= 2
    return True


def _is_mere_number(time: Tag) -> bool:
    """The "two" of "make it for two" is, but that of "at two" or "two o'clock" is not."""
    clocks = [child for child in time.children if child.name == "clock"]
    if len(clocks) != 1 or [part.name for part in clocks[0].children] != ["hour"]:
        return False
    bounds = [child.value for child in time.children if child.name == "bound"]
    return bounds == ["for"] or (time.value == "bare" and not bounds)


def _is_everyday_word(place: str, words: Sequence[str]) -> bool:
    said = _words_of(place).intersection(words)
    return bool(said) and said <= _everyday_words()


def _followed_by_to(place: str, words: Sequence[str]) -> bool:
    """As in "Reading to York", but not "hope to go to York"."""
    name = _words_of(place)
    last_to = len(words) - 1 - words[::-1].index("to") if "to" in words else 0
    return not name.isdisjoint(words[max(last_to - 2, 0) : last_to])


def _words_of(place: str) -> set[str]:
    return set(re.findall(r"\w+", place.lower()))


@cache
def _everyday_words() -> frozenset[str]:
    text = files("rules").joinpath("enquiry/everyday_words.txt").read_text(encoding="utf-8")
    lines = (line for line in text.splitlines() if not line.startswith("#"))
    return frozenset(word for line in lines for word in line.split())
