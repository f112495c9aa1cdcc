"""The travel details of a turn: one journey, and perhaps a second in the same breath."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dialogue.understanding.clauses import Act, Clause, Row
from dialogue.understanding.doubt import CONTESTED
from dialogue.understanding.lookalikes import Setting
from dialogue.understanding.meaning import FIRST_OR_LAST, Day, Meaning, PartOfDay, Request, Time
from dialogue.understanding.mentions import Mention
from dialogue.understanding.phrases import CARRIER, UNEXPLAINED, VALUES, Phrase, breath, neighbour
from dialogue.understanding.slots import ENDS, TIMES, Slots
from dialogue.understanding.tags.requests import read_requests
from dialogue.understanding.tags.times import PARTS_OF_DAY, in_part_of_day
from recogniser.typed.tokens import MONTHS

_LEGS = {"back": Request.RETURN, "home": Request.RETURN, "onward": Request.ONWARD}
_DAY_STEPS: dict[str, int] = {Request.NEXT_DAY: 1, Request.PREVIOUS_DAY: -1}
_WAITING = ("stood", "standing", "stuck", "stranded", "waiting", "platform", "just", "ended")
_LET_DOWN = ("cancelled", "missed", "connections")
_SHORT_TURN = 4
_LIKE_A_DAY = re.compile(
    r"(week|fortnight|month|year's)'?s?|(?!holi|birth|mid|g').+da[ey]|.*morr[ao]w?|\w+(teenth|tieth)|"
    + "|".join(month for month in MONTHS if month not in ("march", "may"))
)


def journeys_of(row: Row, mentions: Sequence[Mention], at: Setting) -> Meaning:
    """With its requests. A clause about the way back is a second journey if it has a first."""
    leg = next((clause.leg for _, clause in row if clause.leg), None)
    whole = _journey(row, mentions, at)
    if leg is None:
        return whole
    first, second = (
        _journey(
            [(phrase, clause) for phrase, clause in row if bool(clause.leg) == is_second],
            [mention for mention in mentions if bool(mention.clause.leg) == is_second],
            replace(at, context="open") if is_second else at,
        )
        for is_second in (False, True)
    )
    returning = any(p.words in (("returning",), ("coming", "back")) for p, _ in row)
    only_why = at.context == "follow_up" and first.in_passing >= first.slots.keys()
    if _are_two(first, second, leg, returning) and not only_why:  # "It ends at three, so back..."
        courtesies = second.requests - FIRST_OR_LAST
        then = replace(second, requests=second.requests & FIRST_OR_LAST | {_LEGS[leg]})
        return replace(first, requests=first.requests | courtesies, then=then)
    follows = at.context == "follow_up" or not (whole.origin or whole.destination)
    return replace(whole, requests=whole.requests | {_LEGS[leg]}) if follows else whole


def _are_two(first: Meaning, second: Meaning, leg: str, returning: bool) -> bool:
    routed = bool(first.origin and first.destination)
    if leg == "onward":
        return routed and second.destination is not None
    if not first.slots or ((second.origin or second.destination) and not routed):
        return False
    same_kind = (first.day and second.day) or (_has_time(first) and _has_time(second))
    dated = first.day or _has_time(first)
    if leg == "home":
        return bool(same_kind)
    return bool(same_kind or (routed and returning) or (routed and dated and second.day))


def _has_time(meaning: Meaning) -> bool:
    return bool(
        meaning.leave or meaning.arrive or meaning.part_of_day or meaning.requests & FIRST_OR_LAST
    )


def _journey(row: Row, mentions: Sequence[Mention], at: Setting) -> Meaning:
    current = [phrase for phrase, clause in row if clause.act != Act.PAST]
    requests = read_requests(current, at.context, at.spoken)
    slots = Slots(at.context, at.spoken)
    slots.fill(mentions)
    day = slots.value("day", Day) or _day_not_understood(row, slots)
    if day and (days := _days_on(row, slots)):
        day = replace(day, days_later=day.days_later + days)
        slots.filled["day"] = slots.filled["day"].contested()
    refused = [r.value for r in slots.refusals if isinstance(r.value, Day)]
    if refused and not day and (step := requests.intersection(_DAY_STEPS)):
        day = replace(refused[-1], days_later=refused[-1].days_later + _DAY_STEPS[min(step)])
        day = replace(day, said=f"{day.said} {day.days_later:+}")  # "Not Friday, the day after."
        requests -= step
    part = _part_of_day(row, slots, at)
    if Request.SWAP in requests and _swaps_its_own_ends(row) and set(ENDS) <= slots.filled.keys():
        slots.filled |= {"from": slots.filled["to"], "to": slots.filled["from"]}
        requests -= {Request.SWAP, Request.NO}
    wants_next = at.context != "follow_up" and any(_asks_for_next(p) for p in current)
    if Request.BOARD in requests and {"from", "to"} <= slots.filled.keys():
        requests, wants_next = requests - {Request.BOARD}, True
    by_rank = wants_next or bool(requests & FIRST_OR_LAST)
    elsewhen = by_rank or _is_another_occasion(slots, mentions, row)
    for slot in slots.filled.keys() & TIMES:
        held = slots.filled[slot]
        if (elsewhen and held.in_passing) or (by_rank and _is_loose(held.mention, row)):
            del slots.filled[slot]
    leave, arrive = (_settled(slots.value(slot, Time), part) for slot in TIMES)
    if wants_next and not (leave or arrive or part) and (day is None or day.days_ahead == 0):
        leave = Time(minutes_ahead=0)
    lacking = {s: str(f.value) for s, f in slots.filled.items() if f.mention.lacking}
    filled = {slot: f for slot, f in slots.filled.items() if slot not in lacking}
    confidences = {slot: f.confidence for slot, f in filled.items()}
    if not (leave or arrive or part or day or requests & FIRST_OR_LAST) and _is_waiting(row, at):
        leave, confidences["leave"] = Time(minutes_ahead=0), CONTESTED
    has_clock = any(said and said.clock is not None for said in (leave, arrive))
    missing = [*(slot for slot in _unnamed_places(row) if slot not in slots.filled), *lacking]
    unclear = _time_to_ask(row, mentions)
    return Meaning(
        origin=slots.value("from", str),
        destination=slots.value("to", str),
        via=slots.value("via", str),
        day=day,
        leave=leave,
        arrive=arrive,
        part_of_day=None if has_clock or unclear else part,
        requests=frozenset(requests),
        refusals=tuple(slots.refusals),
        guessed=frozenset(slot for slot, f in filled.items() if f.guessed),
        named=None if leave or arrive or requests & FIRST_OR_LAST else unclear,
        missing=missing[-1] if missing else None,
        lacking=lacking.get(missing[-1]) if missing else None,
        confidences=confidences,
        in_passing=frozenset(slot for slot, f in filled.items() if f.in_passing),
        other_days=tuple(slots.other_days),
        corrects=any(f.mention.corrects for f in filled.values()),
    )


def _days_on(row: Row, slots: Slots) -> int:
    """The -1 of "it's on the thirtieth, and we'll go up the day before"."""
    if "day" not in slots.filled:
        return 0
    later = (p.value for p, _ in row if p.tag.start > slots.filled["day"].mention.tag.start)
    return sum(_DAY_STEPS.get(value, 0) for value in later)


def _swaps_its_own_ends(row: Row) -> bool:
    """As "York to Leeds, no, the other way round" does."""
    swap = next(phrase.tag for phrase, _ in row if phrase.says("request", "swap"))
    places = [phrase.tag for phrase, _ in row if phrase.kind == "place"]
    before = sum(place.start < swap.start for place in places)
    return before > 1 and len(places) - before < 2


def _asks_for_next(phrase: Phrase) -> bool:
    another = phrase.says("request", "later") and "another" in phrase.words
    return (
        another
        or phrase.says("request", "next")
        or (phrase.says("request", "list") and "next" in phrase.words)
    )


def _time_to_ask(row: Row, mentions: Sequence[Mention]) -> str | None:
    """Where there was a time, but a flight's, or an "o'clock" whose hour was not understood."""
    if any(m.kind == "time" and m.clause.act == Act.FLIGHT for m in mentions):
        return "arrive"
    return "time" if any(phrase.says(UNEXPLAINED, "o'clock") for phrase, _ in row) else None


