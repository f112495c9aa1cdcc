"""What a simulated caller wants, and whether the system gave it.

The judge shares none of the dialogue's planning. It lists every journey of the day that no other
beats, and picks from the list by the plain meaning of the caller's bound.
"""

from __future__ import annotations

import random
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any

from timetable_data import Journey, Place, Timetable

_MINUTE = timedelta(minutes=1)
_ABOUT = timedelta(minutes=30)
_BOUNDS = {
    "leave": (None, None, "about", "after", "after", "before"),
    "arrive": (None, "before", "before", "about"),
}


@dataclass(frozen=True)
class Goal:
    """A journey that the timetable has, wanted by someone who calls at `now`."""

    now: datetime
    origin: Place
    destination: Place
    at: datetime
    role: str
    """`leave` or `arrive`."""
    bound: str | None
    acceptable: frozenset[tuple[datetime, datetime]]
    """The departure and arrival of each journey that is a right answer."""

    def faults(self, frame: Mapping[str, Any]) -> list[str]:
        """The slots that a frame has wrong. One that it lacks is not wrong yet."""
        wanted = {
            "from": self.origin.name,
            "to": self.destination.name,
            "via": None,
            "direct": None,
            "date": self.at.date().isoformat(),
        }
        faults = [slot for slot, value in wanted.items() if frame.get(slot, value) != value]
        times = {key: frame[key] for key in ("leave", "arrive", "train") if key in frame}
        if times and not (times.keys() == {self.role} and self._is_its_time(times[self.role])):
            faults.append("time")
        return faults

    def is_met(self, frame: Mapping[str, Any], journey: Journey) -> bool:
        """The right journey, and no wrong slot."""
        right = (journey.departure, journey.arrival) in self.acceptable
        return right and self.role in frame and not self.faults(frame)

    def _is_its_time(self, slot: Mapping[str, str]) -> bool:
        plain = "after" if self.role == "leave" else "before"  # what no bound at all means
        return slot["time"] == f"{self.at:%H:%M}" and slot.get("bound", plain) == (
            self.bound or plain
        )


def random_goal(timetable: Timetable, week: datetime, chance: random.Random) -> Goal:
    """Any two stations that trains join, on a day within six of a call made during `week`."""
    stations = [place for place in timetable.places if not place.is_group and place.calls >= 1]
    while True:
        origin, destination = chance.sample(stations, 2)
        now = week + timedelta(days=chance.randrange(7), minutes=chance.randrange(6 * 60, 20 * 60))
        day = now.date() + timedelta(days=chance.choice((0, 0, 0, 1, 1, 2, 3, 4, 5, 6)))
        minute = chance.choice((0, 0, 0, 30, 30, 15, 45, chance.randrange(0, 60, 5)))
        at = datetime.combine(day, time(chance.randrange(7, 22), minute), now.tzinfo)
        role = chance.choice(("leave", "leave", "arrive"))
        bound = chance.choice(_BOUNDS[role])
        if at <= now:
            continue
        right = _right_journeys(
            _journeys_of_day(timetable, origin, destination, at, now), at, role, bound
        )
        if right:
            times = frozenset((journey.departure, journey.arrival) for journey in right)
            return Goal(now, origin, destination, at, role, bound, times)


def _journeys_of_day(
    timetable: Timetable, origin: Place, destination: Place, at: datetime, now: datetime
) -> list[Journey]:
    """For each arrival time, the journey with the fewest changes and the one that leaves last."""
    start, end = max(now, at.replace(hour=3, minute=0)), at.replace(hour=23, minute=59)
    journeys = []
    while (found := timetable.journeys(origin, destination, start)) and found[0].arrival <= end:
        journeys.append(found[0])
        start = found[0].departure + _MINUTE
    return [journey for journey in journeys if journey.rides]


def _right_journeys(
    journeys: list[Journey], at: datetime, role: str, bound: str | None
) -> list[Journey]:
    def offset(journey: Journey) -> timedelta:
        return (journey.departure if role == "leave" else journey.arrival) - at

    before = [journey for journey in journeys if offset(journey) <= timedelta(0)]
    after = [journey for journey in journeys if offset(journey) >= timedelta(0)]
    if bound == "about":
        close = [journey for journey in before[-1:] + after[:1] if abs(offset(journey)) <= _ABOUT]
        plain = after[:1] if role == "leave" else before[-1:]
        chosen = plain and close + plain
    elif bound == "after" or (bound is None and role == "leave"):
        chosen = after[:1]
    else:
        chosen = before[-1:]
    arrivals = {journey.arrival for journey in chosen}
    return [journey for journey in journeys if journey.arrival in arrivals]
