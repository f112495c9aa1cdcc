"""A place, a day or a time, with what led up to it."""

from dataclasses import dataclass

from dialogue.understanding.clauses import PLACES, Clause
from dialogue.understanding.tags.fields import fields
from recogniser import Tag

REACH = 4
"""Phrases. A "from" or a "not" further back than this has no bearing on a value."""


@dataclass(frozen=True, slots=True)
class Mention:
    tag: Tag
    index: int
    """Of its phrase."""
    clause: Clause
    role: str | None = None
    """Of a place: what the function word before it says."""
    cue: str | None = None
    """The clause's latest verb so far: `leave`, `arrive` or `reach`."""
    cue_is_next_to_it: bool = False
    """No other value has come since that verb."""
    negation: str | None = None
    """`value` after "not", and `verb` after "I don't want to"."""
    corrects: bool = False
    """It follows "sorry", "I mean" or a "no"."""
    paired: bool = False
    """It is one end of "York to Leeds"."""
    lacking: bool = False
    """It is a place that the timetable does not have."""
    astray: bool = False
    """It came in one breath with words that mean nothing to us, and with none about travel."""
    wants: int = 0
    """How often the caller has said "so" or "I want" before it. The request follows the story."""
    trust: float = 1.0
    """The share of the tag's confidence that its neighbours leave it."""

    @property
    def kind(self) -> str:
        return "place" if self.tag.name in PLACES else self.tag.name

    @property
    def is_limit(self) -> bool:
        """Whether it is a time such as "before nine", which a negation turns round."""
        return fields(self.tag).get("bound") in ("before", "after", "until")
