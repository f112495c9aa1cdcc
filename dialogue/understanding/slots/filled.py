"""A value in a slot, with the mention that it came from."""

from dataclasses import dataclass, replace

from dialogue.understanding.clauses import Act
from dialogue.understanding.doubt import CONTESTED
from dialogue.understanding.meaning import Day, Time
from dialogue.understanding.mentions import Mention

Value = str | Day | Time
ENDS = ("from", "to")
TIMES = ("leave", "arrive")


@dataclass(frozen=True, slots=True)
class Filled:
    value: Value
    confidence: float
    mention: Mention
    guessed: bool = False

    @property
    def in_passing(self) -> bool:
        return self.mention.clause.act != Act.INFORM

    def contested(self) -> "Filled":
        return replace(self, confidence=self.confidence * CONTESTED)
