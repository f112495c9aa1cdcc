"""From one journey to the next in the same call: the return, an onward leg, or the ends swapped."""

from __future__ import annotations

from dataclasses import replace
from datetime import timedelta

from dialogue.control.days import day_for
from dialogue.control.frame import TIME_SLOTS, Frame, alike, as_fields, values_of
from dialogue.control.state import State
from dialogue.understanding.meaning import FIRST_OR_LAST, LEGS, Meaning, Request, Time

_NOON = 12
_TO_CHANGE = timedelta(minutes=5)


def begin_leg(state: State, meaning: Meaning) -> Meaning:
    """Starts the frame of a further leg, if the turn asks for one. Gives what is to fill it."""
    frame, leg = state.frame, _leg_asked_for(state, meaning)
    swaps = Request.SWAP in meaning.requests and Request.RETURN not in meaning.requests
    if swaps and not (meaning.origin and meaning.destination):
        state.frame = replace(frame, origin=frame.destination, destination=frame.origin)
        state.refused.clear()
        return replace(meaning, requests=meaning.requests - {Request.NO}, named=None)
    if leg is None or not state.journeys or not frame.destination:
        return meaning
    if state.then and leg in state.then.requests:
        meaning, state.then = _over(meaning, state.then), None
    arrival = state.journeys[0].arrives
    state.frame = Frame(
        origin=frame.destination,
        day=day_for(arrival.date()),
        outward_arrival=arrival,
        wheelchair=frame.wheelchair,
    )
    if leg == Request.RETURN:
        back = replace(state.frame, destination=frame.origin, is_return=True)
        state.frame = replace(back, via=frame.via, direct=frame.direct, avoid=frame.avoid)
    if meaning.part_of_day == "morning" and meaning.day is None and arrival.hour >= _NOON:
        state.frame = replace(state.frame, day=day_for(arrival.date() + timedelta(days=1)))
    if Request.SAME_TIME in meaning.requests:
        clock = frame.leave if frame.leave and frame.leave.clock else None
        departure = state.journeys[0].departure.time()
        state.frame = replace(state.frame, leave=clock or Time(departure), near=departure)
    elif leg == Request.ONWARD and meaning.day is None:
        state.frame = replace(state.frame, leave=Time((arrival + _TO_CHANGE).time(), "after"))
    state.refused.clear()
    state.alternatives.clear()
    state.recent = ("from", "to")
    return replace(meaning, requests=meaning.requests - {Request.NO} | {leg}, partial=False)


def _leg_asked_for(state: State, meaning: Meaning) -> Request | None:
    """A journey that starts where the last one ended is a further leg, unless it corrects it."""
    frame, requests = state.frame, meaning.requests
    if Request.RETURN in requests:
        amends = frame.is_return and replace(meaning, requests=requests - LEGS)
        same_way = meaning.destination == frame.destination and not meaning.guessed
        return None if amends or same_way else Request.RETURN
    if Request.ONWARD in requests:
        return Request.ONWARD if meaning.destination != frame.destination else None
    then = state.then
    if then and any(
        alike(values_of(then).get(slot), said) for slot, said in values_of(meaning).items()
    ):
        return min(then.requests & LEGS, default=None)
    objects = meaning.corrects or requests & {Request.NO, Request.SWAP}
    if objects or not meaning.destination or meaning.origin != frame.destination:
        return None
    return Request.RETURN if meaning.destination == frame.origin else Request.ONWARD


def _over(meaning: Meaning, earlier: Meaning) -> Meaning:
    """What was said of a leg earlier, with whatever is said of it now in its place."""
    given = values_of(meaning)
    timed = given.keys() & TIME_SLOTS or meaning.part_of_day or meaning.requests & FIRST_OR_LAST
    kept = {
        slot: value
        for slot, value in values_of(earlier).items()
        if slot not in given and not (timed and slot in TIME_SLOTS)
    }
    return replace(
        meaning,
        part_of_day=meaning.part_of_day if timed else earlier.part_of_day,
        requests=meaning.requests | (frozenset() if timed else earlier.requests),
        confidences={**earlier.confidences, **meaning.confidences},
        **as_fields(dict(kept)),
    )
