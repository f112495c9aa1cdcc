"""The ear in a simulated room, with the real detector and synthetic speech. Time is in samples."""

import numpy as np
import pytest

from app.live.detector import FRAME, LoudnessDetector, load_detector
from app.live.ear import MAX_UTTERANCE_SECONDS, Ear
from app.live.echo import _SURE_PEAK, EchoGuard, find_echo
from app.voice import Voice
from dialogue import Heard, Meaning
from tests.app.live.builders import AtOnce

RATE = 16_000
PROMPT = "Welcome to the train enquiry. I can tell you when trains run. Where would you like to go?"
TO_YORK = Heard("to york", (Meaning(destination="York"),))


class Room:
    """Plays a prompt from time 0 until the caller is heard. `echo` is the room's response."""

    def __init__(self, prompt=(), echo=(0.0,), heard=TO_YORK, detector=None, barge_in=True):
        self.prompt, self.echo = np.asarray(prompt, np.float32), echo
        self.now = 0
        self.passes, self.expected, self.spoken = [], [], []
        self.heard, self.complete = heard, False
        guard = EchoGuard(self, echoes=not barge_in)
        self.ear = Ear(self, detector or load_detector(), guard, AtOnce(), self.expect)

    def recognise(self, samples, context):
        self.passes.append(self.now / RATE)
        return self.heard

    def is_complete(self, heard):
        return self.complete

    def expect(self, heard):
        self.expected.append(self.now / RATE)

    def follow(self, context):
        return lambda so_far: self.recognise(so_far, context)

    @property
    def quiet_seconds(self):
        return max(self.now - len(self.prompt), 0) / RATE if len(self.prompt) else np.inf

    def recent(self, seconds):
        count = round(seconds * RATE)
        return np.pad(self.prompt, (count, self.now))[self.now : self.now + count]

    def run(self, *parts):
        """The caller's side: speech, and seconds of silence."""
        caller = np.concatenate([np.zeros(int(p * RATE)) if np.isscalar(p) else p for p in parts])
        size = len(caller) + len(self.prompt) + len(self.echo)
        echo = np.fft.irfft(
            np.fft.rfft(np.append(self.prompt, 0), size) * np.fft.rfft(self.echo, size)
        )
        hiss = np.random.default_rng(0).normal(0, 0.002, len(caller))
        sound = (caller + np.tanh(echo[: len(caller)]) + hiss).astype(np.float32)
        for self.now in range(FRAME, len(sound), FRAME):
            if spoken := self.ear.feed(sound[self.now - FRAME : self.now]):
                self.spoken.append((self.now / RATE, len(spoken.samples) / RATE))
                self.ear.listen("open")
            if self.ear.hears_caller:
                self.prompt = self.prompt[: self.now]
        return self


def reverberant(delay, gain):
    tail = np.random.default_rng(1).normal(size=6000) * np.exp(-np.arange(6000) / 900)
    tail /= np.linalg.norm(tail)
    tail[0] += 0.7
    return gain * np.pad(tail, (int(delay * RATE), 0))


@pytest.fixture(scope="module")
def voice(voice):
    """A new one, as eSpeak's sound depends on what it has said before."""
    with Voice() as fresh:
        fresh.render(PROMPT)
        yield fresh


@pytest.fixture(scope="module")
def caller(voice):
    with Voice(rate=150) as slower:
        return slower.render("I need a ticket from Manchester to Edinburgh")


@pytest.mark.parametrize("detector", [load_detector, LoudnessDetector])
def test_an_utterance_is_found_whole_and_recognised_before_its_end_is_certain(caller, detector):
    room = Room(detector=detector()).run(1, caller, 3)
    [(ended, length)] = room.spoken
    stopped = 1 + len(caller) / RATE
    assert 0.2 < length - len(caller) / RATE < 0.9
    assert room.passes[0] < stopped - 1
    assert stopped < room.passes[-1] < ended - 0.9


def test_a_pause_in_mid_sentence_does_not_cut_the_caller_off(caller):
    assert len(Room().run(1, caller, 1.0, caller, 3).spoken) == 1
    assert len(Room().run(1, caller, 1.7, caller, 3).spoken) == 2
    hanging = Heard("to york from", TO_YORK.meanings)
    assert len(Room(heard=hanging).run(1, caller, 1.7, caller, 3).spoken) == 1


