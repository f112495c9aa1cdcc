"""Choosing among the readings of a turn, with what the dialogue knows and the parser does not.

The dialogue knows which slot a bare "Leeds" must be for, what the caller has already refused,
and which readings make a journey that the timetable has.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

from dialogue.control.belief import as_spoken, without_asides
from dialogue.control.frame import (
    PLACE_SLOTS,
    TIME_SLOTS,
    Value,
    alike,
    as_fields,
    values_of,
    without_slots,
)
from dialogue.control.planning.route import DAY, Route
from dialogue.control.spelling import spelt_places
from dialogue.control.state import SURE, State
from dialogue.understanding.meaning import Meaning, Request
from timetable_data import Timetable

_READINGS_KEPT = 5
_IMPOSSIBLE = 0.1  # what a reading keeps of its confidence when no train makes its journey
_SEARCH_HORIZON = 7 * DAY


def rank(
    meanings: Sequence[Meaning], state: State, timetable: Timetable, now: datetime, *, typed: bool
) -> list[Meaning]:
    """The readings worth acting on, best first, each with its values in the right slots."""
    spelt = _spelt(meanings[0], state, timetable) if meanings else []
    worded = (replace(meaning, letters="") for meaning in meanings)
    placed = [without_asides(_placed(meaning, state), state) for meaning in worded if meaning]
    if placed and not placed[0] and not spelt:  # The turn was all aside.
        return [replace(placed[0], requests=frozenset({Request.ACCEPT}))] if state.journeys else []
    placed = spelt or (placed if typed else as_spoken(placed, state))
    deliberate = typed or bool(spelt)
    allowed = [m for m in placed if not _refused_slots(m, state, deliberate)][:_READINGS_KEPT]
    if placed and not allowed:
        refused = _refused_slots(placed[0], state, deliberate)
        rest = without_slots(placed[0], refused)
        if not set(refused) & set(state.question.slots):  # its "no" was about something else
            rest = replace(rest, requests=rest.requests - {Request.NO})
        return [rest] if rest else []
    if len(allowed) > 1 and not _is_possible(allowed[0], state, timetable, now):
        floor = allowed[0].confidence * _IMPOSSIBLE
        for index, rival in enumerate(allowed[1:], start=1):
            fills_as_much = values_of(rival).keys() >= values_of(allowed[0]).keys()
            if (
                rival.confidence > floor
                and fills_as_much
                and _is_possible(rival, state, timetable, now)
            ):
                return [allowed.pop(index), *allowed]
    return allowed


def _spelt(meaning: Meaning, state: State, timetable: Timetable) -> list[Meaning]:
    """A reading for each place that the letters may spell. Only a clear winner is sure."""
    beside_a_name = meaning.origin or meaning.destination
    if not meaning.letters or (beside_a_name and state.question.kind != "spell"):
        return []
    slot = state.question.place_slot or ("from" if state.frame.destination else "to")
    matches = spelt_places(meaning.letters, timetable.places)[:_READINGS_KEPT]
    exact = [name for name, cost in matches if cost == 0]
    readings = []
    for name, _ in matches:
        confidence = 1.0 if exact == [name] else SURE / 2
        reading = replace(meaning, letters="", confidences={slot: confidence})
        readings.append(replace(reading, confidence=confidence, **as_fields({slot: name})))
    return readings


def _placed(meaning: Meaning, state: State) -> Meaning:
    """Moves values whose role was not said to the slots that the conversation points to."""
    meaning = _picked(meaning, state)
    for slot in sorted(meaning.guessed):
        values = values_of(meaning)
        if slot in values:
            target = _target(slot, values[slot], meaning, state)
            if target not in values:
                confidences = {
                    target if s == slot else s: c for s, c in meaning.confidences.items()
                }
                fields = as_fields({slot: None, target: values[slot]})
                passing = frozenset(target if s == slot else s for s in meaning.in_passing)
                meaning = replace(meaning, confidences=confidences, in_passing=passing, **fields)
    return meaning


def _picked(meaning: Meaning, state: State) -> Meaning:
    """What "the first one" is: one of the stations or trains just listed, or the day's first."""
    question, requests = state.question, meaning.requests
    ends = {Request.FIRST: 0, Request.LAST: -1}
    index = next((ends[request] for request in requests & ends.keys()), meaning.pick)
    if question.options and index is not None and index < len(question.options):
        fields = as_fields({question.slots[0]: question.options[index]})
        return replace(meaning, requests=requests.difference(ends), pick=None, **fields)
    elsewhen = values_of(meaning) or meaning.part_of_day or Request.RETURN in requests
    if meaning.pick in (0, -1) and (elsewhen or len(state.listed) < 2):
        return replace(meaning, pick=None)
    return meaning if meaning.pick is None else replace(meaning, requests=requests.difference(ends))


