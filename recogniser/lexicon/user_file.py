"""Read a user's file of pronunciations and aliases.

# A comment
Milngavie = mull guy            # sounds like these words
Milngavie = /M IH L G AY/       # or these phonemes; each line adds a variant
Brum -> Birmingham New Street   # another name for a place
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from recogniser.errors import RecogniserError
from recogniser.lexicon.lexicon import Lexicon
from recogniser.lexicon.pronunciation import Phonemes
from recogniser.lexicon.spelling import tokens
from recogniser.phonemes import PHONEMES
from rules import decode_text

LARGEST_FILE = 2_000_000
"""Bytes."""
LONGEST_LINE = 500
"""Characters."""
_LINE = re.compile(r"(.*?)(->|=>|→|=|:|\t)(.*)")
_COMMENT = re.compile(r"^\s*#.*|\s#(\s.*)?$")
_RESPELLING_VARIANTS = 3


@dataclass(frozen=True)
class UserPronunciations:
    """`pronunciations` is for `Lexicon`. `aliases` gives the places that each alias names."""

    pronunciations: Mapping[str, tuple[Phonemes, ...]] = field(default_factory=dict)
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


def read_pronunciations(path: str | Path) -> UserPronunciations:
    """Read the file at `path`. A mistake raises RecogniserError, naming file, line and cause."""
    sounds: dict[str, tuple[Phonemes, ...]] = {}
    aliases: dict[str, tuple[str, ...]] = {}
    for number, line in enumerate(_read(Path(path)).split("\n"), start=1):
        try:
            if parts := _split(line):
                name, is_alias, meaning = parts
                if is_alias:
                    aliases[name] = tuple(dict.fromkeys((*aliases.get(name, ()), meaning)))
                else:
                    sounds[name] = tuple(dict.fromkeys((*sounds.get(name, ()), *_sound(meaning))))
        except RecogniserError as error:
            raise RecogniserError(f"{path}:{number}: {error}") from None
    return UserPronunciations(sounds, aliases)


def _read(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise RecogniserError(f"{path}: {error.strerror}") from None
    if len(data) > LARGEST_FILE:
        raise RecogniserError(f"{path}: larger than the limit of {LARGEST_FILE:,} bytes")
    return decode_text(data)


def _split(line: str) -> tuple[str, bool, str] | None:
    """The name, whether it is an alias, and what it stands for. None for a blank line."""
    if len(line) > LONGEST_LINE:
        raise RecogniserError(f"the line is longer than {LONGEST_LINE} characters")
    line = _COMMENT.sub("", line).strip()
    if not line:
        return None
    match = _LINE.fullmatch(" ".join(line.split())) or _LINE.fullmatch(line)
    if not match:
        raise RecogniserError('expected "word = sounds like" or "alias -> place"')
    name, sign, meaning = " ".join(tokens(match[1])), match[2], match[3].strip()
    if not name or not meaning:
        raise RecogniserError(f'nothing {"after" if name else "before"} "{sign}"')
    return name, sign in ("->", "=>", "→"), meaning


def _sound(text: str) -> tuple[Phonemes, ...]:
    """Phonemes between slashes, or in capitals without them; anything else is a respelling."""
    symbols = tuple(symbol.rstrip("012") for symbol in text.strip("/").upper().split())
    unknown = [symbol for symbol in symbols if symbol not in PHONEMES]
    mostly_phonemes = text.isupper() and 2 * len(unknown) < len(symbols)
    if "/" not in text and not mostly_phonemes:
        respelt = Lexicon(max_variants=_RESPELLING_VARIANTS, beam=0).pronounce(text)
        return tuple(variant.phonemes for variant in respelt)
    if unknown or not symbols:
        problem = f'"{unknown[0]}" is not a phoneme' if unknown else "no phonemes are given"
        raise RecogniserError(f"{problem}; use {' '.join(PHONEMES)}")
    return (symbols,)
