"""How the enquiry listens, with a model that hears spelling."""

from dataclasses import replace
from functools import cache

import pytest

from dialogue.understanding.listener import NEAR_MISS, Listener, enquiry_grammar
from tests.recogniser.builders import TOY, LetterModel, spoken

STATIONS = ["Leeds", "York", "Manchester Piccadilly", "Stratford-upon-Avon"]


class SharpEars(LetterModel):
    settings = replace(TOY, wildcard=8.0)

    def word_models(self, word):
        return super().word_models(word.replace("'", ""))

    def local_costs(self, samples):
        return super().local_costs(samples) * 3


@cache
def listener():
    return Listener(enquiry_grammar(STATIONS), SharpEars(), background=True)


def test_every_word_of_the_rules_is_in_the_search():
    task = listener().task("open")
    assert task.a_posteriori.vocabulary <= {word for word, _ in task.network.words}


def test_elsewhere_has_no_name_that_the_timetable_serves():
    lists = enquiry_grammar(STATIONS).subsets("to").a_priori.lists
    names = dict(lists["elsewhere"])
    assert {"paris", "new york", "saint ives"} <= names.keys()
    assert not {"york", "manchester", "stratford upon avon"} & names.keys()


def test_a_place_that_the_timetable_lacks_is_heard_as_itself():
    heard = listener().recognise(spoken("to dunfermline"), "to")
    assert heard.words == "to dunfermline"
    assert "place" not in heard.slots


def test_a_word_that_sounds_like_a_station_is_a_near_miss_when_one_was_asked_for():
    heard = listener().recognise(spoken("needs"), "to")
    assert (heard.words, heard.slots, heard.confidence) == ("needs", {"place": "Leeds"}, NEAR_MISS)


@pytest.mark.parametrize(
    ("said", "context"), [("needs", "time"), ("needs", "open"), ("beautiful", "to"), ("   ", "to")]
)
def test_there_is_no_near_miss_unasked_or_from_afar(said, context):
    heard = listener().recognise(spoken(said), context)
    assert not any("place" in reading.slots for reading in heard.readings)


def test_a_day_amid_talk_about_other_things_is_not_understood():
    strange = "government tomorrow blood president science animal military century"
    assert not listener().recognise(spoken(strange), "open").readings
    assert listener().recognise(spoken("i would like to go there tomorrow please"), "open").readings


def test_there_is_no_near_miss_in_sound_that_is_barely_speech():
    costs = listener().local_costs(spoken("needs"))
    assert listener().decode(costs, "to").slots == {"place": "Leeds"}
    costs[:, 0] = costs[:, 0].clip(max=2.0)  # Silence now fits nearly as well.
    faint = listener().decode(costs, "to")
    assert not faint.silent
    assert "place" not in faint.slots