def _is_waiting(row: Row, at: Setting) -> bool:
    """Whether the caller is stranded at the station, and so probably wants the next train."""
    here = {word for phrase, _ in row if phrase.says("role", "here") for word in phrase.words}
    let_down = any(word in _LET_DOWN for phrase, _ in row for word in phrase.words)
    return at.context == "open" and bool(here) and (let_down or not here.isdisjoint(_WAITING))


def _is_loose(time: Mention, row: Row) -> bool:
    """Whether a time is only part of the story that leads up to "so what's the last train"."""
    phrases = [phrase for phrase, _ in row]
    ranks = [at for at, phrase in enumerate(phrases) if phrase.kind in ("request", "pick")]
    ranks = [at for at in ranks if phrases[at].value in ("first", "last", "next")]
    if time.tag.value.startswith("now") or set(ranks) & set(breath(phrases, time.index)):
        return False
    leads_up = time.index < max(ranks, default=0)
    return time.astray or (leads_up and not (time.is_limit or time.cue_is_next_to_it))


def _is_another_occasion(slots: Slots, mentions: Sequence[Mention], row: Row) -> bool:
    """The time of Saturday's match is no guide to Friday's train, nor to one in the morning."""
    days = {
        mention.tag.value + str(mention.tag.children)
        for mention in mentions
        if mention.kind == "day"
    }
    own_day = "day" in slots.filled and not slots.filled["day"].in_passing and len(days) > 1
    return own_day or any(p.kind == "part" and clause.act == Act.INFORM for p, clause in row)


