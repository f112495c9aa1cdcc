"""Segmental k-means: train an HMM for each word, from transcripts that give no times.

A *segmentation* gives every frame of every example to a unit. Training starts from an even one.
It then takes turns: cluster each unit's frames into a mixture, and align the examples with those
mixtures for a better segmentation. Part of the way through, when it knows how long each word is,
it gives each a fitting number of states and starts again from the word boundaries it has found.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recogniser.durations import STATE_DEVIATION, WORD_DEVIATION, Durations, fit_duration
from recogniser.trained.alignment import align
from recogniser.trained.cepstra import Values
from recogniser.trained.mixtures import ACOUSTIC_SCALE, Mixtures, fit_mixtures
from recogniser.trained.models import SILENCE, Chain, TrainedModels, with_background
from recogniser.trained.recordings import Example

FRAMES_PER_STATE = 3.5

_FEWEST_STATES, _MOST_STATES = 3, 40
_ROUGH_PASSES = 5
_GROWTH = (0.0, 0.0, 0.25, 0.5, 1.0, 1.0, 1.0)
"""The share of the Gaussians that each later pass may use."""
PASSES = _ROUGH_PASSES + len(_GROWTH)

Spans = list[tuple[int, int]]
"""The start and end of each word of an example."""


class Segmentation(NamedTuple):
    units: NDArray[np.intp]
    """For each frame."""
    spans: Spans


class Layout:
    """The units of each word, in a number that suits its duration."""

    def __init__(self, examples: Sequence[Example], spans: Sequence[Spans], pace: float) -> None:
        self.units: dict[str, NDArray[np.intp]] = {}
        self.size = 1
        for word, lengths in sorted(word_lengths(examples, spans).items()):
            states = int(np.clip(round(np.median(lengths) / pace), _FEWEST_STATES, _MOST_STATES))
            self.units[word] = np.arange(self.size, self.size + states)
            self.size += states

    def spread(self, example: Example, spans: Spans) -> Segmentation:
        """Share each word's frames evenly among its states."""
        units = np.full(len(example.cepstra.vectors), SILENCE, np.intp)
        for word, (start, end) in zip(example.words, spans, strict=True):
            own = self.units[word]
            units[start:end] = own[np.arange(end - start) * len(own) // (end - start)]
        return Segmentation(units, spans)


def segmental_k_means(
    examples: Sequence[Example], gaussians: int, on_pass: Callable[[], object]
) -> tuple[TrainedModels, list[Spans]]:
    """The models, and where they find the words of each example."""
    spans = [_by_spelling(example) for example in examples]
    growth = [max(round(share * gaussians), 1) for share in _GROWTH]
    for pace, passes in (1.5 * FRAMES_PER_STATE, [1] * _ROUGH_PASSES), (FRAMES_PER_STATE, growth):
        layout = Layout(examples, spans, pace)
        found = [layout.spread(*pair) for pair in zip(examples, spans, strict=True)]
        for size in passes:
            mixtures = fit_mixtures(_frames_by_unit(examples, found, layout.size), size)
            moves = _count_moves(found, layout)
            found = [
                _realign(example, layout, mixtures, moves) or old
                for example, old in zip(examples, found, strict=True)
            ]
            on_pass()
        spans = [segmentation.spans for segmentation in found]
    chains = tuple(Chain(word, len(units)) for word, units in layout.units.items())
    return TrainedModels(chains, mixtures, moves, _durations(examples, found, layout)), spans


def word_lengths(examples: Sequence[Example], spans: Sequence[Spans]) -> dict[str, list[int]]:
    lengths = defaultdict(list)
    for example, own in zip(examples, spans, strict=True):
        for word, (start, end) in zip(example.words, own, strict=True):
            lengths[word].append(end - start)
    return lengths


def _by_spelling(example: Example) -> Spans:
    """A first guess: the words share the loud frames, and those with more letters get more."""
    loud = np.flatnonzero(example.cepstra.loudness > 0)
    shares = np.cumsum([0, *(min(len(word), 12) + 6 for word in example.words)])
    bounds = shares * len(loud) // shares[-1]
    return [
        (int(loud[first]), int(loud[max(last - 1, first)]) + 1) for first, last in pairwise(bounds)
    ]


def _frames_by_unit(
    examples: Sequence[Example], found: Sequence[Segmentation], size: int
) -> list[Values]:
    """A unit that every path has skipped borrows the frames of the nearest that has some."""
    vectors = np.vstack([example.cepstra.vectors for example in examples])
    units = np.concatenate([segmentation.units for segmentation in found])
    counts = np.bincount(units, minlength=size)
    parts = np.split(vectors[np.argsort(units, kind="stable")], counts.cumsum()[:-1])
    seen = np.flatnonzero(counts)
    return [parts[seen[np.abs(seen - unit - 0.1).argmin()]] for unit in range(size)]


def _count_moves(found: Sequence[Segmentation], layout: Layout) -> Values:
    """The cost of each move, from how often the paths take it. No word's ends are skipped."""
    leaving = np.tile([2.0, 1.0, 0.2], (layout.size, 1))
    for units, spans in found:
        for start, end in spans:
            own = units[start:end]
            np.add.at(leaving, (own, np.diff(own, append=own[-1] + 1).clip(0, 2)), 1)
    costs = -ACOUSTIC_SCALE * np.log(leaving / leaving.sum(axis=1, keepdims=True))
    moves = np.tile(np.array([0, 0, np.inf], np.float32), (layout.size, 1))
    for own in layout.units.values():
        for move in range(3):
            moves[own[move:], move] = costs[own[: len(own) - move], move]
    return moves


def _realign(
    example: Example, layout: Layout, mixtures: Mixtures, moves: Values
) -> Segmentation | None:
    """Align an example with its words, and with a pause that may be skipped round each."""
    row = np.concatenate([[SILENCE], *([*layout.units[word], SILENCE] for word in example.words)])
    pauses = np.flatnonzero(row == SILENCE)
    own_moves = moves[row]
    own_moves[pauses[:-1] + 1, 2] = 0.0
    units, columns = np.unique(row, return_inverse=True)
    vectors, loudness = example.cepstra
    costs = with_background(mixtures.costs(vectors, units), loudness)
    path = align(np.ascontiguousarray(costs[:, columns]), own_moves)
    if not len(path):
        return None
    starts, ends = np.searchsorted(path, pauses[:-1] + 1), np.searchsorted(path, pauses[1:])
    return Segmentation(row[path], list(zip(starts.tolist(), ends.tolist(), strict=True)))


def _durations(
    examples: Sequence[Example], found: Sequence[Segmentation], layout: Layout
) -> Durations:
    durations = Durations(*np.zeros((2, layout.size, 2), np.float32))
    for word, lengths in word_lengths(examples, [each.spans for each in found]).items():
        durations.words[layout.units[word][-1]] = fit_duration(lengths, WORD_DEVIATION)
    units = np.concatenate([[*segmentation.units, SILENCE] for segmentation in found])
    firsts = np.flatnonzero(np.diff(units, prepend=-1))
    visited, stays = units[firsts], np.diff(firsts, append=len(units))
    for unit in np.unique(visited[visited != SILENCE]):
        durations.states[unit] = fit_duration(stays[visited == unit], STATE_DEVIATION)
    return durations
