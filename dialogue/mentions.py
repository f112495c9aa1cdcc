"""Gather a reading's tags into *mentions*: each place, day and time, with what led up to it.

The rules tag phrases one by one. "Leave", "not", "sorry" and "from" are each a tag of their own,
which bears on the value that follows. A mention is that value together with them.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

from dialogue.tags import fields
from recogniser import Reading, Tag

VALUES = ("place", "day", "time")
_LEADS = ("role", "cue", "not")
"""Tags on words too short to be sure of alone. They stand or fall with the value that follows."""
_ASKS_PLACE = ("from", "to", "spell")
_ASKS_TIME = ("time", "leave", "arrive")
_SHORT_ANSWER = 3
"""Words, as in "no, ten please"."""


@dataclass(frozen=True, slots=True)
class Mention:
    tag: Tag
    role: str | None = None
    """Of a place: what the function word before it says."""
    cue: str | None = None
    """The turn's latest verb so far: `leave`, `arrive` or `reach`."""
    cue_is_next_to_it: bool = False
    """No other value has come since that verb."""
    negation: str | None = None
    """`value` after "not", and `verb` after "I don't want to"."""
    corrects: bool = False
    """It follows "sorry", "I mean" or a "no"."""

    @property
    def kind(self) -> str:
        return self.tag.name

    @property
    def is_limit(self) -> bool:
        """Whether it is a time such as "before nine", which a negation turns round."""
        return fields(self.tag).get("bound") in ("before", "after", "until")


def mentions(reading: Reading, context: str, length: int) -> list[Mention]:
    """The values in spoken order, without those that only look like one.

    `length` is the number of words in the turn, understood or not.
    """
    leads = [tag for tag in reading.rejected if tag.name in _LEADS]
    found = _gather(sorted([*reading.tags, *leads], key=lambda tag: tag.start))
    turn = _Turn(found, reading.words.split(), length, context)
    return _with_negation_on_limits([mention for mention in found if turn.means(mention)])


def _gather(tags: Sequence[Tag]) -> list[Mention]:
    found: list[Mention] = []
    cue = None
    lead: dict[str, str] = {}
    for tag in tags:
        if tag.name in VALUES:
            role = (lead.get("role") or lead.get("missing")) if tag.name == "place" else None
            found.append(Mention(tag, role, cue, "cue" in lead, lead.get("not"), "fix" in lead))
            lead = {}
        elif tag.name == "role_after" and found and found[-1].kind == "place":
            found[-1] = replace(found[-1], role=tag.value)
        elif tag.name == "correction" or (tag.name == "request" and tag.value in ("no", "wrong")):
            lead = {"fix": "yes"}
        else:
            lead[tag.name] = tag.value
            if tag.name == "cue" and (tag.value, cue) != ("reach", "arrive"):
                cue = tag.value
                lead.pop("missing", None)
    return found


def _with_negation_on_limits(found: list[Mention]) -> list[Mention]:
    """In "I don't want to leave York before nine", it is not York that is refused."""
    for index, mention in enumerate(found):
        if mention.negation != "verb" or mention.kind == "time":
            continue
        for later, other in enumerate(found[index + 1 :], index + 1):
            if other.cue_is_next_to_it or other.corrects:
                break
            if other.is_limit:
                found[index] = replace(mention, negation=None)
                found[later] = replace(other, negation="verb")
                break
    return found


@dataclass(frozen=True, slots=True)
class _Turn:
    """Judges the values that could be ordinary words: "hope", "one", "now"."""

    found: Sequence[Mention]
    words: Sequence[str]
    length: int
    context: str

    def means(self, mention: Mention) -> bool:
        if mention.kind == "place" and _is_everyday_word(mention.tag.value, self.words):
            return self._means_place(mention)
        if mention.kind == "time" and _is_mere_number(mention.tag):
            return self._means_hour(mention)
        if mention.tag.value == "now_alone":
            asked = self.context in (*_ASKS_TIME, "day") and self.length <= 2 * _SHORT_ANSWER
            follows = mention.cue_is_next_to_it or mention is not self.found[0]
            return not self._rivals(mention) and (asked or follows or self._is_brief())
        return True

    def _means_place(self, mention: Mention) -> bool:
        if mention.role not in (None, "at", "for") or mention.negation:
            return True
        rivals, name = self._rivals(mention), _words_of(mention.tag.value)
        if mention.role and (mention.cue or "march" not in name):
            return True
        if mention.corrects and (rivals or self._is_brief()):
            return True
        if not rivals and self.context in _ASKS_PLACE:
            return True
        if rivals and rivals[0].role == "to" and rivals[0].tag.start > mention.tag.start:
            return self._comes_before_last_to(name)
        first = self.words[0] in name or (self._is_brief() and self.words[-1] in name)
        return (
            mention.cue_is_next_to_it
            or any(r.negation for r in rivals)
            or (first and self.length <= 2 + _SHORT_ANSWER * (len(self.found) - 1))
        )

    def _comes_before_last_to(self, name: set[str]) -> bool:
        """As in "Reading to York", but not "hope to go to York"."""
        places = [index for index, word in enumerate(self.words) if word == "to"]
        return bool(places) and not name.isdisjoint(self.words[: places[-1]][-2:])

    def _means_hour(self, mention: Mention) -> bool:
        rivals = self._rivals(mention)
        if rivals:
            return mention.corrects or any(one.negation for one in (mention, *rivals))
        arriving_for = mention.cue in ("arrive", "reach") and mention.tag.value == "clock"
        is_one = fields(mention.tag.children[-1]).get("hour") == "one"
        asked = self.context in _ASKS_TIME and not is_one and self.length <= 3 * _SHORT_ANSWER
        return arriving_for or asked or self._is_brief(most=_SHORT_ANSWER - is_one)

    def _rivals(self, mention: Mention) -> list[Mention]:
        return [m for m in self.found if m.kind == mention.kind and m is not mention]

    def _is_brief(self, most: int = _SHORT_ANSWER) -> bool:
        """Whether the turn holds little but its values."""
        if self.context == "confirm":
            most += 2
        return self.length <= most + 2 * (len(self.found) - 1)


def _is_mere_number(time: Tag) -> bool:
    """The "two" of "make it for two" is, but that of "at two" or "two o'clock" is not."""
    clocks = [child for child in time.children if child.name == "clock"]
    if len(clocks) != 1 or list(fields(clocks[0])) != ["hour"]:
        return False
    bound = fields(time).get("bound")
    return bound == "for" or (time.value == "bare" and not bound)


def _is_everyday_word(place: str, words: Sequence[str]) -> bool:
    said = _words_of(place).intersection(words)
    return bool(said) and said <= _everyday_words()


def _words_of(place: str) -> set[str]:
    return set(re.findall(r"\w+", place.lower())) - {"the", "and", "on", "in", "for", "of"}


@cache
def _everyday_words() -> frozenset[str]:
    text = files("rules").joinpath("enquiry/everyday_words.txt").read_text(encoding="utf-8")
    lines = (line for line in text.splitlines() if not line.startswith("#"))
    return frozenset(word for line in lines for word in line.split())
