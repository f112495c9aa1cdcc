"""Read the tags of rules/enquiry/times.jsgf as a `Time`."""

from dataclasses import replace
from datetime import time

from dialogue.understanding.meaning import Bound, PartOfDay, Time
from dialogue.understanding.tags.fields import fields, number
from recogniser import Tag

PARTS_OF_DAY: dict[str, PartOfDay] = {
    "am": "morning",
    "morning": "morning",
    "afternoon": "afternoon",
    "pm": "evening",
    "evening": "evening",
    "night": "night",
}
_BOUNDS: dict[str, Bound] = {
    "about": "about",
    "before": "before",
    "by": "before",
    "after": "after",
    "until": "after",
}
_NOON = 12 * 60
_DAWN = 5 * 60
"""Minutes after midnight. "Four at night" is 04:00, and "five at night" is 17:00."""


def bound_word(tag: Tag) -> str | None:
    """The rules' own word for a time's bound, which tells "by" and "for" from "before"."""
    said = fields(tag)
    return said.get("bound") or next((word for word in _BOUNDS if word in said), None)


def read_time(tag: Tag) -> Time:
    said = fields(tag)
    bound = _BOUNDS.get(bound_word(tag) or "")
    clocks = [_clock(child) for child in tag.children if child.name == "clock"]
    if tag.value == "vague":
        clock = next(value for value in said.values() if ":" in value)
        return Time(time.fromisoformat(clock), bound, vague=True)
    if len(clocks) == 2:
        if clocks[1].clock == time(0) and fields(tag.children[-1]).get("half") == "morning":
            clocks[1] = Time(time(12))  # "Between ten and twelve in the morning."
        return _between(*clocks)
    if clocks:
        return replace(clocks[0], bound=bound)
    if tag.value == "ahead":
        minutes = 60 * number(said.get("hours", "zero")) + number(said.get("minutes", "zero"))
        return Time(bound=bound, minutes_ahead=minutes)
    return Time(bound="about" if tag.value == "this" else None, minutes_ahead=0)


def in_part_of_day(said: Time, part: PartOfDay) -> Time:
    """Settle a twelve-hour time: nine in the evening is 21:00."""
    if said.clock is None or not said.twelve_hour:
        return said
    clock = _in_half(_minutes(said.clock), part)
    if part == "morning" and clock < (_DAWN if said.bound == "before" else 60):
        clock += _NOON  # "Tomorrow morning, before one" ends at lunchtime.
    until = None if said.until is None else _first_after(clock, _minutes(said.until))
    return replace(said, clock=_time(clock), until=until, twelve_hour=False)


def _clock(tag: Tag) -> Time:
    said = fields(tag)
    hour = number(said.get("hour") or said["hour24"])
    offset = number(said.get("offset") or said.get("past") or said.get("to") or "zero")
    if "to" in said or said.get("way") == "to":
        offset = -offset
    minutes = 60 * hour + number(said.get("minute", "zero")) + offset
    twelve_hour = "hour" in said and hour <= 12
    if "half" in said and 0 < hour <= 12:
        return Time(_time(_in_half(minutes, said["half"])))
    if twelve_hour and minutes < 60:
        minutes += _NOON
    return Time(_time(minutes), twelve_hour=twelve_hour)


def _in_half(minutes: int, half: str) -> int:
    minutes %= _NOON
    if half in ("am", "morning"):
        return minutes
    small_hours = {"night": _DAWN, "evening": 60}.get(half, 0)
    return minutes if minutes < small_hours else minutes + _NOON


def _between(first: Time, last: Time) -> Time:
    """If one end says which half of the day it is in, the other is the nearest that fits."""
    start, end = _minutes(first.clock or time()), _minutes(last.clock or time())
    if first.twelve_hour and not last.twelve_hour:
        start = end - ((end - start) % _NOON or _NOON)
    elif last.twelve_hour and not first.twelve_hour:
        end = _minutes(_first_after(start, end))
    twelve_hour = first.twelve_hour and last.twelve_hour
    return Time(_time(start), "after", twelve_hour, until=_time(end))


def _first_after(start: int, twelve_hour_end: int) -> time:
    return _time(start + ((twelve_hour_end - start) % _NOON or _NOON))


def _minutes(clock: time) -> int:
    return 60 * clock.hour + clock.minute


def _time(minutes: int) -> time:
    return time(*divmod(minutes % (2 * _NOON), 60))
