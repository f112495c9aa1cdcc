"""What a caller's turn means, before the dialogue has resolved anything.

A *meaning* holds what was said and no more: "nine" is nine o'clock with a note that it could be
morning or evening, and "next Friday" is a weekday, not a date. The dialogue, which has the clock
and the frame, decides the rest. The *slots* of a meaning are its travel details as plain JSON.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import time, timedelta
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from recogniser import Recognition

CONTEXTS = ("open", "from", "to", "day", "time", "leave", "arrive", "confirm", "follow_up")
"""The questions that a turn can answer. Each has its own two subsets of the rules."""

SPELLING = "spell"
"""One more pair of subsets, which listens for a name given letter by letter."""

Bound = Literal["about", "before", "after"]
PartOfDay = Literal["morning", "afternoon", "evening", "night"]
Slots = dict[str, str | dict[str, str]]


class Request(StrEnum):
    """Something that a caller says or asks for, other than a travel detail."""

    YES = "yes"
    NO = "no"
    LATER = "later"
    EARLIER = "earlier"
    NEXT_DAY = "next_day"
    PREVIOUS_DAY = "previous_day"
    FIRST = "first"
    LAST = "last"
    FASTEST = "fastest"
    RETURN = "return"
    DURATION = "duration"
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    CHANGES = "changes"
    PLATFORM = "platform"
    DIRECT = "direct"
    ANY_ROUTE = "any_route"
    ANY = "any"
    FARES = "fares"
    BOOKING = "booking"
    REPEAT = "repeat"
    HELP = "help"
    RESTART = "restart"
    SPELL = "spell"
    THANKS = "thanks"
    HELLO = "hello"
    GOODBYE = "goodbye"
    ACCEPT = "accept"
    HOLD = "hold"
    SWAP = "swap"
    ONWARD = "onward"
    LIST = "list"
    BOARD = "board"
    FREQUENCY = "frequency"
    STOPS = "stops"
    TERMINUS = "terminus"
    WAIT = "wait"
    OPERATOR = "operator"
    ARRIVAL_PLATFORM = "arrival_platform"
    COUNTDOWN = "countdown"
    IN_TIME = "in_time"
    ON_TIME = "on_time"
    CHECK = "check"
    ACCESS = "access"
    WHEELCHAIR = "wheelchair"
    PERSON = "person"
    CANNOT = "cannot"
    SAME_TIME = "same_time"


COURTESIES = frozenset({Request.HELLO, Request.THANKS, Request.YES, Request.NO, Request.ACCEPT})
LEGS = frozenset({Request.RETURN, Request.ONWARD})
FIRST_OR_LAST = frozenset({Request.FIRST, Request.LAST})


@dataclass(frozen=True, slots=True)
class Day:
    """A day as it was said. The fields that were not said are None."""

    said: str
    """The slot's value: "tomorrow", "tonight", "next friday", "3 march", "christmas eve"."""
    days_ahead: int | None = None
    """0 for today and tonight, 1 for tomorrow, -1 for yesterday."""
    weekday: int | None = None
    """0 for Monday. Where a date is given too, the two should agree."""
    following: bool = False
    """As in "next Friday": never today."""
    next_week: bool = False
    """As in "Friday next week": in the week that starts next Monday."""
    weeks_later: int = 0
    """As in "a week on Friday": weeks to add to the day that the other fields give."""
    day_of_month: int | None = None
    month: int | None = None
    year: int | None = None
    days_after_easter: int | None = None
    """-2 for Good Friday."""
    days_later: int = 0
    """As in "two days before Christmas", where it is -2."""
    months_later: int = 0
    months_ahead: int | None = None
    """In place of `month`: 0 for this month, and 1 for next."""
    nth: int | None = None
    """Which of the month's weekdays: 1 for "the first Monday in April", and -1 for the last."""
    side: int = 0
    """The weekday is the one before the date (-1) or after it (1)."""
    vague: bool = False
    """It names no one day: "next month", or words that were not understood."""


