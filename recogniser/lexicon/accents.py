"""Derive British accents from a pronunciation written as CMUdict would write it.

CMUdict is American: it sounds every R, has one vowel (AA) for LOT and PALM and one (AE) for TRAP
and BATH, says CLOTH with the AO of THOUGHT, and drops the Y of "tune". The spelling shows where
Britain differs. The keywords in capitals are the usual names for those sets of words.
"""

import re
from collections.abc import Callable

from recogniser.lexicon.pronunciation import VOWELS, Phonemes

Accent = Callable[[str, Phonemes], Phonemes]
"""Takes a word's spelling and its phonemes."""

_LOT = re.compile(r"o|(?:w|wh|qu)a(?!r)")
_CLOTH = re.compile(r"o(?:ss|s[tbp]|ff|ft|ng|th|g|rr)|cough|orange|forest|foreign|[wu]arr")
_YOD = re.compile(r"[tdn](?:ew|eu|ue|u[^aeiou][aeiouy])")
_NURSE = re.compile(r"(?:ur|ir|ear|wor)(?![aeiouyr]|day|d$)|er[vm]|sert|cern|[en]fer$")
_BATH = re.compile(
    r"[bpr]ath(?!l)|rather|castle|caster|[cflmpv]ast(?!i)|(?:gl|gr|br|cl|p)ass(?![aei]\w)|glasg"
    r"|aft|al[fv]|laugh|draught|staff|graph$|as[kp](?!e[cr])|answer|an't|aunt|ample"
    r"|(?:[dlr]|ch|dv)anc(?:e|h|i[ns])|(?:gr|pl|ch|dv)ant|(?:de|com)mand|xand"
)
_AFTER_BATH_VOWEL = frozenset(("F", "V", "S", "Z", "TH", "DH", "N", "M"))
_BEFORE_LOST_R = {"IH": ("IH", "AH"), "IY": ("IH", "AH"), "UH": ("UH", "AH"), "OW": ("AO",)}


def american(word: str, phonemes: Phonemes) -> Phonemes:
    return phonemes


def scottish(word: str, phonemes: Phonemes) -> Phonemes:
    """Every R is sounded and BATH is short, but LOT is rounded and "tune" has its Y."""
    return _with_yod(word, _rounded_lot(word, phonemes))


def southern_english(word: str, phonemes: Phonemes) -> Phonemes:
    """R is sounded only before a vowel, BATH is long, CLOTH is LOT and "tune" has its Y."""
    for change in (_short_cloth, _with_yod, _long_bath, _without_r):
        phonemes = change(word, phonemes)
    return phonemes


def _following(phonemes: Phonemes) -> Phonemes:
    return (*phonemes[1:], "")


def _rounded_lot(word: str, phonemes: Phonemes) -> Phonemes:
    if "AA" not in phonemes or not _LOT.search(word):
        return phonemes
    keeps_ar = "ar" in word
    return tuple(
        "AO" if phoneme == "AA" and not (after == "R" and keeps_ar) else phoneme
        for phoneme, after in zip(phonemes, _following(phonemes), strict=True)
    )


def _short_cloth(word: str, phonemes: Phonemes) -> Phonemes:
    if "AO" not in phonemes or not _CLOTH.search(word):
        return phonemes
    return tuple(
        "AA" if phoneme == "AO" and _closes_cloth(phonemes[place + 1 :]) else phoneme
        for place, phoneme in enumerate(phonemes)
    )


def _closes_cloth(rest: Phonemes) -> bool:
    after, then = (*rest, "", "")[:2]
    return after in ("S", "Z", "F", "NG", "TH", "G") or (after == "R" and then in VOWELS)


def _long_bath(word: str, phonemes: Phonemes) -> Phonemes:
    if "AE" not in phonemes or not _BATH.search(word):
        return phonemes
    for place in reversed(range(len(phonemes) - 1)):
        if phonemes[place] == "AE" and phonemes[place + 1] in _AFTER_BATH_VOWEL:
            return (*phonemes[:place], "AA", *phonemes[place + 1 :])
    return phonemes


def _with_yod(word: str, phonemes: Phonemes) -> Phonemes:
    if "UW" not in phonemes or not _YOD.search(word):
        return phonemes
    said: list[str] = []
    for phoneme, after in zip(phonemes, _following(phonemes), strict=True):
        said += (phoneme, "Y") if phoneme in ("T", "D", "N") and after == "UW" else (phoneme,)
    return tuple(said)


def _without_r(word: str, phonemes: Phonemes) -> Phonemes:
    """ER stays only where it is NURSE. With no stress marks to go by, that is a guess."""
    if "R" not in phonemes and "ER" not in phonemes:
        return phonemes
    nurse = _nurse_place(word, phonemes)
    said: list[str] = []
    for place, (phoneme, after) in enumerate(zip(phonemes, _following(phonemes), strict=True)):
        if phoneme == "ER" and after in VOWELS:
            said += ("AH", "R")
        elif phoneme == "ER":
            said.append("ER" if place == nurse else "AH")
        elif phoneme == "R" and after not in VOWELS and said and said[-1] in VOWELS:
            said[-1:] = _BEFORE_LOST_R.get(said[-1], said[-1:])
        else:
            said.append(phoneme)
    return tuple(said)


def _nurse_place(word: str, phonemes: Phonemes) -> int | None:
    """A word's first vowel is taken to be stressed. So is a later ER spelt as in "burn"."""
    vowels = [place for place, phoneme in enumerate(phonemes) if phoneme in VOWELS]
    if vowels and phonemes[vowels[0]] == "ER":
        return vowels[0]
    later = [place for place in vowels if phonemes[place] == "ER"]
    return later[-1] if later and _NURSE.search(word) else None


ACCENTS: tuple[tuple[Accent, float], ...] = (
    (american, 0.0),
    (southern_english, 0.3),
    (scottish, 0.3),
)
"""Each accent and its cost in nats. A phrase is said in one accent throughout."""
