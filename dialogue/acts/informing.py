"""A turn that gives or corrects details, or asks about the journey that they make."""

from __future__ import annotations

from dataclasses import replace
from datetime import date, timedelta

from dialogue.acts.exchange import Exchange
from dialogue.control.days import beside, clashes, date_of, day_for, middle_of
from dialogue.control.frame import SLOTS, values_of
from dialogue.control.legs import begin_leg
from dialogue.control.planning.moving import STEPS
from dialogue.control.state import DOUBTFUL, Question, State, Wishes
from dialogue.control.updates import accept_offer, update
from dialogue.turn import Turn
from dialogue.understanding.meaning import LEGS, Day, Meaning, Request
from dialogue.wording.details import DETAILS
from dialogue.wording.prompts import date_words, prompt, sentences

_DETOURS = ("outside_feed", "no_direct", "no_via", "no_avoiding")
"""Offers that the frame cannot step on from."""
_WEEK = timedelta(weeks=1)


def inform(turn: Exchange, preface: str = "") -> Turn:
    """Updates the frame, and goes on to the next question or to the answer."""
    state, replies, now = turn.state, turn.replies, turn.replies.now
    if state.journeys and state.obstacle in _DETOURS and turn.meaning.requests & STEPS:
        accept_offer(state)
    before, trusted = state.frame, _trusted(state)
    shown = state.journeys[0].leaves.date() if state.journeys else replies.view.when.day
    meaning = _for_a_board(state, begin_leg(state, turn.meaning))
    meaning, objection = _with_date(meaning, state, shown, now.date())
    update(state, [meaning, *turn.readings[1:]], now, shown or now.date())
    _doubt_unsaid_day(turn, meaning)
    _note_wishes(state, meaning)
    if state.frame != before or state.doubts:
        state.journeys, state.listed, state.obstacle = (), (), None
    elif state.journeys and meaning.named and meaning.named not in (*SLOTS, "time"):
        return replies.ask("ask", Question("change"), prompt("trouble.refused"))
    held, was_held = values_of(state.frame), values_of(before)
    echo = tuple(slot for slot in held if held[slot] != was_held.get(slot))
    if meaning.missing and meaning.missing not in held:
        if not echo:
            why = "trouble.lacking" if meaning.lacking else "trouble.unknown_station"
            return replies.not_understood(why, place=meaning.lacking)
        missed = prompt(
            "trouble.lacking" if meaning.lacking else "trouble.missed", place=meaning.lacking
        )
        objection = sentences(objection, missed)
    _count_progress(state, meaning, trusted, changed=state.frame != before)
    if state.has_failed:
        return replies.goodbye("stuck")
    return replies.proceed(sentences(preface, turn.apology, objection), echo)


def _doubt_unsaid_day(turn: Exchange, meaning: Meaning) -> None:
    """With no day, a time is the next that comes. But the day may be what was not made out."""
    state, said = turn.state, meaning.leave or meaning.arrive
    if not (meaning.garbled and said and said.clock) or state.frame.day or state.journeys:
        return
    if day := turn.replies.view.when.day:
        state.frame, state.doubts["day"] = replace(state.frame, day=day_for(day)), DOUBTFUL


def _for_a_board(state: State, meaning: Meaning) -> Meaning:
    """A board is of trains to anywhere, unless this turn says where."""
    if Request.BOARD in meaning.requests and meaning.destination is None:
        frame = replace(state.frame, destination=None, via=None)
        state.frame = frame.without_time() if meaning.origin or frame.arrive else frame
    return meaning


def _with_date(
    meaning: Meaning, state: State, shown: date | None, today: date
) -> tuple[Meaning, str]:
    """The meaning with its day counted from the journey in hand, or else taken out and queried."""
    if meaning.day is None:
        return meaning, ""
    day, around, state.around = _in_context(meaning.day, meaning, state, shown, today), None, None
    found, objection = date_of(day, today), ""
    if day.vague:
        around = middle_of(day, today)
    elif found is None:
        objection = prompt("trouble.no_such_date")
    elif clashes(day, today):
        said, actual = (prompt("words.weekdays", n or 0) for n in (day.weekday, found.weekday()))
        words = date_words(found, year=False)
        around, objection = found, prompt("trouble.clash", date=words, said=said, actual=actual)
    else:
        contested = any(date_of(other, today) != found for other in meaning.other_days)
        confidence = min(meaning.confidences.get("day", 1.0), DOUBTFUL if contested else 1.0)
        return replace(meaning, day=day, confidences={**meaning.confidences, "day": confidence}), ""
    state.around = around
    return replace(meaning, day=None, named="day"), objection


def _in_context(day: Day, meaning: Meaning, state: State, shown: date | None, today: date) -> Day:
    if state.around:
        return beside(day, state.around, today)
    arrival = state.frame.outward_arrival
    if arrival and (meaning.requests & LEGS or not state.journeys):
        return beside(day, arrival.date(), today, onward=True)
    unanswered = not state.journeys and day.day_of_month is None  # A weekday may be a correction.
    if shown is None or unanswered or (meaning.origin and meaning.destination):
        return day
    if day.day_of_month is None and shown - today < _WEEK and not day.said.startswith("following"):
        return beside(day, arrival.date(), today, onward=True) if arrival else day
    near = beside(day, shown, today)
    objects = Request.NO in meaning.requests and date_of(near, today) == shown
    return day if objects else near


def _note_wishes(state: State, meaning: Meaning) -> None:
    """A step of whole days is a change of date, and one of hours moves among the day's trains."""
    old, requests = state.wishes, meaning.requests & (DETAILS | STEPS | {Request.BOARD})
    shift = meaning.shift if meaning.shift and meaning.shift.seconds else None
    if shift:
        requests |= {Request.LATER if shift > timedelta() else Request.EARLIER}
    kept = old.requests - {Request.BOARD} if meaning.destination else old.requests
    query, count = meaning.query or old.query, meaning.count or old.count
    state.wishes = Wishes(kept | requests, query, shift, count)
    if meaning.then or (meaning.origin and meaning.destination and not meaning.requests & LEGS):
        state.then = meaning.then


def _count_progress(
    state: State, meaning: Meaning, trusted: set[tuple[str, object]], *, changed: bool
) -> None:
    gained = {slot for slot, _ in _trusted(state) - trusted}
    asked = state.question.place_slot
    if state.journeys or (asked in gained if asked else gained):
        state.failures = 0
    elif not gained and _is_a_setback(state, meaning, changed=changed):
        state.failures += 1


def _trusted(state: State) -> set[tuple[str, object]]:
    """What the frame holds beyond doubt. A turn that adds to this is progress."""
    frame = state.frame
    held = {*values_of(frame).items(), ("part", frame.part_of_day), ("train", frame.train)}
    return {(name, value) for name, value in held if value and name not in state.doubts}


def _is_a_setback(state: State, meaning: Meaning, *, changed: bool) -> bool:
    """A "no" is, and so is a turn that does nothing. A value still to be confirmed is not."""
    if Request.NO in meaning.requests or meaning.refusals:
        return True
    opening = state.question.kind == "open" and not values_of(state.frame)
    return not (changed or opening or meaning.named)