@dataclass(frozen=True, slots=True)
class Time:
    """A time as it was said: by the clock, or counted from now."""

    clock: time | None = None
    """09:00 for "nine" and 21:00 for "nine at night". None when `minutes_ahead` is given."""
    bound: Bound | None = None
    twelve_hour: bool = False
    """The caller may mean twelve hours from `clock`: true of "nine", false of "09:00"."""
    until: time | None = None
    """The other end of "between two and three", on the same footing as `clock`."""
    minutes_ahead: int | None = None
    """0 for "now", 20 for "in twenty minutes"."""
    vague: bool = False
    """`clock` is our reading of words such as "after work" or "first thing"."""

    @property
    def slot(self) -> dict[str, str]:
        """The time as JSON. One counted from now is `+HH:MM`."""
        if self.clock is not None:
            said = f"{self.clock:%H:%M}"
        else:
            said = "+{:02}:{:02}".format(*divmod(self.minutes_ahead or 0, 60))
        return {"bound": self.bound, "time": said} if self.bound else {"time": said}


@dataclass(frozen=True, slots=True)
class Refusal:
    """A value that the caller turned down: "not York", "not on Friday"."""

    value: str | Day | Time
    """A string is a place."""
    slot: str | None = None
    """The slot it was refused for, where the caller said so: "not from York"."""


@dataclass(frozen=True, slots=True)
class Query:
    """What a question about the journey names. None of it belongs in the frame."""

    place: str | None = None
    time: Time | None = None
    whether: bool = False
    """It wants a yes or a no."""


@dataclass(frozen=True, slots=True)
class Meaning:
    """One reading of a turn. It is false when it holds nothing at all."""

    origin: str | None = None
    destination: str | None = None
    via: str | None = None
    day: Day | None = None
    leave: Time | None = None
    arrive: Time | None = None
    part_of_day: PartOfDay | None = None
    """Said with no clock time: "tomorrow morning", "tonight", or "p m" as an answer."""
    requests: frozenset[Request] = frozenset()
    refusals: tuple[Refusal, ...] = ()
    guessed: frozenset[str] = frozenset()
    """Slots whose role was not said but taken from the context: a bare "York" or "at nine"."""
    named: str | None = None
    """A slot named with no value: "the day is wrong", "change the destination", "arriving".

    It is `any` after "that's wrong", which names none.
    """
    missing: str | None = None
    """`from` or `to`, where the caller began to name a place and none that we know followed."""
    letters: str = ""
    """A name or the start of one, spelt out: "yor"."""
    confidences: Mapping[str, float] = field(default_factory=dict, compare=False)
    """From 0 to 1, for each slot that is filled."""
    confidence: float = field(default=1.0, compare=False)
    """From 0 to 1, for the reading as a whole."""
    words: str = field(default="", compare=False)
    query: Query | None = None
    shift: timedelta | None = None
    """As in "two hours earlier" and "three days later"."""
    pick: int | None = None
    """One of the trains already given: 0 for "the first one", and -1 for "the last one"."""
    count: int | None = None
    """How many trains to list."""
    then: Meaning | None = None
    """A return or an onward leg, asked for in the same breath."""
    lacking: str | None = None
    """The name of the `missing` place, where it is known not to be in the timetable."""
    in_passing: frozenset[str] = field(default=frozenset(), compare=False)
    """Slots filled from an aside, for want of anything better: "my sister in Leeds"."""
    other_days: tuple[Day, ...] = field(default=(), compare=False)
    """Days said beside `day`, which may or may not be the same date."""
    corrects: bool = field(default=False, compare=False)
    """A value came straight after "no", "I said" or "what about"."""
    partial: bool = field(default=False, compare=False)
    """Some of the turn was not understood."""
    garbled: bool = field(default=False, compare=False)
    """Some of the speech was not made out, so a detail may have been lost with it."""

    @property
    def slots(self) -> Slots:
        """The travel details as JSON: `from`, `to`, `via`, `day`, `leave` and `arrive`."""
        values: dict[str, str | dict[str, str] | None] = {
            "from": self.origin,
            "to": self.destination,
            "via": self.via,
            "day": self.day.said if self.day else None,
            "leave": self.leave.slot if self.leave else None,
            "arrive": self.arrive.slot if self.arrive else None,
        }
        if self.leave and self.leave.minutes_ahead == 0:
            del values["leave"]  # "Now" and "the next train" name no time.
        return {name: value for name, value in values.items() if value is not None}

    def __bool__(self) -> bool:
        return self != Meaning()


@dataclass(frozen=True, slots=True)
class Heard:
    """Everything that was made of one turn."""

    words: str
    meanings: tuple[Meaning, ...] = ()
    """Best first, all different and none empty. There are none if nothing was understood."""
    silent: bool = False
    """There was no speech, or no text, at all."""
    recognition: Recognition | None = None

    @property
    def best(self) -> Meaning:
        """The likeliest meaning, or an empty one."""
        return self.meanings[0] if self.meanings else Meaning()
