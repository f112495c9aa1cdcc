"""From the mentions of one journey to its slots."""

from dialogue.understanding.slots.filled import ENDS, TIMES
from dialogue.understanding.slots.filling import Slots

__all__ = ["ENDS", "TIMES", "Slots"]
