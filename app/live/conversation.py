"""The turns of a spoken call, on any channel."""

import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, replace
from functools import cache

from app.call import Call
from app.errors import bad_input
from app.files.audio import SAMPLE_RATE
from app.live.afterthought import (
    AFTERTHOUGHT_SECONDS,
    is_more_than_its_parts,
    is_mumble,
    may_be_tail,
    spliced,
)
from app.live.channel import Activity, Channel, Event, HangUp, Interrupt, Key, Sound, State, Typed
from app.live.detector import FRAME_SECONDS, load_detector
from app.live.ear import MAX_UTTERANCE_SECONDS, Ear, Spoken
from app.live.echo import EchoGuard
from app.live.keypad import HINTS, Keypad
from app.live.lanes import Lanes
from app.live.prompter import Prompter
from app.voice import Voice
from dialogue import Heard, Turn

NO_INPUT_SECONDS = 8.0
TYPING_SECONDS = 60.0

_DRAIN_SECONDS = 0.3


@dataclass(frozen=True)
class _Answered:
    """The caller's last turn, if it was spoken, and the context in which it was heard."""

    spoken: Spoken
    context: str


class Conversation:
    """Speaks each system turn, then waits for speech, a typed line, keys or too long a silence.

    barge_in: lets speech interrupt a prompt, where echo allows.
    on_turn: is told each system turn.
    on_wait: is told the seconds from the caller's last sound to the answer's first.
    """

    def __init__(
        self,
        call: Call,
        channel: Channel,
        voice: Voice,
        lanes: Lanes,
        barge_in: bool = True,
    ) -> None:
        self.on_turn: Callable[[Turn], None] = lambda turn: None
        self.on_wait: Callable[[float], None] = lambda seconds: None
        self._call = call
        self._channel = channel
        self._lanes = lanes
        self._prompter = Prompter(voice, channel.output)
        self._keypad = Keypad()
        detector = cache(load_detector)  # Not until the greeting has begun.
        self._ear = Ear(
            call,
            lambda frame: detector()(frame),
            EchoGuard(self._prompter, echoes=not barge_in),
            lanes,
            expect=self._rehearse,
            follows=not channel.has_keypad,
        )
        self._answered: _Answered | None = None
        self._stopped_speaking_at: float | None = None
        self._quiet_seconds = self._idle_seconds = 0.0
        self._typing = False

    def run(self, prepared: bool = False) -> None:
        """Hold the call until it ends. Unless `prepared`, each context loads during its prompt."""
        try:
            turn: Turn | None = self._call.greet()
            while turn:
                self._say(turn)
                if self._call.finished:
                    self._let_prompt_finish()
                    return
                turn = self._next_turn(None if prepared else self._prepare())
        finally:
            self._prompter.stop()
            self._ear.listen("open")

    def _prepare(self) -> Future[None]:
        context = self._call.context
        return self._lanes.submit(lambda: self._call.prepare(context))

    def _say(self, turn: Turn) -> None:
        since, self._stopped_speaking_at = self._stopped_speaking_at, None
        if self._channel.has_keypad and turn.act == "not_understood" and turn.asks in HINTS:
            turn = replace(turn, prompt=f"{turn.prompt} {HINTS[turn.asks]}")
        self._prompter.stop()
        self.on_turn(turn)
        self._channel.show(turn)
        self._prompter.speak(
            turn.speech, None if since is None else lambda: self.on_wait(time.monotonic() - since)
        )

    def _rehearse(self, heard: Heard) -> None:
        self._prompter.rehearse(self._call.preview(heard).speech)

    def _next_turn(self, preparing: Future[None] | None) -> Turn | None:
        self._ear.listen(self._call.context)
        self._quiet_seconds = self._idle_seconds = 0.0
        while not isinstance(event := self._channel.receive(), HangUp):
            if preparing and preparing.done():
                preparing.result()  # Raises if there is no model.
                preparing = None
            self._prompter.output = self._channel.output
            if turn := self._take(event) or self._keyed():
                return turn
            activity = self._activity(loading=preparing is not None)
            self._channel.report(State(activity, self._ear.partial, self._ear.guard.echoes))
        return None

    def _take(self, event: Event | None) -> Turn | None:
        match event:
            case Sound():
                return self._heard(event)
            case Typed(text):
                self._interrupt(typing=False)
                return self._typed(text)
            case Key(digit):
                self._interrupt(typing=False)
                self._keypad.press(digit, time.monotonic(), self._call.context)
            case Interrupt(typing):
                self._interrupt(typing)
        return None

    def _interrupt(self, typing: bool) -> None:
        self._prompter.stop()
        self._typing, self._idle_seconds, self._answered = typing, 0.0, None

    def _typed(self, text: str) -> Turn | None:
        try:
            return self._call.say(text)
        except bad_input() as error:
            self._channel.refuse(str(error))
            return None

    def _keyed(self) -> Turn | None:
        digits = self._keypad.entry(time.monotonic())
        return self._call.keyed(digits) if digits else None

    def _heard(self, sound: Sound) -> Turn | None:
        if self._keypad.digits:  # The line may carry the keys' tones.
            self._ear.listen(self._call.context)
            return None
        arrived = time.monotonic() - sound.behind
        self._ear.guard.behind = sound.behind
        if spoken := self._ear.feed(sound.frame):
            self._stopped_speaking_at = arrived - spoken.pause
            return self._answer(spoken)
        if self._ear.hears_caller:
            self._prompter.stop()
        if not self._ear.hears_speech:
            self._quiet_seconds += FRAME_SECONDS
            self._idle_seconds += 0 if self._prompter.busy else FRAME_SECONDS
        if self._idle_seconds < (TYPING_SECONDS if self._typing else NO_INPUT_SECONDS):
            return None
        self._answered = None
        return self._call.silence()

    def _answer(self, spoken: Spoken) -> Turn:
        """Answer an utterance. If it is only the tail of the one before, hear the two as one."""
        before, self._answered = self._answered, _Answered(spoken, self._call.context)
        soon = self._quiet_seconds < AFTERTHOUGHT_SECONDS
        if before and soon and may_be_tail(before.spoken, spoken):
            whole = self._joined(before, spoken)
            if is_more_than_its_parts(whole, before.spoken, spoken):
                spoken, self._answered = whole, _Answered(whole, before.context)
            elif is_mumble(before.spoken, spoken) and self._call.latest:
                self._answered = None
                return replace(self._call.latest, heard=spoken.heard.words)
        return self._call.respond(spoken.heard, spoken.samples)

    def _joined(self, before: _Answered, tail: Spoken) -> Spoken:
        samples = spliced(before.spoken, tail)
        seconds = len(samples) / SAMPLE_RATE
        if seconds > MAX_UTTERANCE_SECONDS:
            return tail
        heard = self._lanes.submit(lambda: self._call.recognise(samples, before.context), seconds)
        return Spoken(samples, heard.result())

    def _activity(self, loading: bool) -> Activity:
        if self._ear.hears_caller:
            return "hearing"
        if self._prompter.busy:
            return "speaking"
        return "loading" if loading else "listening"

    def _let_prompt_finish(self) -> None:
        while self._prompter.busy or self._prompter.quiet_seconds < _DRAIN_SECONDS:
            if isinstance(self._channel.receive(), HangUp | Interrupt):
                return
