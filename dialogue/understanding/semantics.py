"""What one reading of a turn means: its journey, or its question about the journey just given."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from dialogue.understanding.clauses import Act, in_clauses
from dialogue.understanding.journeys import journeys_of
from dialogue.understanding.lookalikes import Setting, really_meant
from dialogue.understanding.meaning import COURTESIES, FIRST_OR_LAST, LEGS, Meaning, Query, Request
from dialogue.understanding.mentions import Mention, mentions_of
from dialogue.understanding.phrases import CARRIER, UNEXPLAINED, Phrase, breath, phrases_of, said
from dialogue.understanding.tags.days import read_step
from dialogue.understanding.tags.questions import Parts
from dialogue.understanding.tags.requests import listed_count, named_slot, picked, spelt_letters
from dialogue.understanding.tags.times import read_time
from recogniser import Reading

_BEYOND_US = frozenset(
    {Request.CANNOT, Request.PERSON, Request.FARES, Request.BOOKING, Request.ON_TIME}
)
_MOVES = LEGS | FIRST_OR_LAST | {Request.LATER, Request.EARLIER, Request.LIST}
_OVERRULES: dict[Request, Collection[Request]] = {
    Request.CHANGES: (Request.DIRECT,),
    Request.FREQUENCY: (Request.LATER,),
    Request.STOPS: (Request.LIST,),
    Request.TERMINUS: (Request.LATER,),
    Request.IN_TIME: (Request.RETURN,),
    Request.FARES: (Request.CANNOT,),
    Request.BOOKING: (Request.CANNOT,),
}
"""Requests whose words, beside another, are only part of it: "list the stops"."""
_SENSES = {"yes": "content", "accept": "content", "thanks": "content", "goodbye": "content"}
"""Requests that bear each other out, as in "lovely, thanks, bye"."""
_SUBJECTS = frozenset({"that", "that's", "it's", "i'm", "i'll", "i've", "she's", "he's", "you're"})
_ASKING = ("do", "does", "is", "are", "can", "could", "will", "what", "how")
_WORDY = 3
"""So many carriers, with nothing to carry, were probably meant to say something."""


def meaning_of(reading: Reading, setting: Setting) -> Meaning:
    phrases = phrases_of(reading, setting.pauses)
    row, follows = in_clauses(phrases), setting.context == "follow_up"
    current = [phrase for phrase, clause in row if clause.act != Act.PAST]
    mentions = really_meant(mentions_of(row), phrases, setting)
    meant = _without_lookalikes(phrases, mentions)
    parts = Parts([phrase for phrase in current if phrase in meant], follows)
    questions, beyond = parts.requests(), parts.beyond_us()
    beyond |= {Request(name) for name in said(current, "request") if name in _BEYOND_US}
    beyond -= {Request.BOOKING} if questions else set()
    query = None
    if (
        follows
        and (questions - {Request.WHEELCHAIR} or beyond)
        and not _is_a_journey(mentions, parts)
    ):
        query = _query(mentions, parts) if questions else None
        keeps_its_day = not (
            beyond or questions & {Request.ON_TIME, Request.CHECK, Request.IN_TIME}
        )
        mentions = [m for m in mentions if m.kind == "day" and keeps_its_day]
    meaning = journeys_of(row, mentions, setting)
    if query or (follows and beyond):
        meaning = _without_loose_details(meaning)
    requests = (meaning.requests | questions | beyond) - _overruled(questions, beyond, follows)
    steps = [read_step(phrase.tag) for phrase in current if phrase.kind == "step"]
    meaning = replace(
        meaning,
        requests=requests,
        named=meaning.named or (None if questions else named_slot(current)),
        letters=spelt_letters(phrases),
        query=query if query != Query() else None,
        shift=steps[-1] if steps else None,
        pick=None if _is_of_a_leg(current, questions) else picked(current),
        count=listed_count(current) if Request.LIST in requests else None,
        confidence=_confidence(meant, setting),
        words=reading.words,
    )
    return _as_a_whole(meaning, phrases, setting.context)


def _overruled(questions: set[Request], beyond: set[Request], follows: bool) -> set[Request]:
    """Once there is a train, the "back" of "can I bring my bike back" asks for no other."""
    idle = {lesser for asked in questions | beyond for lesser in _OVERRULES.get(asked, ())}
    if follows and questions:
        idle |= {Request.BOOKING, Request.ONWARD}
    return idle | _MOVES if follows and beyond else idle


def _without_lookalikes(phrases: Sequence[Phrase], meant: Sequence[Mention]) -> list[Phrase]:
    kept = [phrases[mention.index] for mention in meant]
    return [p for p in phrases if p.kind not in ("place", "day", "time") or p in kept]


def _is_of_a_leg(phrases: Sequence[Phrase], questions: set[Request]) -> bool:
    """In a question, "the second train" is the one after the change, and not the next in a list."""
    named = (later for phrase, later in pairwise(phrases) if phrase.kind == "pick")
    return bool(questions) and any(later.words == ("train",) for later in named)


def _is_a_journey(mentions: Sequence[Mention], parts: Parts) -> bool:
    """Whether the turn gives both ends or the time of another leg, whatever else it asks."""
    roles = {mention.role for mention in mentions if mention.clause.act == Act.INFORM}
    another = any(mention.kind == "time" and mention.clause.leg for mention in mentions)
    return {"from", "to"} <= roles or (another and "whether" not in said(parts.phrases, "ask"))


def _query(mentions: Sequence[Mention], parts: Parts) -> Query:
    places = [mention.tag.value for mention in mentions if mention.kind == "place"]
    times = [read_time(mention.tag) for mention in mentions if mention.kind == "time"]
    return Query(
        places[-1] if places else None, times[-1] if times else None, parts.wants_yes_or_no
    )


def _without_loose_details(meaning: Meaning) -> Meaning:
    """The "morning" and the "from" of a question are the question's."""
    day = meaning.day if meaning.day and not meaning.day.vague else None
    return replace(meaning, day=day, part_of_day=None, missing=None)


