"""A reading as one row of *phrases*: its tags, and between them the words that have none.

An untagged word is a *carrier* if the rules know it to be harmless, and *unexplained* if the parse
skipped it. Speech under the wildcard is one unexplained word.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from recogniser import Reading, Tag
from recogniser.lattice import WordEdge

CARRIER = "carrier"
UNEXPLAINED = "unexplained"
VALUES = ("place", "elsewhere", "day", "time")
JOINTS = (("so",), ("and",), ("but",), ("because",))

_STANDS_ALONE = (*VALUES, "request", "alone", "letter", "named", "step", "pick", "topic", "part")
"""Other tags are on words too short to be sure of. They are kept even if the parser doubts them."""
_LEAST_ANSWER = 0.2
_HESITATIONS = ("um", "umm", "er", "erm", "uh", "oh", "eh")


@dataclass(frozen=True, slots=True)
class Phrase:
    tag: Tag
    """For a carrier or an unexplained word, one of that name with the word as its value."""
    words: tuple[str, ...]
    after_pause: bool = False

    @property
    def kind(self) -> str:
        return self.tag.name

    @property
    def value(self) -> str:
        return self.tag.value

    def says(self, kind: str, *values: str) -> bool:
        """Whether it is of this kind and, if any are given, has one of these values."""
        return self.kind == kind and (not values or self.value in values)


def phrases_of(reading: Reading, pauses: Sequence[int] = ()) -> list[Phrase]:
    """In spoken order. Only a value may have a gap in it: "in that case" is not "in case"."""
    tags = [*reading.tags, *(tag for tag in reading.rejected if _is_kept_anyway(tag, reading))]
    tags = [tag for tag in tags if tag.name != "idiom"]  # Its words are carriers.
    gaps = [edge for edge in reading.skipped if edge.word not in _HESITATIONS]
    tags = [tag for tag in tags if tag.name in VALUES or not _spans_any(tag, gaps)]
    found = [
        (tag, tuple(edge.word for edge in reading.edges if tag.start <= edge.start < tag.end))
        for tag in tags
    ]
    for kind, edges in ((CARRIER, reading.edges), (UNEXPLAINED, reading.skipped)):
        found += [
            (Tag(kind, edge.word, start=edge.start, end=edge.end), (edge.word,))
            for edge in edges
            if not any(_spans_any(tag, [edge]) for tag in tags)
            or (edge in gaps and not _is_part_heard(edge, reading))
        ]
    found.sort(key=lambda item: item[0].start)
    ends = [0, *(tag.end for tag, _ in found)]
    return [
        Phrase(tag, words, any(end <= pause <= tag.start for pause in pauses))
        for (tag, words), end in zip(found, ends, strict=False)
    ]


def _is_kept_anyway(doubted: Tag, reading: Reading) -> bool:
    """A yes or a no that opens a turn is too short to be sure of, and what follows it is idle."""
    answers = doubted.value in ("yes", "no") and doubted.start == reading.edges[0].start
    return doubted.name not in _STANDS_ALONE or (answers and doubted.confidence >= _LEAST_ANSWER)


def _spans_any(tag: Tag, edges: Sequence[WordEdge]) -> bool:
    return any(tag.start < edge.end and edge.start < tag.end for edge in edges)


def _is_part_heard(word: WordEdge, reading: Reading) -> bool:
    """Whether the parse made some use of a skipped word, as it may of a typed numeral."""
    return any(edge.start < word.end and word.start < edge.end for edge in reading.edges)


def said(phrases: Sequence[Phrase], kind: str) -> list[str]:
    """The values of the phrases of one kind."""
    return [phrase.value for phrase in phrases if phrase.kind == kind]


def neighbour(phrases: Sequence[Phrase], index: int, step: int) -> Phrase | None:
    """The phrase before (-1) or after (1) this one, unless the caller paused between them."""
    other = index + step
    if not 0 <= other < len(phrases) or phrases[max(index, other)].after_pause:
        return None
    return phrases[other]


def breath(phrases: Sequence[Phrase], index: int) -> range:
    """The phrases that were said with this one, between two pauses or words such as "so"."""
    breaks = [at for at, p in enumerate(phrases) if p.after_pause or p.words in JOINTS]
    start = max((at for at in breaks if at <= index), default=0)
    return range(start, min((at for at in breaks if at > index), default=len(phrases)))