def test_a_complete_turn_ends_after_a_short_pause_and_its_reply_is_made_meanwhile(caller):
    room = Room()
    room.complete = True
    [(ended, _)] = room.run(1, caller, 3).spoken
    assert ended - 1 - len(caller) / RATE < 0.55
    assert room.expected[-1] < ended - 0.15


def test_the_first_sound_of_a_caller_who_goes_on_just_as_the_turn_ends_is_kept():
    def detector(frame):
        return float(np.abs(frame).max() > 0.1)

    word = np.sin(np.arange(8 * FRAME)) / 2
    room = Room(detector=detector)
    room.complete = True
    room.run(np.zeros(20 * FRAME), word, np.zeros(12 * FRAME), word, 1)
    assert [length > (len(word) + 12 * FRAME) / RATE for _, length in room.spoken] == [True, True]


def test_noise_and_a_click_are_not_speech():
    roar = np.random.default_rng(2).normal(0, 0.1, 2 * RATE)
    assert Room().run(1, roar, 1, np.ones(40), 3).passes == []


def test_endless_speech_is_ended():
    room = Room(detector=lambda frame: 1.0).run(MAX_UTTERANCE_SECONDS + 1)
    assert len(room.spoken) == 1


@pytest.mark.parametrize("start", [0.3, 2.5])
def test_with_a_headset_the_caller_can_interrupt(voice, caller, start):
    room = Room(voice.render(PROMPT)).run(start, caller, 3)
    [(_, length)] = room.spoken
    assert length > len(caller) / RATE
    assert len(room.prompt) / RATE < (1.8 if start < 1 else 3.2)


def test_interruption_by_voice_can_be_forbidden(voice, caller):
    assert Room(voice.render(PROMPT), barge_in=False).run(0.5, caller, 5).spoken == []


@pytest.mark.parametrize("delay", [0.0, 0.15, 0.9])
@pytest.mark.parametrize("gain", [0.02, 0.3, 3])
def test_the_system_never_answers_its_own_echo_but_hears_the_reply(voice, caller, delay, gain):
    prompt = voice.render(PROMPT)
    room = Room(prompt, reverberant(delay, gain)).run(len(prompt) / RATE + delay + 0.6, caller, 3)
    [(_, length)] = room.spoken
    assert len(room.prompt) == len(prompt)
    assert length == pytest.approx(len(caller) / RATE + 0.5, abs=0.4)


def test_an_echo_that_is_heard_late_on_a_busy_machine_is_still_an_echo(voice):
    room = Room(voice.render(PROMPT), reverberant(1.2, 0.5), barge_in=False)
    room.ear.guard.behind = 1.1
    assert room.run(10).spoken == []


def test_the_echo_of_a_short_prompt_is_not_answered_either(voice):
    assert Room(voice.render("Where to?"), reverberant(0.3, 0.5)).run(5).spoken == []


def test_speech_far_longer_than_the_prompt_is_not_its_echo_however_well_they_match(
    voice, caller, monkeypatch
):
    monkeypatch.setattr("app.live.echo.find_echo", lambda heard, played: (9.0, 0.1))
    room = Room(voice.render(PROMPT)[:3000]).run(0.1, caller, 3)
    assert (len(room.spoken), room.ear.guard.echoes) == (1, False)


def test_chance_does_not_grow_with_the_delays_that_a_busy_machine_must_search(voice, caller):
    heard, prompt = caller[:RATE], voice.render(PROMPT)[: RATE // 2]
    assert find_echo(heard, np.pad(prompt, (6 * RATE, 0)))[0] < _SURE_PEAK


def test_speech_that_began_before_the_prompt_did_is_not_its_echo_by_chance(voice, caller):
    prompt, margin = voice.render(PROMPT), (0, 6000)
    peaks = [
        find_echo(np.pad(caller[start:][:RATE], margin), np.pad(prompt[:played], (40_000, 0)))[0]
        for start in range(0, RATE, 2000)
        for played in range(5000, 13_000, 500)
    ]
    assert max(peaks) < _SURE_PEAK


@pytest.mark.parametrize(("seconds", "turns"), [(0.7, 0), (2, 1)])
def test_a_match_that_fades_is_an_echo_unless_the_speech_goes_on(
    voice, caller, monkeypatch, seconds, turns
):
    peaks = iter([9.0])
    monkeypatch.setattr("app.live.echo.find_echo", lambda heard, played: (next(peaks, 3.0), 0.1))
    room = Room(voice.render(PROMPT)).run(2.5, caller[: round(seconds * RATE)], 3)
    assert len(room.spoken) == turns
