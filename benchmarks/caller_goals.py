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
    journeys: tuple[Journey, ...]
    """That day's journeys still to leave, of which no other leaves later and arrives earlier."""

    @property
    def model_answer(self) -> Journey | None:
        """The first journey after the time, or the last before it, as the bound asks."""
        return self._nearest(after=self._wants_after)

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
        right = self._is_best(journey, after=self._wants_after)
        if self.bound == "about" and abs(self._offset(journey)) <= _ABOUT:
            right = right or self._is_best(journey, after=not self._wants_after)
        return right and self.role in frame and not self.faults(frame)

    @property
    def _wants_after(self) -> bool:
        return self.bound == "after" or (self.role == "leave" and self.bound != "before")

    def _is_best(self, journey: Journey, *, after: bool) -> bool:
        """On that side of the time, nothing arrives sooner after it or leaves later before it."""
        best = self._nearest(after=after)
        if best is None or not self._is_on_side(journey, after=after):
            return False
        return journey.arrival <= best.arrival if after else journey.departure >= best.departure

    def _nearest(self, *, after: bool) -> Journey | None:
        side = [journey for journey in self.journeys if self._is_on_side(journey, after=after)]
        return min(side, key=lambda journey: abs(self._offset(journey)), default=None)

    def _is_on_side(self, journey: Journey, *, after: bool) -> bool:
        offset = self._offset(journey).total_seconds()
        return journey.departure >= self.now and (offset >= 0 if after else offset <= 0)

    def _offset(self, journey: Journey) -> timedelta:
        return (journey.departure if self.role == "leave" else journey.arrival) - self.at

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
        journeys = _journeys_of_day(timetable, origin, destination, at, now)
        goal = Goal(now, origin, destination, at, role, bound, journeys)
        if goal.model_answer:
            return goal


def _journeys_of_day(
    timetable: Timetable, origin: Place, destination: Place, at: datetime, now: datetime
) -> tuple[Journey, ...]:
    dawn = at.replace(hour=3, minute=0)
    start, end = max(now, dawn), dawn + timedelta(days=1)
    journeys: dict[datetime, Journey] = {}
    while (found := timetable.journeys(origin, destination, start)) and found[0].arrival <= end:
        journeys[found[0].arrival] = found[0]
        start = found[0].departure + _MINUTE
    return tuple(journey for journey in journeys.values() if journey.rides)
