"""How much of a turn to believe, given what was asked.

A station name that the recogniser cannot make out seldom comes back as nothing. It comes back as
other words: "Aviemore" as "eight p m", or "Ayr" as "help". So when a station was asked for, a
spoken turn without one has to be much surer of itself than usual.
"""

from __future__ import annotations

from dataclasses import replace

from dialogue.control.frame import PLACE_SLOTS, TIME_SLOTS, values_of, without_slots
from dialogue.control.state import DOUBTFUL, SURE, State
from dialogue.understanding.meaning import LEGS, Meaning, Request

_UNASKED = 0.3  # the least confidence for a day, time or request that was not asked for
_OVERRULING = 0.97  # the least for one that replaces a value, where a station was expected
_WORTH_ASKING = 0.1  # the least for a station that answers the question, from a lesser reading


def without_asides(meaning: Meaning, state: State) -> Meaning:
    """What was said in passing may fill a slot, but does not overturn one.

    The exceptions are confirmed: a day, an event's time, and a turn that corrects something.
    """
    held, values = values_of(state.frame), values_of(meaning)
    if meaning.requests & LEGS or _is_a_new_journey(meaning):
        return meaning
    content = meaning.requests & {Request.ACCEPT, Request.THANKS, Request.GOODBYE}
    steps = meaning.requests & {Request.LATER, Request.EARLIER}
    alone = values.keys() <= meaning.in_passing
    confidences, dropped = dict(meaning.confidences), []
    for slot in meaning.in_passing & values.keys():
        taken = state.frame.has_time if slot in TIME_SLOTS else slot in held
        if not (taken or state.journeys) or slot in state.question.slots:
            continue
        if (slot in ("arrive", "day") or meaning.corrects) and alone and not (content or steps):
            confidences[slot] = min(confidences.get(slot, 1.0), DOUBTFUL)
        else:
            dropped.append(slot)
    named = None if meaning.named == "arrive" and (content or steps) else meaning.named
    return replace(without_slots(meaning, dropped), confidences=confidences, named=named)


def _is_a_new_journey(meaning: Meaning) -> bool:
    return bool(meaning.origin and meaning.destination) and not {"from", "to"} <= meaning.in_passing


def as_spoken(meanings: list[Meaning], state: State) -> list[Meaning]:
    """The readings without what is too doubtful. None is left if the best has nothing left."""
    if not meanings:
        return []
    slot = state.question.place_slot if state.question.kind != "confirm" else None
    best, *others = (_believed(meaning, state, slot) for meaning in meanings)
    named = [m for m in others if slot and m.confidences.get(slot, 0) >= _WORTH_ASKING]
    if named and not replace(best, missing=None):
        return named
    return [best, *filter(None, others)] if best else []


def _believed(meaning: Meaning, state: State, asked: str | None) -> Meaning:
    values, held = values_of(meaning), values_of(state.frame)
    corrects = Request.NO in meaning.requests or bool(meaning.refusals)
    has_place = any(slot in values for slot in PLACE_SLOTS)
    instead_of_place = bool(asked or meaning.missing) and not has_place and not corrects
    floor = SURE if instead_of_place else _UNASKED
    # Beside a sure station, a doubtful day is asked about. Dropped, it would be taken as today.
    is_an_enquiry = any(meaning.confidences.get(slot, 0.0) >= SURE for slot in PLACE_SLOTS)

    def is_doubtful(slot: str) -> bool:
        rivals = TIME_SLOTS if slot in TIME_SLOTS else (slot,)
        overrules = instead_of_place and any(rival in held for rival in rivals)
        needed = _OVERRULING if overrules else floor
        expected = slot in PLACE_SLOTS or state.question.asks in ("day", "time", *TIME_SLOTS)
        return not (expected or is_an_enquiry) and meaning.confidences.get(slot, 1.0) < needed

    believed = without_slots(meaning, list(filter(is_doubtful, values)))
    if meaning.confidence >= floor:
        return believed
    if has_place:
        return replace(believed, requests=believed.requests - {Request.FARES, Request.BOOKING})
    requests = believed.requests & {Request.NO}  # which at worst costs a question
    part = None if instead_of_place else believed.part_of_day
    return replace(believed, requests=requests, named=None, part_of_day=part)
