"""How words sound: a dictionary, British accents and place names, and letter-to-sound."""

from recogniser.lexicon.lexicon import Lexicon
from recogniser.lexicon.pronunciation import Pronunciation
from recogniser.lexicon.spelling import fold
from recogniser.lexicon.user_file import UserPronunciations, read_pronunciations

__all__ = ["Lexicon", "Pronunciation", "UserPronunciations", "fold", "read_pronunciations"]
