"""Turns that refer to what the system has said: one of its trains, their times, or its offer."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime

from dialogue.acts.exchange import Exchange
from dialogue.acts.informing import inform
from dialogue.control.days import date_of
from dialogue.control.frame import PLACE_SLOTS, TIME_SLOTS, alike, values_of, without_slots
from dialogue.control.state import Question
from dialogue.control.times import is_in
from dialogue.control.updates import accept_offer
from dialogue.turn import Turn
from dialogue.understanding.meaning import COURTESIES, LEGS, Meaning, Request, Time
from dialogue.wording.prompts import prompt
from timetable_data import Journey


def pick(turn: Exchange) -> Turn | None:
    """Puts on the table the train meant by "the second one", or by "the ten fifteen"."""
    state, meaning = turn.state, turn.meaning
    index = meaning.pick if meaning.pick is not None else _named_by_time(turn)
    if index is None:
        return None
    if index == 1 and len(state.listed) == 1:  # The second train of the day.
        return inform(turn.meaning_instead(Meaning(requests=frozenset({Request.LATER}))))
    if not state.listed:
        return turn.replies.not_understood()
    if index >= len(state.listed):
        sorry = prompt("trouble.no_such_train", count=len(state.listed))
        return turn.replies.ask("ask", state.question, sorry)
    chosen = state.listed[index]
    if state.frame.destination is None:  # It is from a departure board.
        state.frame = replace(state.frame, destination=chosen.destination)
    state.journeys, state.obstacle = (chosen,), None
    rest = replace(without_slots(meaning, list(TIME_SLOTS)), pick=None)
    return inform(turn.meaning_instead(replace(rest, requests=rest.requests - COURTESIES)))


def read_back(turn: Exchange) -> Turn | None:
    """The caller says the train's own times, to check them or to write them down."""
    state, meaning = turn.state, turn.meaning
    said = meaning.leave or meaning.arrive
    if not state.journeys or said is None or said.bound or meaning.corrects:
        return None
    journey, values = state.journeys[0], values_of(meaning)
    places = turn.replies.timetable.places
    ends = {end for leg in journey.legs for end in (leg.origin, leg.destination)}
    is_own = (
        not meaning.requests - (COURTESIES - {Request.NO}) - {Request.HOLD, Request.CHANGES}
        and all(ends & set(places[str(values[s])].stations) for s in PLACE_SLOTS if s in values)
        and not _turns_round(meaning, journey)
        and (
            not meaning.day
            or date_of(meaning.day, turn.replies.now.date()) == journey.leaves.date()
        )
        and _is_one_of_its_times(said, journey, meaning)
    )
    if not is_own:
        return None
    return turn.replies.ask("answer", turn.replies.follow_up(), prompt("aside.read_back"))


def check_half(turn: Exchange) -> Turn | None:
    """As in "that's p.m., yeah?" of a train that does leave then. It asks for no other."""
    state, meaning = turn.state, turn.meaning
    only_a_part = Meaning(part_of_day=meaning.part_of_day, requests=meaning.requests & COURTESIES)
    if not (state.journeys and meaning.part_of_day) or meaning != only_a_part:
        return None
    if not is_in(state.journeys[0].departure, meaning.part_of_day) or turn.says(Request.NO):
        return None
    return inform(turn.meaning_instead(Meaning(requests=frozenset({Request.CHECK}))))


def take_offer(turn: Exchange) -> Turn | None:
    """A yes to the nearest train, or to the further leg that was asked for earlier."""
    state = turn.state
    if turn.is_about_travel:
        return None
    if state.question.kind == "offer" and turn.says(Request.YES, Request.ACCEPT):
        accept_offer(state)
        return turn.replies.proceed()
    if state.then is None or state.question.kind not in ("return_next", "onward_next"):
        return None
    if turn.says(Request.NO):
        state.then = None
        return turn.replies.ask("ask", Question("follow_up"))
    wanted = turn.says(Request.YES) and not turn.says(Request.ACCEPT)
    return inform(turn.meaning_instead(Meaning(requests=state.then.requests))) if wanted else None


def _named_by_time(turn: Exchange) -> int | None:
    """Which other train of a list leaves at just the time that was said."""
    meaning, state = turn.meaning, turn.state
    said = meaning.leave
    if said is None or said.bound or values_of(meaning).keys() != {"leave"}:
        return None
    if meaning.requests & LEGS or state.question.asks != "follow_up":
        return None
    others = (pair for pair in enumerate(state.listed) if pair[1] not in state.journeys[:1])
    return next((index for index, other in others if _is_at(said, other.departure)), None)


def _turns_round(meaning: Meaning, journey: Journey) -> bool:
    return meaning.origin == journey.destination and "from" not in meaning.guessed


def _is_one_of_its_times(said: Time, journey: Journey, meaning: Meaning) -> bool:
    """A round hour that happens to be its arrival is more likely a new time to leave."""
    if _is_at(said, journey.departure):
        return not (meaning.origin and meaning.destination)  # which asks for it afresh
    plain = meaning.arrive or meaning.destination or (said.clock and said.clock.minute % 30)
    times = (time for leg in journey.legs for time in (leg.departure, leg.arrival))
    return bool(plain) and any(_is_at(said, time) for time in times)


def _is_at(said: Time, moment: datetime) -> bool:
    return alike(said, Time(moment.time()))