def _confidence(phrases: Sequence[Phrase], setting: Setting) -> float:
    """That of the least certain thing that matters. Typed, only a name can be uncertain."""
    kinds = ("place", "day", "time", "request", "alone", "topic", "named", "step", "pick", "letter")
    doubts: defaultdict[str | int, float] = defaultdict(lambda: 1.0)
    for index, phrase in enumerate(phrases):
        if phrase.kind in (kinds if setting.spoken else ("place",)):
            asks = phrase.kind in ("request", "topic")
            sense = _SENSES.get(phrase.value, phrase.value) if asks else index
            doubts[sense] *= 1 - phrase.tag.confidence
    return 1 - max(doubts.values(), default=0.0)


def _as_a_whole(meaning: Meaning, phrases: Sequence[Phrase], context: str) -> Meaning:
    """Notes what is left over, and what that makes of the rest."""
    unexplained, wordy = bool(said(phrases, UNEXPLAINED)), len(said(phrases, CARRIER)) >= _WORDY
    asks, follows = _asks_something(phrases), context == "follow_up"
    if Request.GOODBYE in meaning.requests and not (meaning.origin or meaning.destination):
        farewell = meaning.requests & (COURTESIES | {Request.GOODBYE})
        if _ends_in_farewell(phrases):  # Whatever came before it was small talk.
            return Meaning(requests=farewell, confidence=meaning.confidence, words=meaning.words)
    parting = meaning.requests & {Request.THANKS, Request.ACCEPT, Request.GOODBYE}
    if parting and follows and not meaning.slots and _ends_in_night(phrases):
        return Meaning(requests=parting | {Request.GOODBYE}, confidence=meaning.confidence)
    if parting and meaning.day and meaning.day.days_ahead == 0 and meaning.slots.keys() == {"day"}:
        meaning = replace(meaning, day=None, part_of_day=None)  # "Thanks for your help today."
    if follows and asks and meaning == Meaning(missing=meaning.missing) and not meaning.lacking:
        meaning = replace(meaning, missing=None)  # "What's that going to cost?"
    only_courteous = not replace(meaning, requests=meaning.requests - COURTESIES)
    if follows and only_courteous and asks and (unexplained or wordy or len(phrases) > _WORDY):
        return replace(meaning, requests=frozenset({Request.CANNOT}), partial=True)
    if follows and not meaning and not asks and _is_a_remark(phrases):
        return replace(meaning, requests=frozenset({Request.ACCEPT}), partial=True)
    corrects = any(phrase.kind == "correction" for phrase in phrases)
    wants = any(p.says("clause", "want") and p.words != ("so",) for p in phrases)
    if context == "open" and not meaning and wants:  # "I need some times": the journey is to come.
        return replace(meaning, requests=frozenset({Request.HELLO}), partial=True)
    leads_nowhere = asks or corrects or wants or (wordy and Request.NO in meaning.requests)
    unanswered = follows and "whether" in said(phrases, "ask") and not meaning.requests - COURTESIES
    partial = unexplained or unanswered or (only_courteous and leads_nowhere)
    return replace(meaning, partial=partial, corrects=meaning.corrects or corrects)


def _asks_something(phrases: Sequence[Phrase]) -> bool:
    marked = any(p.kind == "ask" or p.words in (("is", "there"), ("are", "there")) for p in phrases)
    openings = (p for at, p in enumerate(phrases[:-1]) if p.after_pause or not at)
    return marked or any(
        phrase.words[0] in _ASKING for phrase in openings if len(phrase.words) == 1
    )


def _ends_in_farewell(phrases: Sequence[Phrase]) -> bool:
    """With no more after it than "now, love", and no question before it."""
    partings = (i for i, p in enumerate(phrases) if p.says("request", "goodbye", "hello", "done"))
    last = max(partings, default=0)
    topics = set(said(phrases, "topic"))
    asks = topics - {"facility"} or (topics and said(phrases, "ask"))
    return len(phrases) - last <= _WORDY and not asks


def _ends_in_night(phrases: Sequence[Phrase]) -> bool:
    """As "thanks, night now" does."""
    last = [phrases[at].words for at in breath(phrases, len(phrases) - 1)]
    return (last if len(phrases) >= _WORDY else last[-1:]) in ([("night",)], [("night",), ("now",)])


def _is_a_remark(phrases: Sequence[Phrase]) -> bool:
    """As "that's a long way" is: a statement, mostly in words that are known to ask nothing."""
    words = [word for phrase in phrases for word in phrase.words]
    states = not _SUBJECTS.isdisjoint(words) and len(words) > _WORDY
    objects = any(p.kind in ("not", "correction") or p.says("clause", "want") for p in phrases)
    return states and not objects and 2 * len(said(phrases, UNEXPLAINED)) <= len(words)
