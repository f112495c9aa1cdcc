"""Cut a turn into clauses, and give each phrase the *act* of its clause.

The act, and not the presence of a place or a time, decides what a value may do. In "my sister's
from Leeds" there is a "from" and a station, but no journey.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from dialogue.understanding.phrases import CARRIER, VALUES, Phrase
from dialogue.understanding.tags.fields import fields

PLACES = ("place", "elsewhere")
_THE_CALLER = ("i", "i've", "we", "we've", "was", "missed")
_BRIEF = 4
"""Phrases."""


class Act(StrEnum):
    """The values are those of the `clause` tag in rules/enquiry/clauses.jsgf."""

    INFORM = "want"
    EVENT = "event"
    FLIGHT = "flight"
    FINISH = "finish"
    ASIDE = "aside"
    PAST = "past"


@dataclass(frozen=True, slots=True)
class Clause:
    act: Act = Act.INFORM
    leg: str | None = None
    """`back`, `home` or `onward`, where it may be about a second journey."""
    start: int = 0
    """The index of its first phrase."""
    of_others: bool = False
    """It is an aside or a memory that is not about the caller."""


Row = Sequence[tuple[Phrase, Clause]]
"""The phrases of a turn, each with its clause."""


def in_clauses(phrases: Sequence[Phrase]) -> Row:
    clause, found = Clause(), []
    for index, phrase in enumerate(phrases):
        if phrase.kind == "clause" and _is_no_leg(phrases, index):
            pass
        elif _is_a_second_pair(phrases, index) and clause.leg is None:
            clause = Clause(Act.INFORM, "onward", index)
        elif phrase.says("clause", "back", "home", "onward", "out"):
            leg = None if phrase.value == "out" else phrase.value
            clause = Clause(Act.INFORM, clause.leg if leg and clause.leg else leg, index)
        elif (act := _act_begun(phrases, index, clause)) != clause.act:
            of_others = act in (Act.ASIDE, Act.PAST) and phrase.words[0] not in _THE_CALLER
            clause = Clause(act, clause.leg, index, of_others)
        found.append((phrase, clause))
    return found


def begins_a_pair(phrases: Sequence[Phrase], index: int) -> bool:
    """Whether this is the first place of "York to Leeds" or "York down to Leeds"."""
    rest = [phrase for phrase in phrases[index + 1 : index + 6] if phrase.kind != CARRIER]
    if phrases[index].kind not in PLACES or len(rest) < 2:
        return False
    linked = rest[0].says("role", "to") and len(rest[0].words) == 1
    return linked and rest[1].kind in PLACES and rest[1].value != phrases[index].value


def _is_a_second_pair(phrases: Sequence[Phrase], index: int) -> bool:
    """As in "York to Leeds, and then Leeds to Hull"."""
    if not begins_a_pair(phrases, index):
        return False
    lead = [word for phrase in phrases[max(index - 3, 0) : index] for word in phrase.words]
    return "then" in lead and any(begins_a_pair(phrases, at) for at in range(index))


def _is_no_leg(phrases: Sequence[Phrase], index: int) -> bool:
    """As with "back in my day", and with "to Truro, they'll fetch me from there"."""
    phrase = phrases[index]
    if phrase.value == "onward" and phrase.words[-1] == "on":  # "Go on then", "off and on".
        following = phrases[index + 1 : index + 3]
        if not following:
            return len(phrases) > _BRIEF or phrase.words[0] in ("one", "train")
        return not any(each.kind in (*PLACES, "role") for each in following)
    if phrase.value == "onward":
        placed = [at for at, each in enumerate(phrases) if each.kind in PLACES]
        if not placed:
            return len(phrases) > _BRIEF
        return phrase.words == ("from", "there") and placed[-1] < index
    if phrase.words not in (("back",), ("home",)) or len(phrases) < _BRIEF:
        return False
    beside = phrases[max(index - 2, 0) : index + 3]
    return not any(each.kind in (*VALUES, "part", "role", "request", "pick") for each in beside)


def _act_begun(phrases: Sequence[Phrase], index: int, clause: Clause) -> Act:
    phrase, act = phrases[index], clause.act
    if phrase.kind == "clause":
        keeps = phrase.value == Act.ASIDE and act in (Act.EVENT, Act.FLIGHT, Act.PAST)
        keeps |= phrase.value == Act.FLIGHT and act == Act.FINISH  # "Off the Dublin boat."
        return act if keeps and not phrase.after_pause else Act(phrase.value)
    if phrase.kind in ("ask", "correction") or phrase.says("request", "first", "last", "next"):
        return Act.INFORM
    if act == Act.PAST:
        return Act.INFORM if phrase.after_pause or phrase.value == "but" else act
    if phrase.words == ("starts",) and phrase.after_pause:  # "There's a do on, starts at nine."
        return Act.EVENT
    if phrase.kind == "cue" and phrase.words[0].endswith("s"):  # "The boat gets in at ten."
        return Act.FINISH if act == Act.FLIGHT and phrase.value != "leave" else act
    if phrase.kind == "cue" or phrase.says("role", "here", "avoid"):
        return Act.INFORM
    if phrase.kind == "role" and (phrase.after_pause or _is_own_journey(phrase, act)):
        return Act.INFORM
    if any(begins_a_pair(phrases, at) for at in (index, index + 1) if at < len(phrases)):
        return act if act == Act.FLIGHT and not phrase.after_pause else Act.INFORM
    return _act_of_time(phrases, index, clause) if phrase.kind == "time" else act


def _is_own_journey(role: Phrase, act: Act) -> bool:
    """Nobody has a meeting "from York", though they may have a flight or a sister from there."""
    return act in (Act.EVENT, Act.FINISH) and role.value in ("from", "to", "via")


def _act_of_time(phrases: Sequence[Phrase], index: int, clause: Clause) -> Act:
    """An event has one time. After a pause it has only a plain one: "a meeting, at two"."""
    since = phrases[clause.start + 1 : index + 1]
    if any(phrase.kind == "time" for phrase in since[:-1]):
        return Act.INFORM
    paused = any(phrase.after_pause for phrase in since)
    hedged = "bound" in fields(phrases[index].tag) or phrases[index].value not in ("clock", "bare")
    return Act.INFORM if paused and hedged else clause.act
