"""Whether a reply is the one that the caller was after."""

import re
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Any

from benchmarks.calls.scripts import Step
from dialogue import Dialogue, Enquiry, Heard, Meaning, Turn
from dialogue.control.days import day_for
from dialogue.understanding.meaning import Bound, Refusal, Request, Time
from dialogue.wording.prompts import duration_words, time_words
from timetable_data import Journey, Timetable

Want = dict[str, Any]


def is_wanted(turn: Turn, want: Want, enquiry: Enquiry, now: datetime) -> bool:
    """Whether the frame is the caller's, or else gives the train that the caller's would."""
    if not _has_places(turn, want, enquiry.timetable):
        return False
    journey = turn.journeys[0] if turn.journeys else None
    if journey and "avoid" in want and turn.act == "answer":
        avoided = enquiry.timetable.places[want["avoid"]].stations
        if any(leg.destination in avoided for leg in journey.legs):
            return False
    as_asked = all(turn.frame.get(key) == want.get(key) for key in ("date", "via"))
    if as_asked and _has_time(turn, want) and (turn.frame.get("direct") or "direct" not in want):
        return True
    # A script does not tell "at" from "about".
    bounds: tuple[Bound | None, ...] = (None, "about")
    return any((journey,) == _model_answer(want, b, enquiry, now).journeys[:1] for b in bounds)


def agrees(turn: Turn, want: Want, timetable: Timetable) -> bool:
    """Whether a caller would say yes to the details that a confirmation puts to them."""
    frame, places, words = turn.frame, timetable.places, turn.prompt.lower()
    for slot in frame.keys() & {"from", "to", "via"}:
        held = places[frame[slot]]
        wanted = slot in want and held.overlaps(places[want[slot]])
        if f"{slot} {held.short_name.lower()}" in words and not wanted:
            return False
    if re.search(r"day\b|tomorrow", words) and frame.get("date") != want["date"]:
        return False
    if "leaving now" in words:
        return want.get("train") == "next"
    if not re.search("leaving|arriving", words):
        return True
    return _has_time(turn, want) or _has_hour(words, want)


def _has_hour(words: str, want: Want) -> bool:
    """For a time that is put with no am or pm, as the frame does not yet hold it."""
    said = re.search(r"(leaving|arriving) \D*(\d+)(?::(\d\d))?(?![\d:]| [ap]m)", words)
    wanted = said and want.get("leave" if said[1] == "leaving" else "arrive")
    if not (said and wanted):
        return False
    start, end = wanted if isinstance(wanted, list) else (wanted, wanted)
    hours = (int(said[2]) % 12 + half for half in (0, 12))
    return any(start <= f"{hour:02}:{said[3] or '00'}" <= end for hour in hours)


def answers(turn: Turn, step: Step, journey: Journey, timetable: Timetable) -> bool:
    """Whether a reply holds the fact that the question about `journey` asks for."""
    if step.about == "on_time":
        return turn.act == "help" and "timetable" in turn.prompt
    return any(fact in turn.prompt for fact in _facts(step, journey, timetable))


def _facts(step: Step, journey: Journey, timetable: Timetable) -> list[str]:
    """Any one of these in the reply answers the question."""
    rides = journey.rides or journey.legs
    first, last = rides[0], rides[-1]
    calls = [call for ride in rides for call in ride.calls]
    named = timetable.places[step.place].stations if step.place else ()
    there = [call for call in calls if call.place in named]
    direct = [] if journey.changes else ["direct"]
    match step.about:
        case "arrival":
            return [time_words(journey.arrival)]
        case "departure" | "half" | "repeat":
            return [time_words(journey.departure), time_words(journey.arrival)]
        case "duration":
            return [duration_words(journey.duration)]
        case "changes":
            return direct or [f"at {first.destination}"]
        case "wait":
            return direct or [duration_words(b.leaves - a.arrives) for a, b in pairwise(rides)]
        case "platform" | "arrival_platform":
            platform = first.platform if step.about == "platform" else last.arrival_platform
            return [f"platform {platform}" if platform else "which platform"]
        case "stops":
            return [call.place for call in first.calls[1:-1]] or ["non-stop"]
        case "stops_at" if there:
            return ["Yes", f"It calls at {there[0].place}"]
        case "stops_at" | "time_at":
            times = [time_words(at) for call in there for at in (call.arrival, call.departure)]
            return times or ["No,", "doesn't call", "goes on to", "comes from"]
        case "terminus":
            return [f"terminates at {ride.terminus}" for ride in rides]
        case "operator":
            return [first.operator or "who runs"]
        case "in_time":
            return ["Yes" if f"{journey.arrival:%H:%M}" <= str(step.time) else "No,"]
        case "frequency":
            return ["every", "only one"]
    raise ValueError(f"no such question: {step.about}")


def _has_places(turn: Turn, want: Want, timetable: Timetable) -> bool:
    """A town will do for its station, if the train is from that station, and the other way."""
    for slot, end in (("from", "origin"), ("to", "destination")):
        wanted, held = timetable.places[want[slot]], turn.frame.get(slot)
        used = getattr(turn.journeys[0], end) if turn.journeys else held
        if held != wanted.name and used not in wanted.stations:
            return False
    return True


def _has_time(turn: Turn, want: Want) -> bool:
    frame = turn.frame
    if "train" in want:
        return bool(frame.get("train") == want["train"])
    slot = "arrive" if "arrive" in want else "leave"
    held = frame.get(slot, {}).get("time")
    if not isinstance(want[slot], list):
        return bool(held == want[slot])
    start, end = want[slot]
    leaves = [f"{journey.departure:%H:%M}" for journey in turn.journeys[:1]]
    return any(start <= clock <= end for clock in (*filter(None, [held]), *leaves))


def _model_answer(want: Want, bound: Bound | None, enquiry: Enquiry, now: datetime) -> Turn:
    """The reply to the caller's meaning, given with no words."""
    leave, train = want.get("leave"), want.get("train")
    leave = leave[0] if isinstance(leave, list) else leave
    requests = [str(train)] * (train in ("first", "last")) + ["direct"] * ("direct" in want)
    day = date.fromisoformat(want["date"])
    said = Time(time.fromisoformat(leave), bound) if leave else None
    meaning = Meaning(
        want["from"],
        want["to"],
        want.get("via"),
        None if train == "next" and day - now.date() < timedelta(days=1) else day_for(day),
        Time(minutes_ahead=0) if train == "next" else said,
        Time(time.fromisoformat(want["arrive"]), "before") if "arrive" in want else None,
        requests=frozenset(map(Request, requests)),
        refusals=(Refusal(want["avoid"], "via"),) if "avoid" in want else (),
    )
    return Dialogue(enquiry, lambda: now).respond(Heard("", (meaning,)), typed=True)
