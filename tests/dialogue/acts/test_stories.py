"""Turns in which the request is only a part, and remarks that must leave the train as it is."""

from dataclasses import replace
from datetime import datetime

import pytest

from dialogue import Dialogue, Heard
from tests.dialogue.callers import talk

GIVEN = "York to Leeds tomorrow at ten am"


def summary(turn):
    values = (v["time"] if isinstance(v, dict) else v for v in turn.frame.values())
    return {f"{slot} {value}" for slot, value in zip(turn.frame, values, strict=True)}


@pytest.mark.parametrize(
    ("script", "held"),
    [
        (
            "we've had a fortnight in Truro and need to get home to Derby",
            {"from Truro", "to Derby"},
        ),
        ("I came down from Hull earlier and I want to go back, I'm at York", {"to Hull"}),
        ("it's a mile from the station, so Chester by one, from Crewe", {"to Chester"}),
        ("I'm ringing from Hull, it's York to Leeds I want", {"from York", "to Leeds"}),
        ("York to Leeds Friday, no, Saturday, I'm busy on Friday", {"date 2026-03-07"}),
        ("York to Leeds, not Thursday, the day after", {"date 2026-03-06"}),
        (
            "the whistle blows at three, so what's the first train from York to Hull",
            {"train first"},
        ),
        ("York to Leeds, arriving by noon, I'm lunching at one", {"arrive 12:00"}),
        ("York to Leeds tomorrow, between ten and twelve in the morning", {"leave 10:00"}),
        ("York to Leeds, and in by half three in the afternoon", {"arrive 15:30"}),
        ("York to Leeds tomorrow / at eleven, fifteen", {"leave 11:15"}),
        ("York to Newcastle, Newport I mean, at two", {"to Newport"}),
        ("I'm on my way to Derby station, what's the next train for Leeds", {"from Derby"}),
        ("York to Leeds for Christmas Eve", {"date 2026-12-24"}),
        ("to Leeds / York I am", {"from York"}),
        ("to Leeds / Manchester, Victoria", {"from Manchester Victoria"}),
        ("to Leeds / Newport, South Wales", {"from Newport"}),
        ("Lynn to Stortford", {"from Kings Lynn", "to Bishops Stortford"}),
        ("Leeds to the airport of Birmingham", {"to Birmingham International"}),
        (f"{GIVEN} / and back on Friday at the same time", {"from Leeds", "leave 10:00"}),
        (f"{GIVEN} / what if I drove to Hull and went from there", {"from Hull", "to Leeds"}),
        ("York to Leeds at nine pm / and back in the morning", {"date 2026-03-03"}),
        (f"{GIVEN} / it finishes at three so what's there back about four", {"leave 16:00"}),
        (f"{GIVEN} / the weather's fine, so make it Hull instead", {"to Hull"}),
    ],
)
def test_the_request_is_found_in_the_story(enquiry, script, held):
    assert held <= summary(talk(enquiry, script))


@pytest.mark.parametrize(
    "remark",
    [
        "that is the morning, not the evening?",
        "that should be all right",
        "does that one carry on to Huddersfield",
        "am I in Leeds before eleven on that",
        "will that have me there for twelve tomorrow",
        "where's it going after that, where does it finish",
        "will it stop at Hull? A friend of mine is there",
        "how many times must I get off and on",
        "I didn't catch a word of that",
    ],
)
def test_a_remark_leaves_the_train_and_the_call(enquiry, remark):
    given, turn = talk(enquiry, GIVEN), talk(enquiry, f"{GIVEN} / {remark}")
    assert turn.act not in ("goodbye", "not_understood", "confirm")
    assert turn.frame == given.frame
    assert turn.journeys[:1] in ((), given.journeys[:1])


@pytest.mark.parametrize("parting", ["lovely, got to go", "thanks, night", "I'd better run"])
def test_a_parting_ends_the_call(enquiry, parting):
    assert talk(enquiry, f"{GIVEN} / {parting}").act == "goodbye"


def test_a_correction_that_is_partly_understood_is_confirmed(enquiry):
    assert talk(enquiry, f"{GIVEN} / actually make it Friday").act == "answer"
    assert talk(enquiry, f"{GIVEN} / actually, Friday, weather permitting").act == "confirm"


@pytest.mark.parametrize("words", ["I've got to go by bus", "lovely, night trains too"])
def test_the_words_of_a_parting_may_begin_something_else(enquiry, words):
    assert talk(enquiry, f"{GIVEN} / {words}").act != "goodbye"


def test_a_caller_on_the_platform_is_offered_the_next_train(enquiry):
    assert talk(enquiry, "I'm stuck at York and need to get to Leeds").act == "confirm"
    assert talk(enquiry, "I'm stuck at York and need to get to Leeds / yes").act == "answer"
    assert talk(enquiry, "I'm at York and need to get to Leeds").asks == "time"


def test_another_persons_old_home_is_not_taken_for_the_origin(enquiry):
    assert "from" not in talk(enquiry, "to Leeds, to my sister, she was in Hull before").frame


def test_a_route_is_refused_however_wordily(enquiry):
    turn = talk(enquiry, "Bath to Gatwick at ten, I'd rather not haul my things through London")
    assert "via" not in turn.frame


@pytest.mark.parametrize(("garbled", "act"), [(False, "answer"), (True, "confirm")])
def test_today_is_confirmed_if_a_day_may_have_been_lost(enquiry, garbled, act):
    call = Dialogue(enquiry, lambda: datetime(2026, 3, 2, 8))
    call.greet()
    said = enquiry.understander.read("York to Leeds at two pm").best
    turn = call.respond(Heard("", (replace(said, garbled=garbled),)))
    assert (turn.act, turn.frame["date"]) == (act, "2026-03-02")
