"""What a handler is given: the caller's turn, and the call that it belongs to."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

from dialogue.control.state import State
from dialogue.turn import Turn
from dialogue.understanding.meaning import COURTESIES, Meaning, Request
from dialogue.wording.prompts import prompt, sentences
from dialogue.wording.replies import Replies

_DECLINED = (Request.BOOKING, Request.FARES, Request.PERSON, Request.CANNOT)
_ABOUT_THE_CALL = COURTESIES.union(
    _DECLINED, {Request.GOODBYE, Request.HELP, Request.REPEAT, Request.SPELL, Request.HOLD}
)


@dataclass(frozen=True, slots=True)
class Exchange:
    readings: list[Meaning]
    """Best first. There is at least one."""
    replies: Replies
    last: Turn | None
    """The last reply that had something to say."""

    @property
    def meaning(self) -> Meaning:
        return self.readings[0]

    @property
    def state(self) -> State:
        return self.replies.state

    @property
    def is_about_travel(self) -> bool:
        """Whether the turn bears on the journey, as a yes or a no to a confirmation does."""
        settles = self.state.question.kind == "confirm" and self.says(Request.YES, Request.NO)
        return settles or self.has_more_than(_ABOUT_THE_CALL)

    @property
    def apology(self) -> str:
        """For whatever was asked that we cannot do."""
        return sentences(*(prompt(f"aside.{each}") for each in _DECLINED if self.says(each)))

    def says(self, *requests: Request) -> bool:
        """Whether the turn holds any of these."""
        return not self.meaning.requests.isdisjoint(requests)

    def has_more_than(self, requests: Collection[Request]) -> bool:
        return bool(replace(self.meaning, requests=self.meaning.requests.difference(requests)))

    def meaning_instead(self, meaning: Meaning) -> Exchange:
        return replace(self, readings=[meaning, *self.readings[1:]])
