"""What models are trained on."""

from dataclasses import dataclass
from typing import NamedTuple

from recogniser.errors import RecogniserError
from recogniser.lexicon.spelling import tokens
from recogniser.numbers import cardinal
from recogniser.trained.cepstra import FRAME_SECONDS, Cepstra, analyse
from recogniser.word_models import Samples

MAX_SECONDS = 60
MAX_WORDS = 200
"""In one recording."""

_LEAST_WORD_FRAMES = 5
_DIGITS = {str(digit): cardinal(digit) for digit in range(10)}


class Example(NamedTuple):
    """A recording as training sees it."""

    cepstra: Cepstra
    words: tuple[str, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Recording:
    """Mono audio at 16 kHz, and its transcript: one word, or many with no times given."""

    samples: Samples
    transcript: str

    def example(self) -> Example:
        """Raises `RecogniserError` if nothing can be learnt from this recording."""
        words = words_of(self.transcript)
        if not words:
            raise RecogniserError("the transcript has no words")
        if self.samples.ndim != 1:
            raise RecogniserError("audio must be mono: one row of samples")
        cepstra = analyse(self.samples)
        if len(words) > MAX_WORDS or len(cepstra.vectors) * FRAME_SECONDS > MAX_SECONDS:
            raise RecogniserError(
                f"a recording to train on may have {MAX_SECONDS} seconds and {MAX_WORDS} words"
                " at most: cut it into sentences"
            )
        start, end = cepstra.speech()
        if start == end:
            raise RecogniserError("there is no speech in the recording")
        if end - start < _LEAST_WORD_FRAMES * len(words):
            raise RecogniserError("the speech is too short for its transcript")
        return Example(cepstra, words)


def words_of(text: str) -> tuple[str, ...]:
    """The names of word models, alike for transcripts and grammars: "King's 7" is kings, seven."""
    return tuple(_DIGITS.get(token, token).replace("'", "").rstrip(".") for token in tokens(text))
