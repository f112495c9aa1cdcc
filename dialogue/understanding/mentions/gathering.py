"""Gather a turn's phrases into *mentions*: each place, day and time, with what led up to it.

The rules tag phrases one by one. "Leave", "not", "sorry" and "from" are each a tag of their own,
which bears on the value that follows. A mention is that value together with them.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from dialogue.understanding.clauses import Act, Clause, Row, begins_a_pair
from dialogue.understanding.doubt import CONTESTED, share_kept
from dialogue.understanding.mentions.mention import REACH, Mention
from dialogue.understanding.mentions.revising import revised
from dialogue.understanding.phrases import (
    CARRIER,
    JOINTS,
    UNEXPLAINED,
    VALUES,
    Phrase,
    breath,
    neighbour,
)
from dialogue.understanding.tags.fields import fields

_I_AM_IN = re.compile(r"\b(i am|i'm|we are|we're) (an? )?(?!\w+ing\b)\w+ (in|at)$")
"""As in "I am a student in"."""
_LOOKING_UP = frozenset({"look", "check", "times", "timetable"})
_COMPASS = ("north", "south", "east", "west")


@dataclass
class _Gatherer:
    phrases: Sequence[Phrase]
    found: list[Mention] = field(default_factory=list)
    leads: dict[str, int] = field(default_factory=dict)
    """By kind, the index of each small word since the last value."""
    cue: str | None = None
    outer_role: int | None = None
    """The index of the "from" of "from my house in York"."""

    def take(self, index: int, clause: Clause) -> None:
        phrase = self.phrases[index]
        wishes = phrase.says("clause", "want") and phrase.words[-1] in ("like", "must", "want")
        begins = clause.start == index and self.leads.get("cue") != index - 1
        if begins or wishes or phrase.words[0] == "so" or phrase.says("ask", "when"):
            self.cue = None
        if phrase.says("clause", "back", "home") and phrase.words[0] in ("be", "get", "me", "us"):
            self.cue = "arrive" if phrase.words[0] == "be" else "reach"
        if phrase.says("request", "board") and phrase.words[-1] != "departures":
            self.cue, self.leads = "leave", {"cue": index}
        if phrase.kind in VALUES:
            self.found.append(self._mention(index, clause))
            self.leads, self.outer_role = {}, None
        elif phrase.kind == "role_after" and self.found and self.found[-1].kind == "place":
            if self.found[-1].role != "via":
                self.found[-1] = replace(self.found[-1], role=phrase.value)
        elif phrase.words == ("i", "mean") and self._ends_a_correction(index):
            self.found[-1] = replace(self.found[-1], corrects=True, trust=CONTESTED)
        elif phrase.kind == "correction" or phrase.says("request", "no", "wrong"):
            self.leads = {"correction": index}
        elif phrase.says("clause", "onward") and phrase.words[-1] in ("from", "there"):
            self._take_from(index, clause)
        elif phrase.says("clause", "want"):
            self._take_trailing_role(index)
        elif phrase.says("request", "swap"):
            self.cue = None
        elif phrase.kind in ("role", "cue", "not"):
            self._lead(index)
            self._take_trailing_role(index)

    def _lead(self, index: int) -> None:
        phrase = self.phrases[index]
        if phrase.says("role", "at", "any"):
            self.outer_role = self.leads.get("role")
            if index and self.phrases[index - 1].says("topic", "changes", "stops"):
                self.outer_role = index - 1
        self.leads[phrase.kind] = index
        if phrase.kind == "cue" and not (phrase.value == "reach" and self.cue == "arrive"):
            self.cue = phrase.value

    def _ends_a_correction(self, index: int) -> bool:
        """As in "to Newcastle, Newport I mean"."""
        before, after = (neighbour(self.phrases, index, step) for step in (-1, 1))
        if before is None or after or not self.found:
            return False
        return self.found[-1].index == index - 1 and before.after_pause

    def _take_from(self, index: int, clause: Clause) -> None:
        """The "from" of "on from Crewe", and of "I'm staying in Reading, so from there"."""
        last = self.found[-1] if self.found else None
        if self.phrases[index].words[-1] == "from":
            self.leads["from"] = index
        elif last and last.role in ("here", "at") and not clause.leg:
            self.found[-1] = replace(last, role="from")

    def _take_trailing_role(self, index: int) -> None:
        """The "to" of "it's York I'm going to" belongs to the place before it."""
        role, last = self.phrases[index], self.found[-1] if self.found else None
        wanted = role.words in (("want",), ("need",))  # "It's York I want."
        if not (wanted or role.says("role", "from", "to", "bound")) or neighbour(
            self.phrases, index, 1
        ):
            return
        if (
            last
            and last.kind == "place"
            and last.role in (None, "any")
            and self._near(last.index, index)
        ):
            self.found[-1] = replace(last, role="from" if role.value == "from" else "to")
            self.leads, self.cue = {}, None

    def _near(self, lead: int | None, index: int) -> str | None:
        return self.phrases[lead].value if lead is not None and index - lead <= REACH else None

    def _mention(self, index: int, clause: Clause) -> Mention:
        phrases, leads = self.phrases, self.leads
        negated = leads.get("not")
        is_via = self._near(leads.get("role"), index) == "via"
        may_pass = (UNEXPLAINED,) * is_via  # "I don't want sending through Crewe."
        unbroken = negated is not None and not any(
            phrase.after_pause
            or phrase.words in JOINTS
            or phrase.kind not in (CARRIER, "role", "cue", "clause", "topic", *VALUES, *may_pass)
            for phrase in phrases[negated + 1 : index + 1]
        )
        reaches = unbroken and (is_via or self._near(negated, index))
        mention = Mention(
            phrases[index].tag,
            index,
            clause,
            cue=self.cue,
            cue_is_next_to_it="cue" in leads,
            negation=phrases[leads["not"]].value if reaches else None,
            corrects=index - leads.get("correction", -3 * REACH) < 3 * REACH,
            astray=_is_astray(phrases, index),
            wants=sum(phrase.says("clause", "want") for phrase in phrases[:index]),
            trust=share_kept(phrases, index),
        )
        bound = fields(mention.tag).get("bound") if mention.kind == "time" else None
        if bound in ("by", "for") and "station" in phrases[index - 1].words[-1:] and self.cue:
            mention = replace(mention, trust=mention.trust * CONTESTED)  # Either end's station.
        there = index and phrases[index - 1].says(CARRIER, "there", "in")
        if there and (bound in ("by", "before") or (bound == "for" and self.cue != "leave")):
            return replace(mention, cue="arrive", cue_is_next_to_it=True)
        if bound == "for":
            return self._as_time_for(mention)
        return self._as_place(mention) if mention.kind == "place" else mention

    def _as_time_for(self, mention: Mention) -> Mention:
        """One gets "to York for six", but takes "a train for six"."""
        index, previous = mention.index, self.found[-1] if self.found else None
        if not index or self.cue == "leave":
            return mention
        after_destination = (
            previous
            and previous.index >= index - 2
            and (previous.kind == "place" or any(m.role == "to" for m in self.found))
        )
        earlier = {word for phrase in self.phrases[:index] for word in phrase.words}
        if "get" in earlier:
            return replace(mention, cue="arrive", cue_is_next_to_it=True)
        if after_destination and self.cue is None:
            mention = replace(mention, trust=mention.trust * CONTESTED)
            if _LOOKING_UP.isdisjoint(earlier):
                return replace(mention, cue="arrive", cue_is_next_to_it=True)
        return mention

    def _as_place(self, mention: Mention) -> Mention:
        index, previous = mention.index, self.found[-1] if self.found else None
        role = self._near(self.leads.get("role"), index)
        if "cue" in self.leads and not self._near(self.leads["cue"], index):
            mention = replace(mention, cue=None, cue_is_next_to_it=False)
        if role and self._is_spent(self.leads["role"], index):
            role = None
        if self.leads.get("from") == index - 1:
            role = "from"
        if role in ("at", "any"):
            recent = self.phrases[max(index - 5, 0) : index]
            words = " ".join("," * p.after_pause + " ".join(p.words) for p in recent)
            role = self._near(self.outer_role, index - 1) or (
                "here" if _I_AM_IN.search(words) else role
            )
        following = neighbour(self.phrases, index, 1)
        if role is None and following and following.says(CARRIER, "train"):  # "The Dundee train."
            role = "to"
        if role == "here":
            mention = replace(mention, clause=replace(mention.clause, act=Act.INFORM))
        role = {"bound": "to", "changes": "via", "stops": "via"}.get(role or "", role)
        if previous and begins_a_pair(self.phrases, previous.index):
            mention = replace(mention, paired=previous.paired, corrects=previous.corrects)
        elif begins_a_pair(self.phrases, index) and (
            role not in ("to", "via", "avoid") or self.phrases[index].after_pause
        ):
            mention, role = replace(mention, paired=True), "from"
        mention = replace(mention, role=role, lacking=mention.tag.name == "elsewhere")
        if tail := self._tail(index):
            name = f"{' '.join(self.phrases[index].words)} {tail}".title()
            mention = replace(mention, tag=replace(mention.tag, value=name), lacking=True)
        return mention

    def _is_spent(self, role: int, place: int) -> bool:
        """As the "from" of "it's a mile from the station, Chester" is. It had an object."""
        if not any(phrase.after_pause for phrase in self.phrases[role + 1 : place + 1]):
            return False
        following = neighbour(self.phrases, role, 1)
        said_more = following is not None and following.value in ("the", "here", "there", "a")
        return said_more or self.phrases[role].value == "avoid"

    def _tail(self, index: int) -> str | None:
        """Not that of "Gatwick north terminal", nor of "from Perth north to Wick"."""
        tail = neighbour(self.phrases, index, 1)
        if tail is None or tail.kind != "tail" or "airport" in self.phrases[index].value.lower():
            return None
        following = neighbour(self.phrases, index + 1, 1)
        heading = tail.value in _COMPASS and following is not None and following.says("role", "to")
        return None if heading else tail.value


def mentions_of(row: Row) -> list[Mention]:
    """The values in spoken order."""
    phrases = [phrase for phrase, _ in row]
    gatherer = _Gatherer(phrases)
    for index, (_, clause) in enumerate(row):
        gatherer.take(index, clause)
    return revised(gatherer.found, phrases)


def _is_astray(phrases: Sequence[Phrase], index: int) -> bool:
    span = breath(phrases, index)
    around = phrases[span.start : span.stop]
    travels = any(p.kind in ("cue", "ask") or p.says("clause", "want", "onward") for p in around)
    paired = any(begins_a_pair(phrases, at) for at in span)
    return any(phrase.kind == UNEXPLAINED for phrase in around) and not (travels or paired)
