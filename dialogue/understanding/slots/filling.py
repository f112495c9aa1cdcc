"""Fill the slots of one journey from its mentions.

Values are taken in spoken order. One that comes with a function word goes where that says. A bare
one takes the slot of the value that it corrects, or else whichever the context and the rest of the
turn leave open, and its slot is then marked as *guessed*. Only clauses that inform do this. The
others fill what is still empty afterwards: first events, and then asides.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from dialogue.understanding.clauses import Act
from dialogue.understanding.meaning import Day, Refusal, Time
from dialogue.understanding.mentions import Mention
from dialogue.understanding.slots.checks import doubt_ends, doubt_times, settle_times
from dialogue.understanding.slots.filled import ENDS, TIMES, Filled, Value
from dialogue.understanding.slots.roles import as_limit, place_slot, slot_in_passing, time_slot
from dialogue.understanding.tags.days import joined, read_day
from dialogue.understanding.tags.times import bound_word, read_time

_Kind = TypeVar("_Kind", str, Day, Time)


@dataclass
class Slots:
    """The slots of a turn as its mentions fill them."""

    context: str
    spoken: bool
    filled: dict[str, Filled] = field(default_factory=dict)
    refusals: list[Refusal] = field(default_factory=list)
    other_days: list[Day] = field(default_factory=list)
    _bare_places: list[Filled] = field(default_factory=list)
    _latest: dict[str, str | None] = field(default_factory=dict)
    """For each kind of value, the slot that the last one was given to or refused for."""
    _after_refusal: bool = False
    _corrected: list[Value] = field(default_factory=list)

    def fill(self, mentions: Sequence[Mention]) -> None:
        for mention in filter(_informs, mentions):
            self._take(mention)
        lesser = [m for m in mentions if not _informs(m) and not m.negation]
        asides = [m for m in lesser if m.clause.act in (Act.ASIDE, Act.PAST)]
        for mention in sorted(lesser, key=lambda mention: (mention.lacking, -mention.index)):
            if mention not in asides:
                self._take_if_open(mention)
        self._place_bare_names()
        settle_times(self.filled)
        for mention in sorted(asides, key=lambda mention: mention.clause.act == Act.PAST):
            if not mention.lacking and (mention.clause.act != Act.PAST or _was_the_goal(mention)):
                self._take_if_open(mention)
        self._place_bare_names()
        if self.context == "open":
            self._guess_other_end(mentions)
        doubt_times(self.filled, mentions)
        doubt_ends(self.filled, self._spare_places(mentions))

    def _guess_other_end(self, mentions: Sequence[Mention]) -> None:
        """With one end known, the only other station in the turn is worth asking about."""
        open_ends = [end for end in ENDS if end not in self.filled]
        spare = {
            place.tag.value: place
            for place in self._spare_places(mentions)
            if not (place.lacking or place.clause.of_others)
            if place.role != "here" or "from" in open_ends
        }
        if len(open_ends) == len(spare) == 1:
            guess, _ = self._read(*spare.values())
            self.filled[open_ends[0]] = replace(guess.contested(), guessed=False)

    def _spare_places(self, mentions: Sequence[Mention]) -> list[Mention]:
        used = [filled.value for filled in self.filled.values()]
        used += [*(refusal.value for refusal in self.refusals), *self._corrected]
        return [m for m in mentions if m.kind == "place" and m.tag.value not in used]

    def value(self, slot: str, kind: type[_Kind]) -> _Kind | None:
        held = self.filled.get(slot)
        known = held is not None and not held.mention.lacking
        return held.value if held and known and isinstance(held.value, kind) else None

    def _take(self, mention: Mention) -> None:
        new, slot = self._read(mention)
        if mention.role == "avoid" or (mention.negation and not mention.is_limit):
            if (
                slot == "to"
                and mention.negation == "verb"
                and self.value("to", str) not in (None, new.value)
            ):
                slot = "via"  # "To Reading, on one that doesn't go into London."
            if not mention.lacking and not (mention.kind == "place" and mention.trust < 1):
                self._refuse(Refusal(new.value, None if new.guessed else slot), mention.kind)
            return
        corrects = mention.corrects or self._after_refusal
        if not corrects and self._adds_nothing(new):
            return
        if corrects:
            slot = self._withdraw(mention.kind, new.value, None if new.guessed else slot) or slot
        if new.guessed and isinstance(new.value, Time) and (vague := self._vague_arrival()):
            slot, new = "arrive", replace(new, value=replace(new.value, bound=vague.bound))
            del self.filled[slot]
        elif slot == "to" and not corrects and self._arrives_first(new):
            self.filled["from"] = self.filled.pop("to").contested()
        if slot is None:
            self._bare_places.append(new)
        elif slot not in self.filled:
            self.filled[slot] = replace(new, guessed=new.guessed and not self._follows_on(slot))
        else:
            self.filled[slot] = self._settle(self.filled[slot], new, corrects)
        self._latest[mention.kind], self._after_refusal = slot, False

    def _adds_nothing(self, new: Filled) -> bool:
        """As with "Monday, no, Tuesday, I work on Monday", and "by twelve, dinner time like"."""
        if isinstance(new.value, Time) and new.value.vague and not new.mention.cue_is_next_to_it:
            return bool(self.filled.keys() & TIMES)
        if not isinstance(new.value, Day):
            return False
        return new.value in self._corrected or (
            new.value.said == "yesterday" and new.mention.astray
        )

    def _vague_arrival(self) -> Time | None:
        """That of "by lunchtime, well, one o'clock", which the hour makes exact."""
        said = self.value("arrive", Time)
        return said if said and said.vague else None

    def _arrives_first(self, new: Filled) -> bool:
        """As in "I arrive at Gatwick and must go to Brighton"."""
        old = self.filled.get("to")
        if old is None or "from" in self.filled or old.value == new.value:
            return False
        return old.mention.cue == "arrive" and not new.mention.cue_is_next_to_it

    def _follows_on(self, slot: str) -> bool:
        """Whether the value is the one to go with "not from York"."""
        return self._after_refusal and slot in self._latest.values()

    def _take_if_open(self, mention: Mention) -> None:
        new, slot = self._read(mention)
        if mention.kind == "place":
            slot = slot if self.context in ENDS else slot_in_passing(mention, slot)
            if slot == "via" or any(held.value == new.value for held in self.filled.values()):
                return
            if slot == "to" and (held := self.filled.get("to")) and held.mention.clause.leg:
                slot = "from"  # "A gig in Leeds, and the last train back to York."
            if slot == "to" and slot in self.filled and mention.clause.act == Act.FLIGHT:
                slot, new = "from", new.contested()  # "I come by Eurostar at St Pancras."
            doubtful = mention.clause.act == Act.ASIDE and slot == "from"  # "My sister from Leeds."
            doubtful |= mention.clause.act == Act.PAST
            new = new.contested() if doubtful else replace(new, guessed=False)
        elif isinstance(new.value, Time):
            if self.filled.keys() & TIMES or mention.clause.act == Act.FLIGHT:
                return
            new, slot = as_limit(new, new.value, slot)
            new = new.contested() if mention.clause.act == Act.ASIDE and new.guessed else new
        if slot is None:
            self._bare_places += [new] * (not mention.lacking or self.context != "open")
        elif slot not in self.filled:
            self.filled[slot] = new
        elif isinstance(new.value, Day) and self.filled[slot].mention.clause.act != Act.INFORM:
            self.filled[slot] = self._settle(new, self.filled[slot], corrects=False)
        elif isinstance(new.value, Day) and isinstance(day := self.filled[slot].value, Day):
            both = joined(day, new.value) if new.value.vague else None
            self.filled[slot] = replace(self.filled[slot], value=both or day)

    def _settle(self, old: Filled, new: Filled, corrects: bool) -> Filled:
        """Of two values for one slot, the later stands unless it is less plain or less sure."""
        if isinstance(old.value, Day) and isinstance(new.value, Day):
            if both := joined(old.value, new.value):
                return replace(new, value=both)
            evenly = old.mention.astray == new.mention.astray
            if (evenly and not corrects) or new.value.vague:
                return self._settle_days(old, new, old.value, new.value)
        if corrects:
            self._corrected.append(old.value)
            return replace(new, guessed=new.guessed and old.guessed)
        if _plainness(new) != _plainness(old):
            return max(old, new, key=_plainness)
        winner = new if new.confidence >= 0.9 * old.confidence else old
        return winner if old.value == new.value else winner.contested()

    def _settle_days(self, old: Filled, new: Filled, earlier: Day, later: Day) -> Filled:
        if later.vague or later.said == "yesterday":
            return old
        if earlier.vague or earlier.said == "yesterday":
            return new
        winner, loser = (old, later) if later.said == "today" else (new, earlier)
        self.other_days.append(loser)
        return winner

    def _place_bare_names(self) -> None:
        """Two bare names are a journey. One takes the end that is open, or that was asked for."""
        taken = [filled.value for filled in self.filled.values()]
        names = list({n.value: n for n in self._bare_places if n.value not in taken}.values())
        self._bare_places = []
        order = ENDS if self.context == "from" or len(names) > 1 else ENDS[::-1]
        if len(names) > 1 and names[0].in_passing:
            order, names = ENDS[::-1], [names[0].contested()]
        for slot, name in zip([s for s in order if s not in self.filled], names, strict=False):
            unasked = name.in_passing and slot == "from" != self.context
            self.filled[slot] = name.contested() if unasked else name

    def _read(self, mention: Mention) -> tuple[Filled, str | None]:
        """A typed name may be misspelt, but a typed day or time cannot have been misheard."""
        exact = mention.kind != "place" and not self.spoken
        confidence = mention.trust * (1.0 if exact else mention.tag.confidence)
        if mention.kind == "day":
            return Filled(read_day(mention.tag), confidence, mention), "day"
        if mention.kind == "place":
            slot = place_slot(self.filled, mention)
            new = Filled(mention.tag.value, confidence, mention, guessed=slot is None)
            unclear = new.guessed and mention.role == "at" and self.context == "follow_up"
            return new.contested() if unclear else new, slot
        said = read_time(mention.tag)
        if mention.negation and mention.is_limit and bound_word(mention.tag) != "until":
            said = replace(said, bound="after" if said.bound == "before" else "before")
        slot, sure = time_slot(self.filled, mention, self.context)
        if slot == "arrive" and said.until is not None:
            said = replace(said, clock=said.until, until=said.clock, bound="before")
        elif slot == "arrive" and bound_word(mention.tag) == "for":
            said = replace(said, bound="before")
        return Filled(said, confidence, mention, guessed=not sure), slot

    def _refuse(self, refusal: Refusal, kind: str) -> None:
        """In "to York, no, not York, Leeds" the refusal also empties the slot, for Leeds."""
        self.refusals.append(refusal)
        self._bare_places = [name for name in self._bare_places if name.value != refusal.value]
        slot = refusal.slot
        for name, filled in list(self.filled.items()):
            if filled.value == refusal.value and refusal.slot in (None, name):
                slot = name
                del self.filled[name]
        self._latest[kind] = slot
        self._after_refusal = slot not in self.filled and slot != "via"

    def _withdraw(self, kind: str, value: Value, slot: str | None) -> str | None:
        """Take back what a correction replaces, and give the slot that the new value goes to."""
        if kind not in self._latest:
            return slot
        previous = self._latest[kind]
        if previous is None:
            if self._bare_places and not self._after_refusal and slot is None:
                self._corrected.append(self._bare_places.pop().value)
        elif slot and previous in self.filled and self.filled[previous].value == value:
            del self.filled[previous]
        return slot or previous


def _informs(mention: Mention) -> bool:
    """Where the caller is, and a place that we lack, give way to anything plainer."""
    weak = mention.role == "here" or mention.lacking
    return mention.clause.act == Act.INFORM and (not weak or mention.corrects or mention.paired)


def _was_the_goal(mention: Mention) -> bool:
    """Of what is past, only this may still hold: "I've missed my train to York"."""
    return mention.kind == "place" and mention.role == "to"


def _plainness(filled: Filled) -> tuple[bool, ...]:
    said = filled.value
    exact = not (isinstance(said, Time) and said.vague) and filled.mention.tag.value != "now_alone"
    return filled.mention.paired, not filled.mention.astray, exact, not filled.guessed
