"""Guess a word that no list has, expecting it to be a British place.

A name is split into a *beginning* ("inver"), a *stem* and an *ending* ("wick"), any of which may
be missing. Beginnings and endings come from lists of place-name parts. The stem is a known word,
two known words, or what letter-to-sound makes of its letters.
"""

from recogniser.lexicon.dictionary import look_up, word_list
from recogniser.lexicon.letter_to_sound import Soundings, bundled_model
from recogniser.lexicon.pronunciation import (
    VOWELS,
    Pronunciation,
    Variants,
    cheapest,
    dearer,
    in_sequence,
)
from recogniser.lexicon.welsh import looks_welsh, read_welsh

GUESSES = 3
SPELT_OUT_COST = 1.0
"""Nats for reading a name as it is spelt, when its parts or its language say otherwise."""
_SHORTEST_STEM = 3
_SHORTEST_KNOWN_STEM = 4
"""Letters. Shorter entries in CMUdict are too often abbreviations and foreign names."""


def guess(word: str) -> Variants:
    """Pronunciations for a word of the letters a to z."""
    soundings = bundled_model().sound_out(word)
    informed = read_welsh(word) if looks_welsh(word) else by_parts(word, soundings)
    as_spelt = soundings.variants()
    if not informed:
        return as_spelt[:GUESSES]
    return cheapest((*informed, *dearer(as_spelt[:1], SPELT_OUT_COST)), GUESSES)


def by_parts(word: str, soundings: Soundings | None = None) -> Variants:
    """Pronunciations built from the parts of `word`; none if no part is recognised."""
    beginnings, endings = word_list("place_beginnings"), word_list("place_endings")
    end = next((i for i in range(_SHORTEST_STEM, len(word)) if word[i:] in endings), len(word))
    start = next((i for i in range(end, 0, -1) if _begins(word, i, end)), 0)
    stem = _known(word[start:end])
    if not stem and start < end and (start, end) != (0, len(word)):
        stem = (soundings or bundled_model().sound_out(word)).variants(start, end)
    if not stem and start < end:
        return ()
    parts = [beginnings.get(word[:start], ()), stem, endings.get(word[end:], ())]
    return tuple(map(_run_together, in_sequence([part for part in parts if part], GUESSES)))


def _begins(word: str, start: int, end: int) -> bool:
    """Whether `word[:start]` is a listed beginning that leaves a sayable stem, or none."""
    if word[:start] not in word_list("place_beginnings"):
        return False
    stem = word[start:end]
    return not stem or (len(stem) >= _SHORTEST_STEM and not stem.startswith(("h", "ll", "ss")))


def _known(stem: str) -> Variants:
    """The stem as one known word, or else as two, split as near its middle as can be."""
    if whole := _known_word(stem):
        return whole
    splits = range(_SHORTEST_KNOWN_STEM, len(stem) - _SHORTEST_KNOWN_STEM + 1)
    for split in sorted(splits, key=lambda split: abs(2 * split - len(stem))):
        halves = [_known_word(stem[:split]), _known_word(stem[split:])]
        if all(halves):
            return in_sequence(halves, GUESSES)
    return ()


def _known_word(word: str) -> Variants:
    if listed := word_list("place_words").get(word):
        return listed
    return look_up(word)[:1] if len(word) >= _SHORTEST_KNOWN_STEM else ()


def _run_together(variant: Pronunciation) -> Pronunciation:
    """Where two parts meet, a doubled consonant is said once, and Z before T becomes S."""
    pairs = zip(variant.phonemes, (*variant.phonemes[1:], ""), strict=True)
    said = tuple(
        "S" if (phoneme, after) == ("Z", "T") else phoneme
        for phoneme, after in pairs
        if phoneme != after or phoneme in VOWELS
    )
    return Pronunciation(said, variant.cost)
