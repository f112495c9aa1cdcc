"""Pronounce a word from its spelling alone, with a small network trained on CMUdict.

Each letter stands for a *sound*: no phoneme, one, or two ("x" is K S). The network scores a
letter's sounds from the letters round it and from the sounds already chosen for the letters after
it. A beam search runs from right to left, because English endings decide the vowels before them.
`training/lexicon.py` makes the weights.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from recogniser.errors import RecogniserError
from recogniser.lexicon.dictionary import DATA
from recogniser.lexicon.pronunciation import Phonemes, Pronunciation, Variants, cheapest

WEIGHTS = DATA / "letter_to_sound.npz"
FORMAT_VERSION = 1
LETTERS = " abcdefghijklmnopqrstuvwxyz"
REACH = 7
"""Letters seen on each side."""
HISTORY = 5
"""Sounds remembered. Past the end of the word they are `len(sounds)`."""
BEAM = 4
"""Hypotheses kept after each letter."""

Floats = NDArray[np.float32]


def letter_windows(word: str) -> NDArray[np.intp]:
    """A row for each letter: its index in LETTERS, between those of its neighbours."""
    padded = np.array([LETTERS.index(letter) for letter in word.center(len(word) + 2 * REACH)])
    return np.take(padded, np.arange(len(word))[:, None] + np.arange(2 * REACH + 1))


@dataclass(frozen=True)
class Soundings:
    """The best ways to sound each letter of one word, and their costs in nats above the best."""

    rows: tuple[tuple[Phonemes, ...], ...]
    costs: tuple[float, ...]

    def variants(self, start: int = 0, end: int | None = None) -> Variants:
        """Pronunciations of the letters from `start` to `end`, as they sound inside the word."""
        found = map(Pronunciation, (sum(row[start:end], ()) for row in self.rows), self.costs)
        return cheapest((variant for variant in found if variant.phonemes), BEAM)


@dataclass(frozen=True)
class LetterToSound:
    """The network: two embeddings, two hidden layers with ReLU, and a score for each sound."""

    sounds: tuple[Phonemes, ...]
    weights: dict[str, Floats]

    @classmethod
    def load(cls, path: Path = WEIGHTS) -> "LetterToSound":
        with np.load(path) as stored:
            if stored["version"] != FORMAT_VERSION:
                raise RecogniserError(f"{path} is for another version of vodis: reinstall vodis")
            sounds = tuple(tuple(sound.split()) for sound in stored["sounds"].tolist())
            names = (name for name in stored.files if "." in name)
            return cls(sounds, {name: stored[name].astype(np.float32) for name in names})

    def sound_out(self, word: str) -> Soundings:
        """Search for the sounds of a word of the letters a to z."""
        spelling = self._layer("spelling", self._embed("letter", letter_windows(word)))
        rows = np.full((1, len(word) + HISTORY), len(self.sounds))
        costs = np.zeros(1, np.float32)
        for place in reversed(range(len(word))):
            history = self._embed("sound", rows[:, place + 1 : place + 1 + HISTORY])
            totals = (costs[:, None] + self._sound_costs(spelling[place], history)).ravel()
            kept = np.argpartition(totals, BEAM)[:BEAM]
            rows, costs = rows[kept // len(self.sounds)], totals[kept]
            rows[:, place] = kept % len(self.sounds)
        order = np.argsort(costs)
        best = rows[order, : len(word)].tolist()
        return Soundings(
            tuple(tuple(self.sounds[sound] for sound in row) for row in best),
            tuple((costs[order] - costs.min()).tolist()),
        )

    def _sound_costs(self, spelling: Floats, history: Floats) -> Floats:
        first = np.maximum(spelling + self._layer("history", history), 0)
        scores = self._layer("output", np.maximum(self._layer("hidden", first), 0))
        scores -= scores.max(axis=1, keepdims=True)
        costs: Floats = np.log(np.exp(scores).sum(axis=1, keepdims=True)) - scores
        return costs

    def _embed(self, name: str, indices: NDArray[np.intp]) -> Floats:
        return self.weights[f"{name}.weight"][indices].reshape(len(indices), -1)

    def _layer(self, name: str, inputs: Floats) -> Floats:
        return inputs @ self.weights[f"{name}.weight"] + self.weights[f"{name}.bias"]


@cache
def bundled_model() -> LetterToSound:
    return LetterToSound.load()
