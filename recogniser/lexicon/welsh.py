"""Read Welsh spelling, which is regular, into the nearest English phonemes."""

import re

from recogniser.lexicon.pronunciation import Pronunciation, Variants, cheapest

_LOOKS_WELSH = re.compile(
    r"^(?:ll|ff|rh[iyo][dws]|ys[tg]|ynys|cefn|pont[ya]|pen[ty]r|pen-?y|tre[fh]|caer|maes|bryn|gw)"
    r"|[bcdfglmnprt]w[bcdfgmnprst]|[bcdfglmnprt]wl[^aeiou]|wy[dnrs]|[aey]dd$|ydd|dd[fw]"
)
_VOWEL = "[aeiouwy]"
_LAST = "(?=[^aeiouwy]*$)"
_RULES = (
    *(("ll", "L"), ("dd", "DH"), ("ff", "F"), ("ph", "F"), ("th", "TH"), ("ch", "K")),
    *(("rh", "R"), ("ng", "NG"), ("sh", "SH"), (f"si(?={_VOWEL})", "SH")),
    *(("a[eiu]", "AY"), ("e[iuy]", "AY"), ("o[eiu]", "OY"), ("aw", "AW"), ("ow", "OW")),
    *(("[iuy]w", "Y UW"), ("ew", "EH UW"), ("(?<=g)wy", "W IH"), ("wy", "UW IH")),
    *(("w(?=[aeiou])", "W"), ("w$", "UW"), ("w", "UH"), ("i(?=[aeo])", "IY")),
    *(("[iuy]$", "IY"), (f"y{_LAST}", "IH"), ("y", "AH"), ("[iu]", "IH")),
    *(("a$", "AH"), ("a(?=r)", "AA"), ("a", "AE"), ("e$", "EY"), ("e", "EH")),
    *(("o$", "OW"), ("o(?=r)", "AO"), ("o", "AA")),
    *(("[ckq]", "K"), ("f", "V"), ("h", "HH"), ("j", "JH"), ("x", "K S")),
    *((f"{letter}+", letter.upper()) for letter in "bdgmnprstvz"),
    ("l", "L"),
)
"""Patterns and their phonemes. At each place in a word the first that matches is used."""
_ANY_RULE = re.compile("|".join(f"({pattern})" for pattern, _ in _RULES))
_HISSED_LL_COST = 0.7


def looks_welsh(word: str) -> bool:
    return _LOOKS_WELSH.search(word) is not None


def read_welsh(word: str) -> Variants:
    """English has no "ll". Visitors say L, and the Welsh sound is heard as something like TH L."""
    plain: list[str] = []
    hissed: list[str] = []
    for match in _ANY_RULE.finditer(word):
        phonemes = _RULES[(match.lastindex or 1) - 1][1].split()
        plain += phonemes
        hissed += ("TH", "L") if match[0] == "ll" else phonemes
    return cheapest((Pronunciation(tuple(plain)), Pronunciation(tuple(hissed), _HISSED_LL_COST)), 2)
