"""Turns about the call itself, and requests that a timetable cannot meet. The frame stays."""

from __future__ import annotations

from dataclasses import replace

from dialogue.acts.exchange import Exchange
from dialogue.acts.informing import inform
from dialogue.control.state import Question
from dialogue.turn import Turn
from dialogue.understanding.meaning import COURTESIES, Meaning, Request
from dialogue.wording.prompts import prompt
from timetable_data import LiveStatus

_DRASTIC_CONFIDENCE = 0.5
"""Needed to end the call or to throw its frame away."""


def restart(turn: Exchange) -> Turn | None:
    if not turn.says(Request.RESTART):
        return None
    if turn.meaning.confidence < _DRASTIC_CONFIDENCE:
        return turn.replies.not_understood()
    turn.state.clear()
    return inform(turn, prompt("aside.restart"))


def say_goodbye(turn: Exchange) -> Turn | None:
    """A goodbye ends the call, and so does a plain "no" or "thanks" after "anything else?"."""
    if turn.has_more_than(COURTESIES | {Request.GOODBYE, Request.HOLD}):
        return None
    satisfied = turn.says(Request.THANKS, Request.NO) and not (
        turn.meaning.partial or turn.says(Request.HOLD)
    )
    kind = turn.state.question.kind
    taken = kind == "offer" and turn.says(Request.THANKS) and turn.says(Request.ACCEPT)
    if not (turn.says(Request.GOODBYE) or (satisfied and (kind == "follow_up" or taken))):
        return None
    if turn.meaning.confidence < _DRASTIC_CONFIDENCE:
        return turn.replies.not_understood() if turn.says(Request.NO, Request.GOODBYE) else None
    return turn.replies.goodbye("asked")


def repeat(turn: Exchange) -> Turn | None:
    return turn.last if turn.says(Request.REPEAT) and not turn.is_about_travel else None


def give_help(turn: Exchange) -> Turn | None:
    if not turn.says(Request.HELP) or turn.is_about_travel:
        return None
    if turn.apology:
        return decline(turn)
    advice = prompt("aside.help_after_answer" if turn.state.journeys else "aside.help")
    return turn.replies.ask("help", turn.state.question, advice)


def spell(turn: Exchange) -> Turn | None:
    if not turn.says(Request.SPELL) or turn.is_about_travel:
        return None
    state = turn.state
    slot = state.question.place_slot or ("from" if state.frame.destination else "to")
    return turn.replies.ask("ask", Question("spell", (slot,)))


def decline(turn: Exchange) -> Turn | None:
    """Fares, bikes, a person; and how trains are running, before there is a train to ask about."""
    state, replies = turn.state, turn.replies
    if turn.apology and not turn.is_about_travel:
        return replies.ask("help", state.question, turn.apology)
    no_source = replies.timetable.live_status == LiveStatus.NONE
    only = replace(turn.meaning, requests=turn.meaning.requests - COURTESIES)
    if no_source and not state.journeys and only == Meaning(requests=frozenset({Request.ON_TIME})):
        return replies.ask("help", state.question, prompt("live.no_source"))
    return None


def hold(turn: Exchange) -> Turn | None:
    if not turn.says(Request.HOLD) or turn.is_about_travel:
        return None
    question = turn.state.question
    return turn.replies.ask(
        "confirm" if question.kind == "confirm" else "ask", question, prompt("aside.hold")
    )


def acknowledge(turn: Exchange) -> Turn | None:
    """A yes, a no or a kind word after an answer, which does not end the call."""
    question, replies = turn.state.question, turn.replies
    if turn.is_about_travel or question.asks != "follow_up":
        return None
    if turn.says(Request.NO):
        return replies.ask("ask", Question("change"))
    wants_more = turn.meaning.requests == {Request.YES} and not turn.meaning.partial
    if wants_more and question.kind == "follow_up":
        return replies.ask("ask", question, prompt("aside.help_after_answer"))
    thanked = prompt("aside.thanks") if turn.says(Request.THANKS) else ""
    return replies.ask("ask", replies.follow_up(), thanked)
