import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialogue.understanding.meaning import CONTEXTS, SPELLING, Request
from rules import check_grammar, sample_sentences
from tests.dialogue.callers import meaning, summary, understander

WAYS_TO_ASK = {
    "yes": "yes; yeah, that's right; aye; OK; yes please; y; no problem",
    "no": "no; nope; that's not right; that's wrong; no it isn't; yes, sorry, no; I don't think so",
    "later": "later; anything later?; the next one; the one after that; next train; too early",
    "earlier": "an earlier one; the one before; is there anything sooner; that's too late",
    "first": "the first train; first thing; as early as possible; what's the earliest",
    "last": "the last train; when's the last one; what's the latest I can go",
    "fastest": "which is quickest",
    "return": "and the return; what about coming back; the way back; how do I get back; and back?",
    "duration": "how long does it take; what's the journey time; how long is that",
    "arrival": "when does it arrive; what time does that get in; when do I get there; arrival time",
    "departure": "when does it leave; what time was that",
    "changes": "where do I change; is it direct; do I have to change; how many changes",
    "platform": "which platform; what platform does it go from",
    "next_day": "what about the day after; the next day",
    "previous_day": "the day before",
    "direct": "direct trains only; no changes; I don't want to change; is there a direct train",
    "any_route": "changes are fine; I don't mind changing; it doesn't have to be direct",
    "any": "any; either; any time; I don't mind; it doesn't matter; whenever",
    "fares": "how much is it; what's the fare; what does a ticket cost",
    "booking": "can I book a seat; I want to buy a ticket",
    "repeat": "repeat that; say that again; pardon; sorry?; what?; I didn't catch that; come again",
    "help": "help; help me; can you help; what can I say; I don't understand",
    "restart": "start again; start over; a new journey; cancel that",
    "spell": "can I spell it",
    "thanks": "thanks; thank you very much; cheers; thanks for your help",
    "hello": "hello; good evening",
    "goodbye": "goodbye; bye bye; that's all; that's it; nothing else; I'm done; quit",
    "accept": "great; smashing; that'll do; got it; that's a fair old trek",
    "same_time": "the same time; same sort of time",
    "hold": "hang on; one moment; bear with me; two secs; let me get a pen",
    "swap": "the other way round; swap them; that's back to front",
    "onward": "and then on; I'm carrying on",
    "list": "the next three; what are my options; give me a few trains",
    "board": "departures; anywhere",
    "frequency": "how often do they run; are they every hour",
    "stops": "where does it stop; list the stations it calls at; what's the first stop",
    "terminus": "where does it terminate; what's the last stop; where's it going on to",
    "wait": "how long is the wait; how long have I got between trains",
    "operator": "who runs it; which company is that",
    "arrival_platform": "what platform does it arrive at; which platform will he come in on",
    "countdown": "how long until it leaves",
    "in_time": "will that get me there by eleven; so I'd be there before one",
    "on_time": "is it on time; has it been cancelled; any delays",
    "check": "is that am or pm; was that nine fifteen or nine fifty",
    "access": "is it wheelchair accessible",
    "wheelchair": "I use a wheelchair",
    "person": "can I speak to a real person",
    "cannot": "can I take my bike; is there parking at York; may we bring the spaniel",
    "no thanks": "no thanks; no, thank you",
    "yes duration": "yes, and how long is it",
    "last return": "the last train back",
}


@pytest.mark.parametrize(
    ("text", "requests"),
    [(text, names) for names, ways in WAYS_TO_ASK.items() for text in ways.split("; ")],
)
def test_a_request_is_recognised_and_fills_no_slot(text: str, requests: str) -> None:
    said = meaning(text, "follow_up")
    assert (said.requests, said.slots) == (set(requests.split()), {})


def test_every_request_has_a_way_to_ask_for_it() -> None:
    assert set(Request) <= set(WAYS_TO_ASK)


@pytest.mark.parametrize(
    ("text", "requests", "slots"),
    [
        ("and coming back on Sunday at six", "return", "day sunday, leave 06:00"),
        ("back at five", "return", "leave 05:00"),
        ("is there one before nine", "", "leave before 09:00"),
        ("the train after ten", "", "leave after 10:00"),
    ],
)
def test_a_follow_up_can_hold_slots(text: str, requests: str, slots: str) -> None:
    assert meaning(text, "follow_up").requests == set(requests.split())
    assert summary(text, "follow_up") == slots


@pytest.mark.parametrize(
    ("text", "request_", "place", "whether"),
    [
        ("what time does it leave York", "departure", "York", False),
        ("when does it get to York", "arrival", "York", False),
        ("do I change at Ely", "changes", "Ely", True),
        ("Doncaster, does it stop there?", "stops", "Doncaster", True),
    ],
)
def test_the_place_in_a_question_is_the_questions(text, request_, place, whether) -> None:
    said = meaning(text, "follow_up")
    assert (said.requests, said.slots) == ({request_}, {})
    assert (said.query.place, said.query.whether) == (place, whether)


@pytest.mark.parametrize(
    "text",
    [
        "can you help me find a train to York",
        "I need some help getting to York",
        "right, I want to go to York",
        "I want to go to York again",
        "to York next Friday",
        "to York no later than nine",
        "to York, first class",
    ],
)
def test_an_enquiry_holds_no_request_by_accident(text: str) -> None:
    said = meaning(text)
    assert (said.destination, said.requests - {Request.YES}) == ("York", set())


@pytest.mark.parametrize(
    ("text", "slot"),
    [
        ("the day is wrong", "day"),
        ("change the destination", "to"),
        ("a different time", "time"),
        ("arriving", "arrive"),
        ("that's not what I said", "any"),
    ],
)
def test_a_slot_can_be_named_without_a_value(text: str, slot: str) -> None:
    assert meaning(text, "confirm").named == slot


@pytest.mark.parametrize(
    "text", ["the cat sat on the mat", "um", "qwzx", "what is the time in Peru"]
)
def test_talk_about_something_else_fills_no_slot(text: str) -> None:
    heard = understander().read(text)
    assert (heard.best.slots, heard.silent) == ({}, False)


def test_an_empty_line_is_silence() -> None:
    heard = understander().read("  ")
    assert (heard.meanings, heard.silent) == ((), True)


def test_the_rules_have_no_slips_and_every_context() -> None:
    grammar = understander().grammar
    assert set(grammar.contexts) == {*CONTEXTS, SPELLING}
    assert check_grammar(grammar) == []


@pytest.mark.parametrize("context", ["open", "time", "day"])
def test_whatever_the_rules_accept_has_a_meaning_that_fits_the_slots(context: str) -> None:
    for sentence in sample_sentences(understander().grammar, 300, context):
        assert set(meaning(sentence, context).slots) <= {
            "from",
            "to",
            "via",
            "day",
            "leave",
            "arrive",
        }


@given(st.data(), st.sampled_from([*CONTEXTS, SPELLING]))
def test_any_jumble_of_known_words_gives_distinct_meanings(
    data: st.DataObject, context: str
) -> None:
    words = sorted(understander().grammar.subsets(context).strict.vocabulary)
    text = " ".join(data.draw(st.lists(st.sampled_from(words), max_size=12)))
    meanings = understander().read(text, context).meanings
    assert all(meanings)
    assert len(set(meanings)) == len(meanings)
