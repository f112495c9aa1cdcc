"""Read the tags of rules/enquiry/requests.jsgf and choosing.jsgf, and a name spelt out."""

from collections.abc import Sequence

from dialogue.understanding.meaning import Request
from dialogue.understanding.phrases import CARRIER, UNEXPLAINED, VALUES, Phrase, neighbour, said
from dialogue.understanding.tags.fields import fields, number

_LEAST_BESIDE_DETAILS = 0.5
"""The confidence that a spoken request needs in a turn that also gives a place, day or time."""
_OPPOSITES = (
    (Request.YES, Request.NO),
    (Request.LATER, Request.EARLIER),
    (Request.FIRST, Request.LAST),
    (Request.DIRECT, Request.ANY_ROUTE),
)
_USUAL_LIST = 3
_SHORT_REPLY = 4
_OBJECTIONS = frozenset({"change", "wrong", "different", "another", "not", "incorrect"})


def read_requests(phrases: Sequence[Phrase], context: str, spoken: bool) -> set[Request]:
    """A "no" between two values only corrects the first. Of two opposites, the later counts."""
    details = [index for index, phrase in enumerate(phrases) if phrase.kind in VALUES]
    found = _lone_request(phrases)
    for index, phrase in enumerate(phrases):
        request = _in_context(phrase.value, context) if phrase.kind == "request" else None
        if (
            request == Request.HELLO
            and phrase.words[0] == "good"
            and index
            and context == "follow_up"
        ):
            request = Request.GOODBYE  # "Very well, good afternoon."
        if phrase.words in (("first",), ("last",)) and not _ranks_a_train(phrases, index):
            continue
        corrects = request == Request.NO and details and details[0] < index < details[-1]
        doubtful = spoken and details and phrase.tag.confidence < _LEAST_BESIDE_DETAILS
        if context == "follow_up" and not details and _has_to_go(phrases, index):
            request = Request.GOODBYE
        if request == Request.GOODBYE and _goes_on(phrases[index + 1 :]):
            continue
        if request and not corrects and (request == Request.NO or not doubtful):
            found.append(request)
    found += [Request(word) for word in said(phrases, "pick") if word in ("first", "last")]
    for pair in _OPPOSITES:
        sides = [request for request in found if request in pair]
        found = [request for request in found if request not in pair] + sides[-1:]
    return set(found)


def named_slot(phrases: Sequence[Phrase]) -> str | None:
    """The slot of "the day is wrong", or of the answer to "leaving or arriving?"."""
    for index, phrase in reversed(list(enumerate(phrases))):
        if phrase.kind == "named" and _is_objected_to(phrases, index):
            return phrase.value
    if "wrong" in said(phrases, "request"):
        return "any"
    verbs = [verb for verb in said(phrases, "cue") if verb != "reach"]
    alone = all(
        phrase.kind in ("cue", CARRIER) or phrase.value in ("yes", "no", "want")
        for phrase in phrases
    )
    return verbs[-1] if verbs and alone else None


def picked(phrases: Sequence[Phrase]) -> int | None:
    """The index of "the second one"."""
    words = said(phrases, "pick")
    if not words:
        return None
    return {"last": -1, "middle": 1}.get(words[-1]) or number(words[-1]) - 1


def listed_count(phrases: Sequence[Phrase]) -> int | None:
    lists = [phrase.tag for phrase in phrases if phrase.says("request", "list")]
    if not lists:
        return None
    count = fields(lists[-1]).get("count")
    return number(count) if count else _USUAL_LIST


def spelt_letters(phrases: Sequence[Phrase]) -> str:
    letters, times = "", 1
    for phrase in phrases:
        if phrase.kind == "letter":
            letters += phrase.value[0] * times
        times = 2 if phrase.kind == "double" else 1
    return letters


def _in_context(name: str, context: str) -> Request | None:
    match name:
        case "next":
            return Request.LATER if context == "follow_up" else None
        case "done":
            return Request.YES if context == "confirm" else Request.GOODBYE
        case "wrong":
            return Request.NO
        case "unsure":
            return None if context == "open" else Request.ANY
        case "never_mind":
            return Request.ACCEPT if context == "follow_up" else Request.RESTART
        case "accept":
            return Request.YES if context == "confirm" else Request.ACCEPT
    return Request(name)


def _is_objected_to(phrases: Sequence[Phrase], index: int) -> bool:
    """A phrase such as "the day" names a slot in a short reply, or beside "wrong"."""
    near = {word for phrase in phrases[max(index - 2, 0) : index + 3] for word in phrase.words}
    return len(phrases) <= _SHORT_REPLY or bool(near & _OBJECTIONS)


def _ranks_a_train(phrases: Sequence[Phrase], index: int) -> bool:
    """As the "first" of "what's the first" does, but not that of "I'll have my tea first"."""
    before, after = (neighbour(phrases, index, step) for step in (-1, 1))
    led = before is not None and (before.kind == "ask" or before.words[-1] in ("the", "your"))
    return led or len(phrases) <= _SHORT_REPLY or (before is None and after is not None)


def _has_to_go(phrases: Sequence[Phrase], index: int) -> bool:
    """As in "got to go, thanks", but not "got to go by bus"."""
    before, after = (neighbour(phrases, index, step) for step in (-1, 1))
    obliged = before is not None and before.says("clause", "want") and "want" not in before.words
    return obliged and phrases[index].words == ("go",) and (not after or after.words == ("now",))


def _goes_on(rest: Sequence[Phrase]) -> bool:
    """Whether what follows a goodbye is more than a word of parting."""
    if any(phrase.says("request", "goodbye") for phrase in rest):
        return False
    return len(said(rest, UNEXPLAINED)) > 1 or any(p.kind in ("ask", "correction") for p in rest)


def _lone_request(phrases: Sequence[Phrase]) -> list[Request]:
    """The request of "what?" or "sorry?", which within a sentence ask for nothing."""
    tagged = [p for p in phrases if p.kind not in (CARRIER, UNEXPLAINED) and p.value != "hello"]
    if not tagged or not all(p.kind == "alone" or p.value == "sorry" for p in tagged):
        return []
    if sum(phrase.kind in (CARRIER, UNEXPLAINED) for phrase in phrases) > 1:
        return []
    return [Request.REPEAT if tagged[-1].value == "sorry" else Request(tagged[-1].value)]
