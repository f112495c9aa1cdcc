"""Pronounce one word: from the lists if they have it or its root, and by guessing if not."""

import re

from recogniser.errors import RecogniserError
from recogniser.lexicon.dictionary import look_up, word_list
from recogniser.lexicon.guessing import by_parts, guess
from recogniser.lexicon.pronunciation import (
    Pronunciation,
    Variants,
    cheapest,
    dearer,
    in_sequence,
    ranked,
)

LONGEST_WORD = 100
"""Letters."""
STRANGER_COST = 1.5
"""Nats for CMUdict's way with a place that is said otherwise locally."""
_WORD_VARIANTS = 4
_INITIALISM_COST = 1.5
_AMERICANISED = re.compile(r".{3}(?:wick|ham|mouth|burgh|borough|bury|cester|shire|combe)$")
"""Endings that CMUdict says in full where Britain clips them."""
_CONTRACTION = re.compile(r"(.+?)(s|t|ll|ve|re|d)")
_HISSING = frozenset(("S", "Z", "SH", "ZH", "CH", "JH"))
_VOICELESS = frozenset(("P", "T", "K", "F", "TH"))


def pronounce_word(word: str) -> Variants:
    """Pronunciations of a token that is not a numeral, before any accent is applied."""
    if len(word) > LONGEST_WORD:
        raise RecogniserError(f'"{word[:20]}..." is longer than {LONGEST_WORD} letters')
    if not re.fullmatch(r"[a-z][a-z']*\.?", word):
        raise RecogniserError(
            f'"{word}" cannot be pronounced: write it in Latin letters,'
            " or give its sound in a pronunciations file"
        )
    letters = word.replace("'", "")
    found = _listed(word) or _listed(letters) or _inflected(letters) or _unlisted(letters)
    return cheapest(found, _WORD_VARIANTS)


def _listed(word: str) -> Variants:
    american = look_up(word)
    if local := word_list("place_words").get(word):
        return (*local, *dearer(american[:1], STRANGER_COST))
    if british := word_list("british_words").get(word):
        return british
    if american and _AMERICANISED.search(word):
        return (*by_parts(word)[:1], *american)
    return american


def _inflected(word: str) -> Variants:
    """A listed word whose apostrophe was dropped ("dont"), or a listed word plus "s"."""
    match = _CONTRACTION.fullmatch(word)
    if not match or len(word) < 4:
        return ()
    root, ending = match.groups()
    if contraction := look_up(f"{root}'{ending}"):
        return contraction
    if ending != "s" or len(root) < 4 or root.endswith("s"):
        return ()
    return tuple(map(_with_s, _listed(root)))


def _with_s(root: Pronunciation) -> Pronunciation:
    last = root.phonemes[-1]
    ending = ("IH", "Z") if last in _HISSING else ("S",) if last in _VOICELESS else ("Z",)
    return Pronunciation(root.phonemes + ending, root.cost)


def _unlisted(word: str) -> Variants:
    """A word with no vowel is an initialism, and a very short one may be."""
    if not re.search("[aeiouy]|..w.|.w..|cwm", word):
        return _letter_by_letter(word)
    if len(word) <= 3:
        return (*guess(word), *dearer(_letter_by_letter(word)[:1], _INITIALISM_COST))
    return guess(word) or _letter_by_letter(word)


def _letter_by_letter(word: str) -> Variants:
    names = [_listed(f"{letter}.") for letter in word]
    return ranked(variant.phonemes for variant in in_sequence(names, 2))
