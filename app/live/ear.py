"""Recognising the caller while they speak, and deciding when they have finished.

The final pass starts as soon as a pause does. If the caller goes on it is thrown away; if not, it
is ready by the time the pause has lasted long enough.
"""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Protocol

from app.files.audio import Samples, condition
from app.live.detector import Detector
from app.live.echo import EchoGuard, Source
from app.live.endpointer import Endpointer
from app.live.lanes import Lanes
from app.live.patience import COMPLETE_PAUSE, HANGING_PAUSE, patience
from dialogue import Heard

MAX_UTTERANCE_SECONDS = 28.0
PARTIAL_EVERY_SECONDS = 0.6

_FILLER_SECONDS = 0.6
_BUSY_PAUSE = 0.28  # On a busy machine, a shorter pause is too likely a breath to be worth a pass.


@dataclass(frozen=True)
class Spoken:
    """An utterance, what was made of it, and the seconds of pause that followed it.

    The speech begins `lead_in` seconds into the samples.
    """

    samples: Samples
    heard: Heard
    pause: float = 0.0
    lead_in: float = 0.0


class Hearing(Protocol):
    """What the ear needs of a call."""

    def recognise(self, samples: Samples, context: str) -> Heard: ...

    def follow(self, context: str) -> Callable[[Samples], Heard]: ...

    def is_complete(self, heard: Heard) -> bool: ...


class Ear:
    """Turns frames into utterances.

    expect: is told the words that will make the turn if the caller says no more.
    follows: whether anyone is shown the words while they are still being said.
    """

    def __init__(
        self,
        hearing: Hearing,
        detector: Detector,
        guard: EchoGuard,
        lanes: Lanes,
        expect: Callable[[Heard], None] = lambda heard: None,
        follows: bool = True,
    ) -> None:
        self.guard = guard
        self._hearing = hearing
        self._detector = detector
        self._lanes = lanes
        self._expect = expect
        self._follows = follows
        self._speech = Endpointer()
        self._pass: Future[Spoken] | None = None
        self.listen("open")

    def listen(self, context: str) -> None:
        """Forget any speech so far, and expect an answer in this context."""
        self._context = context
        self._speech.next_utterance()
        self._drop_pass()
        self._follower = cache(partial(self._hearing.follow, context))
        self._following: Future[Heard] | None = None
        self._followed_seconds = 0.0
        self._hesitated_until = float("-inf")
        self._source = Source.UNSURE
        self.partial: Heard | None = None

    @property
    def hears_speech(self) -> bool:
        return self._speech.started

    @property
    def hears_caller(self) -> bool:
        """There is speech, and it is not the prompt's echo."""
        return self._source is Source.CALLER

    def feed(self, frame: Samples) -> Spoken | None:
        """Take the next frame. Returns the utterance if this frame ends it."""
        probability = self._detector(frame)
        speech = self._speech
        if self.guard.deaf and not self.hears_caller:
            # The caller's first sound may overlap the room's last, so it is kept as lead-in.
            if speech.started or not self.guard.ringing:
                self._forget_echo()
            speech.feed(frame, 0.0)
            return None
        starting = not speech.started
        speech.feed(frame, probability)
        if not speech.started:
            self.guard.note_no_speech()
            return None
        if starting and not self.guard.suspicious:
            self._source = Source.CALLER
        if not self.hears_caller:
            self._source = self.guard.judge(speech, ended=speech.pause_seconds >= COMPLETE_PAUSE)
        if self._source is Source.ECHO:
            self._forget_echo()
            return None
        if not (speech.paused or self._overlong):
            if self._patience == HANGING_PAUSE:
                self._hesitated_until = speech.speech_seconds
            self._drop_pass()
            self._follow()
            return None
        self._recognise()
        return self._finished() if self.hears_caller else None

    @property
    def _overlong(self) -> bool:
        return self._speech.speech_seconds >= MAX_UTTERANCE_SECONDS

    def _forget_echo(self) -> None:
        self._speech.reset()
        self.listen(self._context)

    def _drop_pass(self) -> None:
        if self._pass:
            self._pass.cancel()
        self._pass = None
        self._patience: float | None = None

    def _follow(self) -> None:
        if self._following and self._following.done():
            self.partial, self._following = self._following.result(), None
        seconds = self._speech.speech_seconds
        due = seconds - self._followed_seconds >= PARTIAL_EVERY_SECONDS
        if due and self._follows and self.hears_caller and not self._following:
            so_far, follower = self._speech.utterance(), self._follower
            self._following = self._lanes.if_spare(lambda: follower()(condition(so_far)))
            self._followed_seconds = seconds

    def _recognise(self) -> None:
        speech, context = self._speech, self._context
        early = speech.pause_seconds < _BUSY_PAUSE and not self._overlong
        if self._pass or (early and self._lanes.busy):
            return
        utterance, lead_in = speech.utterance(), speech.lead_in_seconds

        def hear() -> Spoken:
            samples = condition(utterance)
            return Spoken(samples, self._hearing.recognise(samples, context), lead_in=lead_in)

        self._pass = self._lanes.submit(hear, speech.speech_seconds)

    def _finished(self) -> Spoken | None:
        pause = self._speech.pause_seconds
        certain = self._overlong or pause >= HANGING_PAUSE
        if not self._pass or not (certain or self._pass.done()):
            return None
        spoken = self._pass.result()
        if self._patience is None:
            self.partial, self._following = spoken.heard, None
            complete = self._hearing.is_complete(spoken.heard)
            self._patience = patience(spoken.heard, self._context, complete)
            if self._speech.speech_seconds - self._hesitated_until < _FILLER_SECONDS:
                self._patience = HANGING_PAUSE  # "Half past … erm" may pass for "half past ten".
            if pause < self._patience:
                self._expect(spoken.heard)
        return replace(spoken, pause=pause) if certain or pause >= self._patience else None