def _target(slot: str, value: Value, meaning: Meaning, state: State) -> str:
    """The slot for a bare place or time."""
    family = PLACE_SLOTS if slot in PLACE_SLOTS else TIME_SLOTS
    held, question = values_of(state.frame), state.question
    asked = list(question.slots)
    clues = [meaning.named]
    if meaning.requests & {Request.BOARD, Request.ONWARD}:
        clues += ["from" if Request.BOARD in meaning.requests else "to", "leave"]
    if Request.RETURN in meaning.requests and not state.frame.is_return:
        clues += ["from" if value == held.get("to") else "to", "leave"]
    for refusal in meaning.refusals:
        clues += [refusal.slot] * (refusal.slot != "via")
        clues += [name for name in held if alike(held[name], refusal.value)]
    if question.kind == "confirm":
        clues += [name for name in asked if alike(held.get(name), value)]
        clues += [name for name in asked if value in state.alternatives.get(name, ())]
        asked = [] if Request.YES in meaning.requests else asked
    elif Request.NO in meaning.requests:
        recent = [name for name in state.recent if name in family]
        clues += [name for name in recent if value in state.alternatives.get(name, ())]
        clues += recent if len(recent) == 1 else []
    clues += asked
    if family == TIME_SLOTS:
        clues += [name for name in TIME_SLOTS if name in held]
    else:
        clues += [name for name in (slot, "to", "from") if name not in held]
    return next((clue for clue in clues if clue is not None and clue in family), slot)


def _refused_slots(meaning: Meaning, state: State, deliberate: bool) -> list[str]:
    """The slots in which a reading brings back a refused value.

    Callers may change their minds. We believe that they have when the value is beyond doubt and
    was typed or spelt, or when it comes after an answer and not as an objection to it.
    """
    values, held = values_of(meaning), values_of(state.frame)
    objects = Request.NO in meaning.requests
    free = deliberate or (bool(state.journeys) and not objects)
    refused = [
        slot
        for slot, value in values.items()
        if state.has_refused(slot, value)
        if not (free and meaning.confidences.get(slot, 1.0) >= SURE)
    ]
    if objects and state.question.kind == "confirm" and values.items() <= held.items():
        # "No, York", when asked whether it is York: the same mistake has been made twice.
        refused += [slot for slot in state.question.slots if slot in values]
    return refused


def _is_possible(meaning: Meaning, state: State, timetable: Timetable, now: datetime) -> bool:
    """Whether trains serve the places of a reading and, once both are known, join them."""
    places = {slot: v for slot, v in values_of(meaning).items() if isinstance(v, str)}
    if any(timetable.places[name].calls == 0 for name in places.values()):
        return False
    route = Route.of(replace(state.frame, **as_fields(dict(places))), timetable)
    if route is None or not places:
        return True
    if route.goes_nowhere:
        return False
    in_service = timetable.covers(now.date())
    return not in_service or bool(route.leaving(now.astimezone(UTC), _SEARCH_HORIZON))
