"""Set aside the values that are ordinary words in this turn: "hope", "one", "now"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from dialogue.understanding.clauses import Act
from dialogue.understanding.mentions import Mention
from dialogue.understanding.names.place_words import is_everyday
from dialogue.understanding.phrases import CARRIER, UNEXPLAINED, Phrase, breath, neighbour
from dialogue.understanding.tags.fields import fields
from recogniser import Tag

_ASKS_PLACE = ("from", "to", "spell")
_ASKS_TIME = ("time", "leave", "arrive")
_SHORT_ANSWER = 3
"""Words, as in "no, ten please"."""
_LONG_ANSWER = 9
_CODE = re.compile(r"\w( \w)+")
_EXACT = 0.99
_CLEAR = 0.9
_FAINT = 0.4
"""The confidence below which a name that nothing leads up to was probably other words."""


@dataclass(frozen=True, slots=True)
class Setting:
    """What a reading does not show of its turn."""

    context: str
    length: int
    """The number of words in the turn, understood or not."""
    spoken: bool
    pauses: Sequence[int] = ()


def really_meant(
    found: Sequence[Mention], phrases: Sequence[Phrase], setting: Setting
) -> list[Mention]:
    return list(filter(_Judge(found, phrases, setting).is_meant, found))


@dataclass(frozen=True, slots=True)
class _Judge:
    found: Sequence[Mention]
    phrases: Sequence[Phrase]
    setting: Setting

    def is_meant(self, mention: Mention) -> bool:
        if mention.kind == "place":
            return self._means_place(mention)
        if mention.kind == "time" and _is_mere_number(mention.tag):
            return self._means_hour(mention)
        if mention.kind == "day" and list(fields(mention.tag)) in (["date"], ["holiday"]):
            return not self._counts_something(mention)
        if mention.tag.value == "this":  # "This time tomorrow", but not "this time I'll walk".
            return any(p.kind == "day" for p in self.phrases[mention.index : mention.index + 3])
        return mention.tag.value != "now_alone" or self._means_now(mention)

    def _means_place(self, mention: Mention) -> bool:
        """In speech any name may be other words misheard. Typed, only an everyday word may."""
        said = self.phrases[mention.index].words
        if not self.setting.spoken and _CODE.fullmatch(" ".join(said)):
            return mention.tag.confidence > _EXACT  # A code cannot be misspelt.
        faint = self.setting.spoken and mention.tag.confidence < _FAINT
        if faint and self.setting.context not in _ASKS_PLACE and mention.role in (None, "at"):
            return False
        everyday = is_everyday(" ".join(said))
        unsure = self.setting.spoken and mention.tag.confidence < _CLEAR
        if not (everyday or unsure) or mention.negation or mention.cue_is_next_to_it:
            return True
        if mention.role:
            return (mention.role, said) != ("at", ("march",)) or mention.cue is not None
        rivals, opens = self._rivals(mention), self._opens(mention)
        if not rivals:
            asked = self.setting.context in _ASKS_PLACE
            led = self._follows(mention, ("correction",)) or (
                (opens or mention.corrects) and (len(self.found) > 1 or not everyday)
            )
            return asked or self._is_brief() or led
        if not everyday or mention.corrects or any(rival.negation for rival in rivals):
            return True
        return any(0 < rival.index - mention.index <= 3 for rival in rivals)

    def _means_hour(self, mention: Mention) -> bool:
        following = neighbour(self.phrases, mention.index, 1)
        if following and following.kind in (UNEXPLAINED, "topic"):  # "Two bags."
            return self.setting.context in _ASKS_TIME and following.kind == UNEXPLAINED
        if rivals := [r for r in self._rivals(mention) if r.clause.leg == mention.clause.leg]:
            arrives = mention.cue == "arrive" and mention.cue_is_next_to_it
            if arrives or mention.corrects or any(one.negation for one in (mention, *rivals)):
                return True
            if any(rival.clause.act == mention.clause.act for rival in rivals):
                return False
        after_verb = mention.cue_is_next_to_it and self.phrases[mention.index - 1].kind == "cue"
        arriving_for = mention.cue in ("arrive", "reach") and mention.tag.value == "clock"
        if self.phrases[mention.index].words[-1] == "one" and not arriving_for:
            return (self._opens(mention) or mention.corrects) and self._is_brief()
        asked = self.setting.context in _ASKS_TIME and self.setting.length <= _LONG_ANSWER
        recent = self.phrases[max(mention.index - 3, 0) : mention.index]
        corrected = self.setting.context == "follow_up" and any(
            p.kind == "correction" for p in recent
        )
        led = (
            corrected
            or after_verb
            or arriving_for
            or self._follows(mention, ("day", "part", "correction", "topic"))
            or (following is not None and following.words in (("this",), ("tonight",)))
        )
        counts = mention.tag.value == "clock" and self.setting.context == "open"  # "For two."
        return led or asked or (self._is_brief() and not counts)

    def _counts_something(self, mention: Mention) -> bool:
        """As "the third time" does, and "the Christmas market"."""
        following = neighbour(self.phrases, mention.index, 1)
        is_ordinal = self.phrases[mention.index].words[-1] in ("first", "second", "third")
        if following and is_ordinal and following.kind in (CARRIER, "request"):
            return following.value not in ("at", "in", "please", "and")
        if following and is_ordinal and following.words == ("one",):
            return True
        if following is None or (
            mention.index > 1 and self.phrases[mention.index - 2].value == "on"
        ):
            return False
        return following.kind == UNEXPLAINED or following.value in ("time", "thing", "day", "train")

    def _means_now(self, mention: Mention) -> bool:
        asked = self.setting.context in (*_ASKS_TIME, "day") and self.setting.length <= _LONG_ANSWER
        near = self.phrases[max(mention.index - 3, 0) : mention.index]
        follows = mention.clause.act == Act.INFORM and any(
            p.kind in ("cue", "place", "clause") for p in near
        )
        dated = any(m.kind == "day" and fields(m.tag).get("near") != "today" for m in self.found)
        around = (self.phrases[at] for at in breath(self.phrases, mention.index))
        if self._rivals(mention) or dated or any(p.says("clause", "aside") for p in around):
            return False
        if self.setting.context in _ASKS_PLACE and len(self.found) > 1:
            return self._follows(mention, ("cue",))
        if self.setting.context == "follow_up":
            asks = any(phrase.kind in ("ask", "request") for phrase in self.phrases)
            return not asks and (self._follows(mention, ("cue",)) or self.setting.length <= 3)
        alone = all(self.phrases[at].kind == "time" for at in breath(self.phrases, mention.index))
        follows |= (alone and mention.index > 1) or any(p.words == ("train",) for p in near[-1:])
        return asked or follows or (len(self.found) == 1 and self._is_brief())

    def _follows(self, mention: Mention, kinds: Sequence[str]) -> bool:
        return mention.index > 0 and self.phrases[mention.index - 1].kind in kinds

    def _opens(self, mention: Mention) -> bool:
        return all(phrase.kind == UNEXPLAINED for phrase in self.phrases[: mention.index])

    def _rivals(self, mention: Mention) -> list[Mention]:
        return [m for m in self.found if m.kind == mention.kind and m is not mention]

    def _is_brief(self) -> bool:
        """Whether the turn holds little but its values. A "no, make it" is allowed for."""
        lead_in = 2 if self.setting.context == "confirm" else 0
        values = sum(len(" ".join(self.phrases[m.index].words).split()) for m in self.found)
        return self.setting.length - values < _SHORT_ANSWER + lead_in + len(self.found) - 1


def _is_mere_number(time: Tag) -> bool:
    """The "two" of "make it for two" is, but that of "at two" or "two o'clock" is not."""
    clocks = [child for child in time.children if child.name == "clock"]
    if len(clocks) != 1 or list(fields(clocks[0])) != ["hour"]:
        return False
    bound = fields(time).get("bound")
    return bound == "for" or (time.value == "bare" and not bound)
