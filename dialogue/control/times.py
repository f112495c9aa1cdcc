"""From the day and times of a frame to moments on the calendar.

A time such as "seven" has two *candidates*, twelve hours apart. Those that have passed are
dropped. Of the rest, we take the one in the part of the day that the caller named, else the one
near the time last searched for, else the one coming soon, else the one at which people travel.
From six to ten they travel at both, and the time is *unsettled*: the dialogue has to ask.

Times are on the clock of the station concerned. Sums and comparisons are made in UTC, so that
they hold when the clocks change.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from dialogue.control.days import date_of, is_weekly
from dialogue.control.frame import Frame
from dialogue.understanding.meaning import Bound, PartOfDay, Time

GRACE = timedelta(minutes=15)
"""A time this recently past still means today: "the nine o'clock", asked at five past."""

_SOON = timedelta(hours=3)
_NEAR_MINUTES = 150
_FURTHEST_MINUTES = 366 * 24 * 60
_NIGHT_ENDS = 4
_DEAD_HOURS = range(2, 5)
_LIKELY_HOURS = range(6, 22)
_HOURS: dict[PartOfDay, tuple[int, ...]] = {
    "morning": (*range(_NIGHT_ENDS, 12),),
    "afternoon": (*range(12, 19),),
    "evening": (*range(16, 24),),
    "night": (*range(17, 24), *range(_NIGHT_ENDS)),
}
_SPANS: dict[PartOfDay, tuple[time, time]] = {
    "morning": (time(8), time(12)),
    "afternoon": (time(12), time(18)),
    "evening": (time(17), time(23, 59)),
    "night": (time(19), time(23, 59)),
}


@dataclass(frozen=True, slots=True)
class Moment:
    """A time to leave or to arrive."""

    local: datetime
    bound: Bound | None = None
    span: timedelta | None = None
    """How far the other end of "between two and three" lies from `local`."""

    @property
    def at(self) -> datetime:
        """The same instant in UTC."""
        return self.local.astimezone(UTC)

    def to_json(self) -> dict[str, str]:
        """The `leave` or `arrive` of a system turn's frame."""
        clock = {"time": f"{self.local:%H:%M}"}
        return {"bound": self.bound, **clock} if self.bound else clock


@dataclass(frozen=True, slots=True)
class When:
    """The resolved day and times of a frame. What the caller has not said is None."""

    day: date | None = None
    leave: Moment | None = None
    arrive: Moment | None = None
    unsettled: str | None = None
    """The slot whose time could be morning or evening. It holds the morning for now."""

    def moved_to(self, day: date) -> When:
        """The same times by the clock on another date."""
        shift = day - (self.day or day)
        leave, arrive = (
            moment and replace(moment, local=moment.local + shift)
            for moment in (self.leave, self.arrive)
        )
        return When(day, leave, arrive)


def resolve(frame: Frame, now: datetime, arrival_zone: tzinfo | None = None) -> When:
    """The frame's day and times. `now` is on the clock of the station of departure."""
    day = date_of(frame.day, frame.said_on or now.date()) if frame.day else None
    when = _resolve_on(day, frame, now, arrival_zone)
    if day and frame.day and is_weekly(frame.day) and _is_over(when, frame, now):
        return _resolve_on(day + timedelta(weeks=1), frame, now, arrival_zone)
    return when


def in_part_of_day(said: Time, part: PartOfDay, *, insist: bool = False) -> Time | None:
    """The time that "seven" becomes with "in the evening", or None if the two do not go together.

    With `insist` they always do: morning is a.m. and any other part is p.m.
    """
    clocks = _clocks(replace(said, twelve_hour=True) if insist else said)
    if len(clocks) < 2:
        return None
    fitting = [clock for clock in clocks if clock.hour in _HOURS[part]]
    if not fitting and not insist:
        return None
    clock = fitting[0] if fitting else clocks[part != "morning"]
    until = said.until and (said.until if clock == said.clock else _opposite(said.until))
    return replace(said, clock=clock, until=until, twelve_hour=False)


def is_in(moment: datetime, part: PartOfDay) -> bool:
    return moment.hour in _HOURS[part]


def nearest_to(said: Time, moment: datetime) -> datetime | None:
    """The reading of a clock time that is nearest to a moment, on that moment's clock."""
    days = (moment.date() + timedelta(days=ahead) for ahead in (-1, 0, 1))
    readings = (_on_the_clock(day, clock, moment) for day in days for clock in _clocks(said))
    return min(readings, key=lambda reading: abs(reading - moment), default=None)


def _resolve_on(day: date | None, frame: Frame, now: datetime, zone: tzinfo | None) -> When:
    said = frame.leave or _implied_time(frame, day, now)
    leave, leave_open = _moment(said, day, frame, now) if said else (None, False)
    arrive, arrive_open = None, False
    if frame.arrive and leave:
        arrive = _arrival_after(leave, frame.arrive, zone or now.tzinfo)
    elif frame.arrive:
        arrive, arrive_open = _moment(frame.arrive, day, frame, now.astimezone(zone or now.tzinfo))
    if moment := leave or arrive:
        day = moment.local.date()
    unsettled = "leave" if leave_open else "arrive" if arrive_open else None
    return When(day or (now.date() if frame.train else None), leave, arrive, unsettled)


def _is_over(when: When, frame: Frame, now: datetime) -> bool:
    if frame.outward_arrival and when.day and when.day < frame.outward_arrival.date():
        return True
    moment = when.leave or when.arrive
    return moment is not None and _has_passed(moment, now)