def _unnamed_places(row: Row) -> list[str]:
    """The ends for which the caller began a phrase, and named nothing that we know."""
    phrases, found = [phrase for phrase, _ in row], []
    for index, (phrase, clause) in enumerate(row):
        before = phrases[index - 1] if index else None
        after_a_name = (
            phrase.value == "to"
            and before is not None
            and (before.kind == "place" or before.says("cue", "reach"))
        )
        begun = phrase.says("role", "from", "bound") or after_a_name
        if clause.act != Act.INFORM or clause.leg or not begun:
            continue
        rest = [p for p in phrases[index + 1 :] if not p.says(CARRIER, "the", "um", "er", "erm")]
        if not rest or rest[0].kind in (UNEXPLAINED, "day", "time") or rest[0].says("role", "to"):
            found.append(ENDS[phrase.value != "from"])
    return found


def _day_not_understood(row: Row, slots: Slots) -> Day | None:
    """As in "on Whitsun", "on Lady Day" and "in a few weeks". It must not be taken as today."""
    phrases = [phrase for phrase, _ in row]
    if not slots.filled and slots.context not in ("day", "time"):
        return None
    for index, (phrase, clause) in enumerate(row):
        if phrase.kind != UNEXPLAINED or clause.act != Act.INFORM:
            continue
        before, after = neighbour(phrases, index, -1), neighbour(phrases, index, 1)
        named = (before and before.says(CARRIER, "on")) or (after and after.says(CARRIER, "day"))
        if named or _LIKE_A_DAY.fullmatch(phrase.value):
            return Day("some day", vague=True)
    return None


def _part_of_day(row: Row, slots: Slots, at: Setting) -> PartOfDay | None:
    """The "am" of a sentence is the verb, and an opening "morning" is a greeting."""
    times = [slots.filled[slot].mention.clause for slot in TIMES if slot in slots.filled]
    timed = {clause for phrase, clause in row if phrase.kind == "time"}.difference(times)

    def bears_on_the_journey(clause: Clause) -> bool:
        if clause.act == Act.INFORM or clause in times:
            return True
        return clause.act != Act.PAST and clause not in timed and at.context != "follow_up"

    parts = [
        (clause.act == Act.INFORM, index, PARTS_OF_DAY[phrase.value])
        for index, (phrase, clause) in enumerate(row)
        if phrase.kind == "part" and bears_on_the_journey(clause)
        if not _is_denied(row, index)
        if phrase.value != "am" or at.length <= 3 or row[index - 1][0].value in ("is", "that's")
        if phrase.words != ("early",) or _is_beside_a_value(row, index)
        if not _is_a_greeting(row, index)
    ]
    if parts:
        return max(parts)[-1]
    day = slots.filled.get("day")
    tonight = day and isinstance(day.value, Day) and day.value.said == "tonight"
    return "night" if day and tonight and bears_on_the_journey(day.mention.clause) else None


def _is_denied(row: Row, index: int) -> bool:
    """As in "not the morning", or a Scot's "no the morning"."""
    lead = [phrase for phrase, _ in row[max(index - 2, 0) : index]]
    scots = [p.words for p in lead] == [("no",), ("the",)] and not lead[-1].after_pause
    return any(phrase.kind == "not" for phrase in lead) or (scots and index > 2)


def _is_beside_a_value(row: Row, index: int) -> bool:
    beside = [phrase.kind for phrase, _ in row[max(index - 2, 0) : index + 2]]
    return len(row) <= _SHORT_TURN or ("day" in beside and UNEXPLAINED not in beside)


def _is_a_greeting(row: Row, index: int) -> bool:
    opens = all(p.kind == UNEXPLAINED or p.value in ("hello", "oh", "yes") for p, _ in row[:index])
    details = [p for p, _ in row[index + 1 :] if p.kind in (*VALUES, "clause", "ask")]
    alone = len(details) == 1 and details[0].kind in ("day", "time")
    return opens and bool(details) and not alone


def _settled(said: Time | None, part: PartOfDay | None) -> Time | None:
    return in_part_of_day(said, part) if said and part else said
