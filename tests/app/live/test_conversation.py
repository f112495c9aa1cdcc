"""The real dialogue on a scripted channel. A burst of tone stands for each piece of speech."""

from concurrent.futures import Future
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from app.call import Call
from app.clock import Clock
from app.files.call_log import CallLog
from app.files.script import read_script
from app.live import conversation
from app.live.channel import HangUp, Interrupt, Key, Sound, Typed
from app.live.conversation import Conversation
from app.live.detector import FRAME, FRAME_SECONDS
from dialogue import Enquiry, Heard
from tests.app.live.builders import AtOnce
from timetable_data import load_timetable

NOW = datetime(2026, 3, 2, 8)
TONE = np.resize(np.float32([1, -1]), FRAME)


@pytest.fixture(scope="module")
def enquiry():
    return Enquiry(load_timetable())


@pytest.fixture(autouse=True)
def tone_is_speech(monkeypatch):
    monkeypatch.setattr(conversation, "load_detector", lambda: lambda frame: float(frame.any()))


class Caller:
    """Channel, voice and loudspeaker in one. Its script is words, seconds of silence and events."""

    busy, quiet_seconds = False, float("inf")

    def __init__(self, enquiry, *script, has_keypad=False, log=None):
        self.output, self.has_keypad = self, has_keypad
        self.pieces, self.turns, self.made, self.refusals = [], [], [], []
        self.events = (event for part in script for event in self.events_of(part))
        call = Call(enquiry, Clock(NOW), log)
        call.recognise = lambda samples, context: self.read(enquiry, samples, context)
        call.follow = lambda context: lambda samples: Heard("")
        Conversation(call, self, self, AtOnce()).run(prepared=True)

    def events_of(self, part):
        if isinstance(part, str):
            self.pieces.append(part)
            return [Sound(TONE * len(self.pieces) / 10)] * 8
        if isinstance(part, int | float):
            return [Sound(TONE * 0)] * round(part / FRAME_SECONDS)
        return [part]

    def read(self, enquiry, samples, context):
        self.recognised = samples
        numbers = dict.fromkeys(np.abs(samples * 10).round().astype(int).tolist())
        return enquiry.understander.read(
            " ".join(self.pieces[number - 1] for number in numbers if number), context
        )

    def receive(self):
        return next(self.events, HangUp())

    def show(self, turn):
        self.turns.append(turn)
        self.made.append("shown")

    def refuse(self, cause):
        self.refusals.append(cause)

    def phrases(self, text):
        return [text]

    def render_soon(self, text):
        self.made.append(text)
        made = Future()
        made.set_result(TONE)
        return made

    def report(self, *_):
        pass

    play = stop = report

    @property
    def acts(self):
        return [turn.act for turn in self.turns[1:]]


def test_a_whole_enquiry_is_answered_in_half_a_second_with_a_prompt_made_beforehand(enquiry):
    caller = Caller(enquiry, "from york to leeds at ten", 0.5)
    speech = caller.turns[-1].speech
    assert caller.acts == ["answer"]
    assert caller.made[-3:] == [speech, "shown", speech]


def test_a_hesitant_caller_is_not_cut_off(enquiry):
    caller = Caller(enquiry, "from york to", 1.5, "erm", 1.5, "leeds at ten", 2.1)
    assert caller.acts == ["answer"]
    assert caller.turns[-1].frame["to"] == "Leeds"


def test_one_short_sound_after_a_hesitation_may_be_a_filler_whatever_it_is_heard_as(enquiry):
    script = Typed("york to leeds tomorrow"), "at about", 0.8, "one", 1.5
    assert Caller(enquiry, *script).acts == ["ask"]
    assert Caller(enquiry, *script, 0.6).acts == ["ask", "answer"]


def test_the_tail_of_a_turn_that_was_cut_off_is_heard_with_its_head(enquiry):
    caller = Caller(enquiry, Typed("york to leeds tomorrow"), "at eleven", 0.6, "oh five", 2.5)
    assert caller.turns[-1].frame["leave"]["time"] == "11:05"
    pause = np.count_nonzero(np.trim_zeros(caller.recognised) == 0) / FRAME * FRAME_SECONDS
    assert pause < 0.1  # A longer one would be heard as a comma.


@pytest.mark.parametrize(("confidence", "time"), [(0.9, "10:00"), (1.0, "10:30")])
def test_a_tail_that_was_doubtful_alone_is_mended_by_its_head(enquiry, confidence, time):
    class Misheard(Caller):
        def read(self, enquiry, samples, context):
            heard = super().read(enquiry, samples, context)
            if heard.words != "at ten am":
                return heard
            wrong = enquiry.understander.read("half ten am", context)
            return replace(wrong, meanings=(replace(wrong.best, confidence=confidence),))

    caller = Misheard(enquiry, Typed("to leeds"), "from york", 0.6, "at ten am", 2.5)
    assert caller.turns[-1].frame["leave"]["time"] == time


def test_a_late_mumble_gets_the_answer_again_and_a_later_one_is_a_turn(enquiry):
    soon, later = (Caller(enquiry, "york to leeds at ten", gap, "wibble", 2.5) for gap in (0.6, 3))
    assert soon.turns[-1].prompt == soon.turns[-2].prompt
    assert later.acts == ["answer", "not_understood"]


def test_a_quick_correction_is_not_taken_for_a_tail(enquiry):
    caller = Caller(enquiry, "york to leeds at ten", 0.6, "no at eleven am on friday", 2.5)
    assert caller.turns[-1].frame["leave"]["time"] == "11:00"


def test_a_no_that_would_end_the_call_waits_for_a_correction(enquiry):
    caller = Caller(enquiry, Typed("york to leeds at ten"), "no", 1.6, "I said eleven", 2.5)
    assert caller.acts == ["answer", "answer"]


def test_silence_is_remarked_on_but_not_while_the_caller_types(enquiry):
    assert Caller(enquiry, 9).acts == ["no_input"]
    assert Caller(enquiry, Interrupt(typing=True), 30).acts == []


def test_a_line_that_cannot_be_read_leaves_the_call_going(enquiry):
    caller = Caller(enquiry, Typed("york " * 50_000), Typed("to York"))
    assert (len(caller.refusals), caller.acts) == (1, ["ask"])


def test_a_telephone_caller_who_is_not_understood_is_told_of_the_keys(enquiry):
    script = Typed("york to leeds tomorrow"), Typed("wibble")
    assert "key in" in Caller(enquiry, *script, has_keypad=True).turns[-1].prompt
    assert "key in" not in Caller(enquiry, *script).turns[-1].prompt


def test_keys_make_a_turn_that_the_log_replays(enquiry, vodis, tmp_path):
    log = CallLog(tmp_path, NOW, {})
    caller = Caller(enquiry, Typed("york to leeds tomorrow"), *map(Key, "0930"), log=log)
    assert caller.turns[-1].frame["leave"]["time"] == "09:30"
    assert read_script(log.path).steps[-1].keys == "0930"
    assert vodis("replay", log.path).status == 0