def _has_passed(moment: Moment, now: datetime) -> bool:
    return moment.at + max(moment.span or GRACE, GRACE) < now


def _implied_time(frame: Frame, day: date | None, now: datetime) -> Time | None:
    """The span that a part of the day stands for, where the caller gave nothing more exact."""
    if frame.part_of_day is None or frame.arrive or frame.train:
        return None
    start, end = _SPANS[frame.part_of_day]
    still_night = frame.part_of_day == "night" and now.hour < _NIGHT_ENDS
    begun = now.time() >= (_SPANS["evening"][0] if frame.part_of_day == "night" else start)
    if day in (None, now.date()) and (still_night or (begun and now.time() < end)):
        return Time(minutes_ahead=0, bound="after")
    return Time(start, "after", vague=True)


def _moment(said: Time, day: date | None, frame: Frame, now: datetime) -> tuple[Moment, bool]:
    """The likeliest moment, and whether the one twelve hours on is as likely."""
    if said.clock is None:
        return _counted_from_now(said, day, now), False
    earliest = max(now, frame.outward_arrival or now)
    candidates = _candidates(said, day or now.date(), frame, now)
    ahead = [moment for moment in candidates if not _has_passed(moment, earliest)]
    if day is None and not any(_is_plausible(moment, frame, now) for moment in ahead):
        ahead = _candidates(said, now.date() + timedelta(days=1), frame, now)
    likely = _likeliest(ahead or candidates, frame, now)
    return likely[0], len(likely) > 1 and bool(ahead)


def _is_plausible(moment: Moment, frame: Frame, now: datetime) -> bool:
    """At three in the afternoon, "one" is tomorrow's lunchtime rather than the coming night."""
    if moment.local.date() == now.date() or frame.part_of_day == "night":
        return True
    return moment.at - now <= _SOON and moment.local.hour not in _DEAD_HOURS


def _counted_from_now(said: Time, day: date | None, now: datetime) -> Moment:
    ahead = timedelta(minutes=min(said.minutes_ahead or 0, _FURTHEST_MINUTES))
    local = (now.astimezone(UTC) + ahead).astimezone(now.tzinfo).replace(second=0, microsecond=0)
    if day not in (None, now.date(), local.date()):
        local = _on_the_clock(day or now.date(), local.time(), now)
    return Moment(local, said.bound)


def _candidates(said: Time, day: date, frame: Frame, now: datetime) -> list[Moment]:
    moments = []
    for clock in _clocks(said):
        local = _on_the_clock(day, clock, now)
        if _ends_the_day(local, frame, now):
            local = _on_the_clock(day + timedelta(days=1), clock, now)
        moments.append(Moment(local, said.bound, _span(said)))
    return sorted(moments, key=lambda moment: moment.at)


def _ends_the_day(local: datetime, frame: Frame, now: datetime) -> bool:
    """Whether a time in the small hours belongs to the night after its day, as midnight does."""
    if local.hour >= _NIGHT_ENDS:
        return False
    if local.date() == now.date():
        return _has_passed(Moment(local), now)
    at_night = frame.part_of_day == "night" or (frame.day and "night" in frame.day.said)
    return bool(at_night) or (frame.day is not None and local.time() == time(0))


def _likeliest(moments: list[Moment], frame: Frame, now: datetime) -> list[Moment]:
    named_hours = _HOURS[frame.part_of_day] if frame.part_of_day else ()
    awake = [moment for moment in moments if moment.local.hour not in _DEAD_HOURS]
    preferences = (
        [moment for moment in moments if moment.local.hour in named_hours],
        [moment for moment in awake if frame.near and _is_near(moment.local.time(), frame.near)],
        [moment for moment in awake if -GRACE <= moment.at - now <= _SOON],
        [moment for moment in moments if moment.local.hour in _LIKELY_HOURS],
    )
    return next(filter(None, preferences), moments)


def _arrival_after(leave: Moment, said: Time, zone: tzinfo | None) -> Moment:
    """With a time to leave as well, the arrival is the first candidate that follows it."""
    start = leave.local.astimezone(zone)
    if said.clock is None:
        return _counted_from_now(said, None, start)
    days = (start.date(), start.date() + timedelta(days=1))
    clocks = (_on_the_clock(day, clock, start) for day in days for clock in _clocks(said))
    return Moment(next(local for local in clocks if local > leave.at), said.bound, _span(said))


def _on_the_clock(day: date, clock: time, now: datetime) -> datetime:
    """A time that the clocks skip moves on an hour. One they repeat is the first still to come."""
    first, second = (
        datetime.combine(day, clock, now.tzinfo).replace(fold=fold).astimezone(UTC)
        for fold in (0, 1)
    )
    return (second if first < now <= second else first).astimezone(now.tzinfo)


def _clocks(said: Time) -> list[time]:
    if said.clock is None:
        return []
    return sorted({said.clock, _opposite(said.clock)}) if said.twelve_hour else [said.clock]


def _opposite(clock: time) -> time:
    return clock.replace(hour=(clock.hour + 12) % 24)


def _span(said: Time) -> timedelta | None:
    if said.clock is None or said.until is None:
        return None
    sign = -1 if said.bound == "before" else 1
    minutes = sign * (_minutes(said.until) - _minutes(said.clock))
    return timedelta(minutes=sign * (minutes % (720 if said.twelve_hour else 1440)))


def _is_near(one: time, other: time) -> bool:
    apart = abs(_minutes(one) - _minutes(other))
    return min(apart, 1440 - apart) <= _NEAR_MINUTES


def _minutes(clock: time) -> int:
    return clock.hour * 60 + clock.minute
