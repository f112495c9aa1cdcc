"""How a caller's turn changes the state: values, corrections, yes and no."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from dialogue.control.days import date_of, day_for
from dialogue.control.frame import (
    PLACE_SLOTS,
    SLOTS,
    TIME_SLOTS,
    Frame,
    Value,
    alike,
    as_fields,
    values_of,
    with_slot,
)
from dialogue.control.state import DOUBTFUL, SURE, State
from dialogue.control.times import in_part_of_day
from dialogue.understanding.meaning import FIRST_OR_LAST, Meaning, Refusal, Request, Time

_ALTERNATIVES_OFFERED = 2
_MOST_AVOIDED = 5
_NOON = 12
_WORTH_OFFERING = 0.01  # the least confidence of an alternative, as a share of the best one's
_NOW = Time(minutes_ahead=0)


def update(state: State, readings: Sequence[Meaning], now: datetime, shown: date) -> None:
    """Acts on the first reading, and keeps the values of the others as alternatives.

    `shown` is the date that the frame has stood for until now.
    """
    meaning = readings[0]
    _take_yes_or_no(state, meaning)
    for refusal in meaning.refusals:
        _take_refusal(state, refusal, meaning, now.date())
    _take_named_slot(state, meaning)
    _take_missing_place(state, meaning)
    _take_values(state, readings, now.date())
    state.frame = _with_time_of_day(state, meaning, now)
    _take_route(state, meaning)
    _take_change_of_day(state, meaning, shown)
    held = values_of(state.frame)
    state.doubts = {slot: doubt for slot, doubt in state.doubts.items() if slot in held}
    state.one_at_a_time &= bool(state.doubts)


def accept_offer(state: State) -> None:
    """Makes the frame ask for the journey that was offered in place of what it asked for."""
    departure = state.journeys[0].departure
    frame = state.frame
    if state.obstacle in ("no_direct", "no_via"):
        frame = replace(frame, direct=False, via=None if state.obstacle == "no_via" else frame.via)
    elif state.obstacle == "no_avoiding":
        frame = replace(frame, direct=False, avoid=())
    else:
        clock = departure.time().replace(second=0)
        frame = replace(frame.without_time(), day=day_for(departure.date()), leave=Time(clock))
    state.frame, state.obstacle = frame, None


def _take_yes_or_no(state: State, meaning: Meaning) -> None:
    confirming = state.question.slots if state.question.kind == "confirm" else ()
    if Request.NO not in meaning.requests:
        if Request.YES in meaning.requests:
            for slot in confirming:
                state.doubts.pop(slot, None)
        return
    held, given = values_of(state.frame), values_of(meaning)
    if _says_what_is_wrong(meaning, held):
        just_heard = state.recent if len(state.recent) == 1 else ()
        for slot in held.keys() & (confirming or just_heard):
            replaced = slot in given and not alike(held[slot], given[slot])
            if (replaced or slot == meaning.missing) and (confirming or slot in PLACE_SLOTS):
                state.refused.append((slot, held[slot]))
        return
    if given and not confirming:
        # An objection that changes nothing was probably misheard, as the turn before it was.
        suspects = [slot for slot in PLACE_SLOTS if slot in given] or ["from", "to"]
        state.doubts |= dict.fromkeys(suspects, SURE)
        return
    suspects = [] if state.journeys else [s for s in confirming or state.recent if s in held]
    if len(suspects) == 1:
        _refuse(state, suspects[0], offer_another=True)
    elif suspects:
        state.doubts = dict.fromkeys(suspects, SURE) | state.doubts
        state.one_at_a_time = True


def _says_what_is_wrong(meaning: Meaning, held: dict[str, Value]) -> bool:
    given = values_of(meaning)
    corrects = any(held.get(slot) != value for slot, value in given.items())
    drops_a_time = 0 < len(given.keys() & TIME_SLOTS) < len(held.keys() & TIME_SLOTS)
    names = meaning.refusals or meaning.missing or meaning.named in (*SLOTS, "time")
    more = meaning.requests - {Request.NO, Request.THANKS, Request.HOLD, Request.HELLO}
    return bool(corrects or drops_a_time or names or more or meaning.part_of_day)


def _take_refusal(state: State, refusal: Refusal, meaning: Meaning, today: date) -> None:
    held = values_of(state.frame)
    slots = [slot for slot, value in held.items() if alike(value, refusal.value)]
    if refusal.slot == "via" and isinstance(refusal.value, str):
        avoid = dict.fromkeys((*state.frame.avoid, refusal.value)[-_MOST_AVOIDED:])
        state.frame = replace(state.frame, avoid=tuple(avoid))
        slots = [slot for slot in slots if slot == "via"]
    for slot in [refusal.slot] if refusal.slot in slots else slots:
        _refuse(state, slot, offer_another=slot not in values_of(meaning))
    if not slots and not isinstance(refusal.value, str | Time) and meaning.day is None:
        meant = date_of(state.frame.day, today) if state.frame.day else today
        if not (state.frame.day or state.journeys) or date_of(refusal.value, today) == meant:
            state.frame, state.wanted = replace(state.frame, day=None), "day"


def _refuse(state: State, slot: str, *, offer_another: bool) -> None:
    """Empties a slot for good, and fills it with the next alternative if there is one."""
    state.refused.append((slot, refused := values_of(state.frame)[slot]))
    others = [v for v in state.alternatives.pop(slot, []) if not state.has_refused(slot, v)]
    others = [value for value in others if not alike(value, refused)]
    if offer_another and others:
        state.frame = with_slot(state.frame, slot, others[0])
        state.alternatives[slot] = others[1:]
        state.doubts[slot] = 0.0
    else:
        state.frame = with_slot(state.frame, slot, None)
        state.doubts.pop(slot, None)
        state.wanted = None if slot == "via" else "time" if slot in TIME_SLOTS else slot


def _take_named_slot(state: State, meaning: Meaning) -> None:
    """A slot named with no value is wrong, and is asked for again."""
    named, frame, given = meaning.named, state.frame, values_of(meaning)
    if named is None or named in given:
        return
    if named in (*PLACE_SLOTS, "day"):
        state.frame, state.wanted = with_slot(frame, named, None), named
    elif named in (*TIME_SLOTS, "time") and not (meaning.leave or meaning.arrive):
        other = {"leave": frame.arrive, "arrive": frame.leave}.get(named)
        state.frame, state.wanted = frame.without_time(), named
        if other and other.clock and named not in values_of(frame) and not given:
            state.frame, state.wanted = with_slot(state.frame, named, other), None


def _take_missing_place(state: State, meaning: Meaning) -> None:
    """A partial parse, "from" with no station after it, leads to a question for just that."""
    slot, given = meaning.missing, values_of(meaning)
    if slot is None or slot in given:
        return
    in_passing = bool(given) or Request.YES in meaning.requests
    if slot not in values_of(state.frame) or state.journeys or not in_passing:
        state.frame, state.wanted = with_slot(state.frame, slot, None), slot


def _take_change_of_day(state: State, meaning: Meaning, shown: date) -> None:
    days = (Request.NEXT_DAY in meaning.requests) - (Request.PREVIOUS_DAY in meaning.requests)
    if meaning.shift and not meaning.shift.seconds:
        days = meaning.shift.days
    if days and meaning.day is None:
        state.frame = replace(state.frame, day=day_for(shown + timedelta(days=days)))


def _take_values(state: State, readings: Sequence[Meaning], today: date) -> None:
    meaning = readings[0]
    held, given = values_of(state.frame), values_of(meaning)
    changed = {slot: value for slot, value in given.items() if held.get(slot) != value}
    objects = Request.NO in meaning.requests
    state.frame = _cleared_for(state.frame, meaning, today)
    for slot, value in given.items():
        state.frame = with_slot(state.frame, slot, value)
        state.alternatives[slot] = _alternatives(slot, readings)
        if changed or not objects:  # a value heard twice is believed
            state.doubts.pop(slot, None)
    for slot in changed:
        state.any_station.discard(slot)
        confidence = meaning.confidences.get(slot, 1.0)
        if _is_a_guess_over(slot, meaning, held, answered=bool(state.journeys)):
            confidence = min(confidence, DOUBTFUL)
        if confidence < SURE:
            state.doubts[slot] = confidence
    if given:
        state.recent = tuple(changed)


def _is_a_guess_over(
    slot: str, meaning: Meaning, held: dict[str, Value], *, answered: bool
) -> bool:
    """A turn that was only partly understood replaces no value without asking."""
    replaces = answered or bool(held.keys() & (TIME_SLOTS if slot in TIME_SLOTS else {slot}))
    plain = (meaning.corrects and not answered) or (meaning.origin and meaning.destination)
    return replaces and meaning.partial and not plain


def _cleared_for(frame: Frame, meaning: Meaning, today: date) -> Frame:
    """The frame without whatever the new values supersede."""
    if said := meaning.leave or meaning.arrive:
        frame = replace(frame, leave=None, arrive=None, train=None)
        if said.clock is None:
            frame = replace(frame, day=None, part_of_day=None)
    if meaning.day:
        frame = replace(frame, said_on=today)
    if Request.NO in meaning.requests:  # "no, from York", where York was taken as the destination
        moved = [
            end
            for end in ("from", "to")
            if values_of(frame).get(end) in values_of(meaning).values()
        ]
        frame = replace(frame, **as_fields(dict.fromkeys(moved)))
    ends = (meaning.origin, meaning.destination)
    if (
        frame.origin
        and frame.destination
        and all(ends)
        and ends != (frame.origin, frame.destination)
    ):
        frame = replace(frame, outward_arrival=None, is_return=False)
        frame = replace(frame, near=None if said else frame.near)
        if not {frame.origin, frame.destination} & set(ends):
            frame = replace(frame, via=None, avoid=())
    return frame


def _alternatives(slot: str, readings: Sequence[Meaning]) -> list[Value]:
    floor = readings[0].confidence * _WORTH_OFFERING
    values = (values_of(reading).get(slot) for reading in readings if reading.confidence >= floor)
    distinct = list(dict.fromkeys(value for value in values if value is not None))
    return distinct[1 : 1 + _ALTERNATIVES_OFFERED]


def _with_time_of_day(state: State, meaning: Meaning, now: datetime) -> Frame:
    """Takes the ways of saying when that are not a clock time."""
    frame, requests, question = state.frame, meaning.requests, state.question
    said = meaning.leave or meaning.arrive
    another_day = frame.day is not None and date_of(frame.day, now.date()) != now.date()
    if said == _NOW and another_day:  # "the next train on Friday"
        return replace(frame.without_time(), train="first")
    overnight = meaning.part_of_day == "morning" and now.hour >= _NOON and meaning.day is None
    if Request.FIRST in requests and overnight and not another_day:
        frame = replace(frame, day=day_for(now.date() + timedelta(days=1)))
    if requests & FIRST_OR_LAST:
        return _with_train(frame, said, last=Request.LAST in requests)
    if meaning.part_of_day:
        insist = question.kind == "half" or (Request.NO in requests and meaning.day is None)
        for slot, held in (("leave", frame.leave), ("arrive", frame.arrive)):
            if held and (settled := in_part_of_day(held, meaning.part_of_day, insist=insist)):
                return replace(with_slot(frame, slot, settled), part_of_day=meaning.part_of_day)
        return replace(frame if said else frame.without_time(), part_of_day=meaning.part_of_day)
    if question.kind == "half" and (Request.ANY in requests or (said and said.twelve_hour)):
        return replace(frame, part_of_day="morning")  # asking again would get no further
    only_time_left = frame.origin and frame.destination and question.kind != "station"
    any_time = requests & {Request.FREQUENCY, Request.BOARD}
    if (any_time or (Request.ANY in requests and only_time_left)) and not frame.has_time:
        return replace(frame, part_of_day="morning") if another_day else replace(frame, leave=_NOW)
    return frame


def _with_train(frame: Frame, said: Time | None, *, last: bool) -> Frame:
    """With a time as well, the first train is the first after it and the last the last before."""
    if said is None:
        return replace(frame.without_time(), train="last" if last else "first")
    if said.bound is None and frame.leave:
        return replace(frame, leave=replace(said, bound="before" if last else "after"))
    return frame


def _take_route(state: State, meaning: Meaning) -> None:
    if meaning.requests & {Request.DIRECT, Request.ANY_ROUTE}:
        state.frame = replace(state.frame, direct=Request.ANY_ROUTE not in meaning.requests)
    if Request.WHEELCHAIR in meaning.requests:
        state.frame = replace(state.frame, wheelchair=True)
    if meaning.via in state.frame.avoid:
        state.frame = replace(state.frame, avoid=())
    if state.question.kind == "station":
        slot = state.question.slots[0]
        if Request.ANY in meaning.requests or (slot in values_of(meaning) and not state.recent):
            state.any_station.add(slot)
