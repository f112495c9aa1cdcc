"""The *lattice*: the words that may have been said, and when.

Time is counted in frames. For typed text a frame is one word.
"""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import accumulate
from typing import NamedTuple

SPEECH_COST = 1.0
"""A frame is speech if silence costs more than this."""
UNKNOWN = "…"
"""The word for speech that only the wildcard explains."""


class WordEdge(NamedTuple):
    """A word over frames `start` to `end - 1`, with any silence after it."""

    word: str
    start: int
    end: int
    cost: float


class Fit(NamedTuple):
    """How well a word of a transcribed lattice was heard."""

    acoustic: float
    """Its acoustic cost."""
    posterior: float
    """The share of all paths' probability that has this word in the middle of its frames."""


@dataclass(frozen=True, slots=True)
class Lattice:
    edges: tuple[WordEdge, ...]
    silence: tuple[float, ...]
    """What it costs to call each frame silence."""
    frame_seconds: float = 0.0
    """Zero for typed text."""
    _: KW_ONLY
    pauses: tuple[int, ...] = ()
    """The frames at which a word starts after a silence, or after a comma or the like."""
    transcript: tuple[WordEdge, ...] = ()
    """The tokens as typed, or the likeliest words of speech. The rules need not know them."""
    fits: Mapping[WordEdge, Fit] = field(default_factory=dict, compare=False)
    """For the edges and the transcript of speech that has one. See `search.transcription`."""
    surprise: float = 0.0
    """What the transcript of speech cost, less its words' acoustic costs, for each word."""

    @property
    def frames(self) -> int:
        return len(self.silence)

    @property
    def speech_seconds(self) -> float:
        """From the first frame of speech to the last."""
        speech = [frame for frame, cost in enumerate(self.silence) if cost > SPEECH_COST]
        return (speech[-1] + 1 - speech[0]) * self.frame_seconds if speech else 0.0

    def clarity(self, start: int = 0, end: int | None = None) -> float:
        """The mean cost of calling a frame of speech silence. It is under 2 for distant babble."""
        costs = self.silence[start:end]
        return sum(costs) / max(sum(min(cost, 1.0) for cost in costs), 1.0)

    def seconds_left_by(self, edges: Iterable[WordEdge]) -> float:
        """The speech that lies under none of these words."""
        covered = {frame for edge in edges for frame in range(edge.start, edge.end)}
        left = (cost for frame, cost in enumerate(self.silence) if frame not in covered)
        return sum(cost > SPEECH_COST for cost in left) * self.frame_seconds

    def words_left_by(self, edges: Iterable[WordEdge]) -> tuple[WordEdge, ...]:
        """The transcript's words that these do not cover: wholly if typed, and half if spoken."""
        covered = {frame for edge in edges for frame in range(edge.start, edge.end)}
        share = 0.5 if self.frame_seconds else 1.0
        spans = ((word, range(word.start, word.end)) for word in self.transcript)
        return tuple(w for w, span in spans if len(covered.intersection(span)) < share * len(span))

    def skipping_costs(self, rate: float) -> list[float]:
        """The cost of skipping the first n frames, for every n: `rate` each, or silence if less.

        Transcribed speech is skipped as typed text is, at `rate` for each word of the transcript.
        """
        if not self.fits:
            return self.speech_costs(rate)
        costs = [0.0] * self.frames
        for _, start, end, _ in self.transcript:
            costs[start:end] = [rate / (end - start)] * (end - start)
        return list(accumulate(costs, initial=0.0))

    def speech_costs(self, rate: float) -> list[float]:
        """The cost of calling the first n frames silence, for every n, at most `rate` each."""
        return list(accumulate((min(cost, rate) for cost in self.silence), initial=0.0))

    def with_edges(self, edges: Iterable[WordEdge], most: int | None = None) -> "Lattice":
        """The same frames with the first `most` different edges, each at its least cost."""
        kept: dict[tuple[str, int, int], WordEdge] = {}
        for edge in edges:
            if old := kept.get(edge[:3]):
                kept[edge[:3]] = min(old, edge)
            elif len(kept) != most:
                kept[edge[:3]] = edge
        return replace(self, edges=tuple(sorted(kept.values(), key=lambda e: (e.start, e.end))))
