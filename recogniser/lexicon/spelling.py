"""Turn written text into *tokens*: lower-case words, numerals and single letters."""

import re
import unicodedata

from recogniser.numbers import cardinal, digit_by_digit, ordinal

_PLAIN = str.maketrans(
    {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "th", "þ": "th", "\u0131": "i"}
    | dict.fromkeys("\u2018\u2019\u02bc\u00b4`", "'")
)
_SYMBOLS = {"&": "and", "+": "plus", "@": "at", "%": "percent", "#": "number", "=": "equals"}
_TOKEN = re.compile(
    r"(?P<initials>\b(?:[a-z]\.)+[a-z]\b)"
    r"|[0-9]+(?:st|nd|rd|th)\b|[0-9]{1,3}(?:,[0-9]{3})+\b|[0-9]+(?:\.[0-9]+)?"
    r"|[^\W0-9_]+(?:'[^\W0-9_]+)*"
    r"|(?P<other>\S)"
)
_LONGEST_NUMBER = 9
"""Digits. A longer numeral is only ever read digit by digit."""


def fold(text: str) -> str:
    """Lower case, no accents and one kind of apostrophe: "Café" is "cafe"."""
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN))
    return "".join(c for c in decomposed if unicodedata.category(c) not in ("Mn", "Cf")).lower()


def tokens(text: str) -> list[str]:
    """Punctuation only parts tokens. Any other sign is kept, to be said or reported."""
    found = []
    for match in _TOKEN.finditer(fold(text)):
        token = _SYMBOLS.get(match[0], match[0])
        if match["initials"]:
            found += [f"{letter}." for letter in token.split(".")]
        elif not (match["other"] and unicodedata.category(token[0]).startswith("P")):
            found.append(token)
    return found


def is_numeral(token: str) -> bool:
    return "0" <= token[0] <= "9"


def numeral_readings(numeral: str) -> list[str]:
    """The ways to read a numeral such as "238", "21st", "05" or "2.5", the usual one first."""
    digits = re.sub("[^0-9.]", "", numeral)
    if "." in digits:
        whole, _, fraction = digits.partition(".")
        return [f"{numeral_readings(whole)[0]} point {digit_by_digit(fraction)}"]
    one_by_one = digit_by_digit(digits)
    if len(digits) > _LONGEST_NUMBER:
        return [one_by_one]
    if numeral[-1].isalpha():
        return [ordinal(int(digits))]
    if len(digits) > 1 and digits.startswith("0"):
        return [one_by_one.replace("zero", "oh"), one_by_one]
    readings = [cardinal(int(digits))]
    if len(digits) in (3, 4):
        readings.append(_in_pairs(int(digits)))
    return [*readings, one_by_one] if len(digits) > 2 else readings


def _in_pairs(number: int) -> str:
    """1905 is "nineteen oh five"."""
    hundreds, rest = divmod(number, 100)
    if rest == 0:
        return f"{cardinal(hundreds)} hundred"
    return f"{cardinal(hundreds)} {'oh ' if rest < 10 else ''}{cardinal(rest)}"
