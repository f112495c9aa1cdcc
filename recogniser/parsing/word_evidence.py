"""The evidence on a tag of transcribed speech, where each word has a posterior."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from recogniser.lattice.edges import UNKNOWN, Lattice, WordEdge
from recogniser.parsing.readings import Reading, Tag, every_tag, identity
from recogniser.settings import TRANSCRIBED

_UNIT = 3.0
"""Nats that count as one frame of speech."""
_SUREST = 0.999


class WordEvidence(NamedTuple):
    posterior: float
    """The log odds of the least likely of the tag's words."""
    longest: float
    """The same for its longest word, which most often holds the value."""
    neighbours: float
    """The lesser posterior of the words on either side. The wildcard's is zero."""
    length: float
    """Logarithm of the speech under the tag."""
    clarity: float
    """Logarithm of how plainly it is speech."""
    misfit: float
    """The acoustic cost of the tag's words, for each frame of speech."""
    sentence_misfit: float
    """The same for the whole transcript."""
    understood: float
    """The share of the utterance's speech that the parse took."""
    prior: float
    listed: float
    """1 for an entry of a list. Almost any speech is like one of those."""
    listed_posterior: float
    """`posterior` again, for an entry of a list, and otherwise 0."""
    surprise: float
    """The n-gram's cost for each word of the transcript."""
    regret: float
    """Logarithm of what the tag's words cost, for not being the transcript's."""
    margin: float
    """The lead over the best reading of other words that lacks this tag, squashed."""


class WordWitness:
    """Gives the evidence on any tag of an utterance's readings."""

    def __init__(self, readings: Sequence[Reading], lattice: Lattice) -> None:
        self._lattice, self._parses = lattice, readings
        self._speech = [cost / _UNIT for cost in lattice.speech_costs(_UNIT)]
        self._readings = [
            (r.cost, _regret(r.edges), {identity(tag) for tag in every_tag(r.tags)})
            for r in readings
        ]
        self._sentence_misfit = self._misfit(lattice.transcript)

    def share(self, reading: Reading, tag: Tag, scale: float) -> float:
        """How much of the probability of what these very words may name is this tag's."""
        regret, place = _regret(reading.edges), (tag.name, tag.start, tag.end)
        alike = [
            (other.cost, identity(twin) == identity(tag))
            for other in self._parses
            for twin in every_tag(other.tags)
            if (twin.name, twin.start, twin.end) == place and _regret(other.edges) == regret
        ]
        weights = [(math.exp((alike[0][0] - cost) / scale), same) for cost, same in alike]
        return sum(w for w, same in weights if same) / sum(w for w, _ in weights)

    def evidence(self, reading: Reading, tag: Tag) -> WordEvidence:
        fits, transcript = self._lattice.fits, self._lattice.transcript
        own = [edge for edge in reading.edges if tag.start <= edge.start < tag.end] or reading.edges
        start, end = own[0].start, own[-1].end
        beside = [word for word in transcript if word.end <= start][-1:]
        beside += [word for word in transcript if word.start >= end][:1]
        wanted, regret = identity(tag), _regret(reading.edges)
        rivals = (c for c, other, tags in self._readings if other != regret and wanted not in tags)
        ceiling = self._readings[0][0] + TRANSCRIBED.reading_beam
        posterior = _log_odds(min(fits[edge].posterior for edge in own))
        return WordEvidence(
            posterior=posterior,
            longest=_log_odds(fits[max(own, key=lambda edge: self._length([edge]))].posterior),
            neighbours=min((fits[word].posterior for word in beside), default=1.0),
            length=math.log1p(self._length(own)),
            clarity=math.log1p(self._lattice.clarity(start, end)),
            misfit=self._misfit(own),
            sentence_misfit=self._sentence_misfit,
            understood=self._length(reading.edges) / max(self._speech[-1], 1.0),
            prior=tag.prior / _UNIT,
            listed=float(tag.prior > 0),
            listed_posterior=posterior * (tag.prior > 0),
            surprise=min(self._lattice.surprise / _UNIT, 3.0),
            regret=math.log1p(_regret(own) / 10),
            margin=math.asinh((min(rivals, default=ceiling) - reading.cost) / 10),
        )

    def _length(self, edges: Sequence[WordEdge]) -> float:
        return sum(self._speech[edge.end] - self._speech[edge.start] for edge in edges)

    def _misfit(self, edges: Sequence[WordEdge]) -> float:
        cost = sum(self._lattice.fits[edge].acoustic for edge in edges) / _UNIT
        cost += self._length([edge for edge in edges if edge.word == UNKNOWN])
        return min(cost / (self._length(edges) + 1), 3.0)


def _regret(edges: Sequence[WordEdge]) -> float:
    return round(sum(edge.cost for edge in edges), 6)


def _log_odds(chance: float) -> float:
    chance = min(max(chance, 1 - _SUREST), _SUREST)
    return math.log(chance / (1 - chance))
