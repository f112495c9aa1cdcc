"""From a caller's turn, typed or spoken, to what it may mean.

The recogniser parses the turn with the enquiry's rules, which are in rules/enquiry. Each of its
readings is then matched against the slots.
"""

from __future__ import annotations

from dataclasses import replace
from types import MappingProxyType
from typing import TYPE_CHECKING

from dialogue.understanding.listener import Aliases, Listener, Places, enquiry_grammar
from dialogue.understanding.lookalikes import Setting
from dialogue.understanding.meaning import Heard, Meaning
from dialogue.understanding.semantics import meaning_of
from recogniser import Reading, Recognition, Settings
from recogniser.parsing.readings import every_tag
from recogniser.task import Parser, Search, parse_right_to_left, pass_tokens

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from recogniser import AcousticModel

__all__ = ["Understander", "enquiry_grammar", "meanings_of"]

_NO_ALIASES: Aliases = MappingProxyType({})
_BROKEN_PHRASE = 8.0
"""Nats for a pause or a skipped word within a phrase: "the Saturday after, ten o'clock"."""
_UNSURE_PLACE = 4.0
"""Nats for a name of no confidence, as almost any speech sounds like some station."""
_MADE_OUT = 0.5
"""The posterior of a word that was probably said."""
_WORD_SECONDS = 0.25
"""So much speech under the wildcard counts as one word of the turn."""


class Understander:
    """Understands turns about one set of places. Threads may share one."""

    def __init__(
        self,
        places: Places,
        aliases: Aliases = _NO_ALIASES,
        model: AcousticModel | None = None,
        mode: str = "weakcf",
        settings: Settings | None = None,
        *,
        search: Search = pass_tokens,
        parser: Parser = parse_right_to_left,
    ) -> None:
        """All but `places` and `aliases` are passed on to the `Recogniser`."""
        self.grammar = enquiry_grammar(places, aliases)
        self.recogniser = Listener(
            self.grammar, model, mode, settings, search=search, parser=parser
        )

    def read(self, text: str, context: str = "open") -> Heard:
        """Understand typed text. No acoustic model is loaded."""
        return self.interpret(self.recogniser.read(text, context), context)

    def hear(self, samples: NDArray[np.float32], context: str = "open") -> Heard:
        """Understand mono audio at 16 kHz."""
        return self.interpret(self.recogniser.recognise(samples, context), context)

    def prepare(self, context: str = "open") -> None:
        """Build now what `hear` will need for this context."""
        self.recogniser.prepare(context)

    def interpret(self, recognition: Recognition, context: str = "open") -> Heard:
        """Understand a recognition that was made with this grammar, as live audio's is."""
        meanings = meanings_of(recognition, context)
        return Heard(recognition.words, meanings, recognition.silent, recognition)


def meanings_of(recognition: Recognition, context: str) -> tuple[Meaning, ...]:
    """Best first. If the best reading means nothing, nothing was understood at all."""
    lattice = recognition.lattice
    unheard = lattice.seconds_left_by(recognition.readings[0].edges if recognition.readings else ())
    length = len(recognition.words.split()) + int(unheard / _WORD_SECONDS)
    setting = Setting(context, length, bool(lattice.frame_seconds), lattice.pauses)
    readings = sorted(recognition.readings, key=lambda r: r.cost + _oddness(r, setting))
    garbled = bool(lattice.fits) and any(
        lattice.fits[word].posterior < _MADE_OUT for word in lattice.transcript
    )
    meanings = [replace(meaning_of(reading, setting), garbled=garbled) for reading in readings]
    if not meanings or not meanings[0]:
        return ()
    return tuple(dict.fromkeys(meaning for meaning in meanings if meaning))


def _oddness(reading: Reading, setting: Setting) -> float:
    """What the parser cannot know against a reading, in nats."""
    breaks = [*setting.pauses, *(word.end for word in reading.skipped)]
    breaks = [at for at in breaks if not _may_pause(reading, at)]
    broken = sum(tag.start < at < tag.end for tag in reading.tags for at in breaks)
    unasked = setting.spoken and setting.context not in ("from", "to")
    unsure = sum(1 - tag.confidence for tag in reading.tags if tag.name == "place" and unasked)
    return _BROKEN_PHRASE * broken + _UNSURE_PLACE * unsure


def _may_pause(reading: Reading, at: int) -> bool:
    """As in "Manchester, Victoria" and "eight, fifteen". But "nine, ten" may be two hours."""
    for tag in every_tag(reading.tags):
        if tag.name == "place" and tag.start < at < tag.end:
            return True
        if tag.name == "minute" and tag.start == at:
            return tag.value not in ("ten", "eleven", "twelve")
    return False
