"""The many ways in which a simulated caller puts the same goal. The wordings are model-written."""

from __future__ import annotations

import random
import re
from dataclasses import dataclass

from benchmarks.caller_goals import Goal
from recogniser.numbers import cardinal, ordinal
from timetable_data import Place

_OPENINGS = (
    *("", "", "I want to go", "I'd like to travel", "I need a train", "is there a train"),
    *("hello, can you find me a train", "could you tell me the trains", "um, I need to get"),
    *("hi there, I'm trying to get", "what trains are there", "my sister needs to travel"),
)
_ENDINGS = ("", "", "", "please", "if possible", "thanks")
_FIRST_TURNS = (
    *[("from", "to", "date", "time")] * 3,
    *(("to", "from", "time", "date"), ("date", "from", "to", "time"), ("from", "to", "date")),
    *(("from", "to"), ("from", "to"), ("to", "date", "time"), ("to",), ("to",), ("from",)),
)
_VERBS = {
    "leave": ("leaving", "departing", "I want to leave", "setting off"),
    "arrive": ("arriving", "I need to be there", "getting in", "to arrive"),
}
_BOUNDS = {
    None: ("at",),
    "about": ("at about", "around", "at around", "at roughly"),
    "after": ("after", "any time after", "no earlier than"),
    "before": ("before", "by", "no later than"),
}
_YES = ("yes", "yes", "yes please", "that's right", "yeah", "correct")
_NO = ("no", "no", "no, that's wrong", "nope")


@dataclass
class Wordings:
    """Puts the parts of a goal into words, typed or as they would be spoken."""

    goal: Goal
    chance: random.Random
    typed: bool

    def opening(self) -> str:
        """A first turn, with anything from one slot to all of them."""
        parts = [self.phrase(slot) for slot in self.chance.choice(_FIRST_TURNS)]
        return _joined(self.chance.choice(_OPENINGS), *parts, self.chance.choice(_ENDINGS))

    def answer(self, asks: str, *, day_known: bool) -> str:
        """The reply to a question about one slot."""
        if asks in ("from", "to"):
            name = self._name(self.goal.origin if asks == "from" else self.goal.destination)
            verb = "leaving" if asks == "from" else "going"
            ways = (name, name, f"{asks} {name}", f"{name} please", f"I'm {verb} {asks} {name}")
            return self.chance.choice(ways)
        if asks == "day":
            return self._day()
        return _joined("" if day_known else self.phrase("date"), self._time(plainly=True))

    def spelling(self, asks: str) -> str:
        """The first letters of a station."""
        place = self.goal.origin if asks == "from" else self.goal.destination
        letters = [letter for letter in place.short_name.upper() if letter.isalpha()][:12]
        return " ".join(letters) if self.typed else ", ".join(f"{letter}." for letter in letters)

    def yes(self) -> str:
        """Agreement."""
        return self.chance.choice(_YES)

    def objection(self, faults: list[str], *, confirming: bool) -> str:
        """A correction of the first wrong slot; or, when asked, perhaps a bare no."""
        if confirming and self.chance.random() < 0.4:
            return self.chance.choice(_NO)
        slot = faults[0]
        if slot in ("via", "direct"):
            return "any route is fine"
        lead = self.chance.choice(("no,", "no, I said", "no, I meant"))
        if slot == "time":
            return _joined(lead, self._time(plainly=True))
        return _joined(lead, self._day() if slot == "date" else self.phrase(slot))

    def phrase(self, slot: str) -> str:
        """One slot with its function words. Today often goes without saying."""
        goal = self.goal
        if slot in ("from", "to"):
            return f"{slot} {self._name(goal.origin if slot == 'from' else goal.destination)}"
        if slot == "time":
            return self._time(plainly=False)
        unsaid = goal.at.date() == goal.now.date() and self.chance.random() < 0.6
        return "" if unsaid else self._day()

    def _name(self, place: Place) -> str:
        name = place.short_name
        if not self.typed:
            return re.sub(r"[()]", "", name).replace("&", "and").replace("Intl", "International")
        if self.chance.random() < 0.05 and len(name) > 6:  # a slip of the fingers
            index = self.chance.randrange(2, len(name) - 2)
            return name[:index] + name[index + 1] + name[index] + name[index + 2 :]
        return self.chance.choice((name, name, name.lower()))

    def _day(self) -> str:
        at = self.goal.at
        ahead = (at.date() - self.goal.now.date()).days
        if ahead == 0:
            return "today"
        near = {1: ["tomorrow"] * 4, 2: ["the day after tomorrow"]}.get(ahead, [])
        dated = f"on {at.day} {at:%B}" if self.typed else f"on the {ordinal(at.day)} of {at:%B}"
        return self.chance.choice([*near, f"on {at:%A}", f"on {at:%A}", f"this {at:%A}", dated])

    def _time(self, *, plainly: bool) -> str:
        """Unless speaking `plainly`, a caller may leave out the half of the day."""
        goal, chance = self.goal, self.chance
        unmarked = goal.role == "leave" and goal.bound != "before" and chance.random() < 0.5
        verb = "" if unmarked else chance.choice(_VERBS[goal.role])
        return _joined(verb, chance.choice(_BOUNDS[goal.bound]), self._clock(plainly))

    def _clock(self, plainly: bool) -> str:
        at, chance = self.goal.at, self.chance
        hour, minute = at.hour % 12 or 12, at.minute
        if self.typed and chance.random() < 0.6:
            half = f"{at:%p}".lower()
            ways = (f"{at:%H:%M}", f"{hour}:{minute:02}{half}", f"{hour}.{minute:02} {half}")
            return chance.choice(ways) if at.hour not in (10, 11) else chance.choice(ways[1:])
        minutes = f"{'oh ' * (minute < 10)}{cardinal(minute)}" if minute else ""
        if at.hour > 12 and chance.random() < 0.15:
            return f"{cardinal(at.hour)} {minutes or 'hundred'}"
        face = chance.choice(_faces(hour, minute, minutes))
        if not plainly and chance.random() < 0.3:
            return face
        part = "morning" if at.hour < 12 else "afternoon" if at.hour < 18 else "evening"
        plain = face == _joined(cardinal(hour), minutes)
        return f"{face} {at:%p}" if plain and chance.random() < 0.6 else f"{face} in the {part}"


def _faces(hour: int, minute: int, minutes: str) -> list[str]:
    """What a clock face shows, in every common way."""
    this, following = cardinal(hour), cardinal(hour % 12 + 1)
    special = {
        0: [f"{this} o'clock"],
        15: [f"quarter past {this}"],
        30: [f"half past {this}", f"half {this}"],
        45: [f"a quarter to {following}"] * (hour != 11),
    }
    counted = f"{cardinal(minute)} past {this}"
    if minute > 30:
        counted = f"{cardinal(60 - minute)} to {following}"
    return [_joined(this, minutes), *special.get(minute, [counted] * (hour != 11))]


def _joined(*parts: str) -> str:
    return " ".join(filter(None, parts))
