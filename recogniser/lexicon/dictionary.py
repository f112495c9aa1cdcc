"""The word lists that ship with the package, each read once, when first asked for.

Every list has lines of the form `word P H O, P H O`, with the usual form first.
"""

import gzip
from bisect import bisect_left
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from recogniser.lexicon.pronunciation import Variants, ranked

DATA = Path(__file__).parent / "data"
CMUDICT = DATA / "cmudict.txt.gz"


def parse_line(line: str) -> tuple[str, Variants]:
    word, _, forms = line.partition(" ")
    return word, ranked(form.split() for form in forms.split(","))


@cache
def word_list(name: str) -> Mapping[str, Variants]:
    """One of the small lists in the data folder, such as "place_words"."""
    lines = (DATA / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return dict(parse_line(line) for line in lines if line and not line.startswith("#"))


@cache
def cmudict_lines() -> list[str]:
    """CMUdict in sorted lines. Searching them by bisection saves parsing 126,000 words."""
    return gzip.decompress(CMUDICT.read_bytes()).decode("ascii").splitlines()


def look_up(word: str) -> Variants:
    """CMUdict's American pronunciations of a lower-case word; none if it lacks the word."""
    lines, key = cmudict_lines(), f"{word} "
    place = bisect_left(lines, key)
    if place < len(lines) and lines[place].startswith(key):
        return parse_line(lines[place])[1]
    return ()
