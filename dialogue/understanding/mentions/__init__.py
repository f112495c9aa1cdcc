"""The places, days and times of a turn, each with the small words that bear on it."""

from dialogue.understanding.mentions.gathering import mentions_of
from dialogue.understanding.mentions.mention import Mention

__all__ = ["Mention", "mentions_of"]
