"""How the enquiry listens: its grammar for one set of places, and a recogniser for it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from types import MappingProxyType

import rules
from dialogue.understanding.lookalikes import Setting
from dialogue.understanding.names.place_names import place_entries
from dialogue.understanding.names.place_words import readings
from dialogue.understanding.semantics import meaning_of
from recogniser import Reading, Recogniser, Recognition, Tag
from recogniser.lattice import Lattice
from recogniser.parsing.readings import every_tag
from recogniser.word_models import Costs

Places = Mapping[str, float] | Iterable[str]
"""Names, each with a weight for how often callers ask for it, or all alike."""
Aliases = Mapping[str, str | Sequence[str]]
"""Further names, each with the place or places that it stands for."""

NEAR_MISS = 0.3
"""The confidence of a near miss."""

_RULES = Path(rules.__file__).parent / "enquiry"
RULE_FILES = _RULES / "enquiry.jsgf", _RULES / "listening.jsgf"
_ASKS_FOR_PLACE = ("from", "to")
_STRANGE = 4.4
"""Nats a word of n-gram cost, which nearly all long turns of callers stay under."""
_STRANGE_START = 8.0
"""Nats that a turn may have besides. A short one is strange just for being a name or a date."""
_SURE = 0.9
_LONGEST_NAME_SECONDS = 2.5
_LEAST_CLARITY = 2.3
_WORST_FIT = 1.6
"""The most that a near miss may cost, in nats for each frame of speech."""


def enquiry_grammar(places: Places, aliases: Aliases = MappingProxyType({})) -> rules.Grammar:
    """The enquiry's a-posteriori and a-priori rules, with these places as its stations."""
    weights = places if isinstance(places, Mapping) else dict.fromkeys(places, 1.0)
    stations = place_entries(weights, aliases)
    lists = {"station": stations, "elsewhere": _elsewhere({entry.spoken for entry in stations})}
    return rules.load_grammar(*RULE_FILES, lists=lists)


def _elsewhere(served: set[str]) -> list[rules.Entry]:
    """Well-known places, but for those whose name is a station's or is the start of one."""
    starts = {" ".join(name.split()[:n]) for name in served for n in range(1, 5)}
    lines = (_RULES / "elsewhere.txt").read_text("utf-8").splitlines()
    names = (name.strip() for line in lines if not line.startswith("#") for name in line.split(","))
    entries = (rules.Entry(name, " ".join(said)) for name in names for said in readings(name)[:1])
    return [entry for entry in entries if entry.spoken not in starts]


class Listener(Recogniser):
    """A recogniser for the enquiry's grammar, which offers a *near miss*.

    If a station was asked for and none was heard, the station that sounds most like a short turn
    becomes a reading, too doubtful to be taken without asking. It is the first reading if nothing
    else was understood, and otherwise the second.
    """

    def decode(self, costs: Costs, context: str | None = None) -> Recognition:
        heard = super().decode(costs, context)
        if context not in _ASKS_FOR_PLACE or heard.silent or "place" in heard.slots:
            return heard
        if any(_place_confidence(reading) > NEAR_MISS for reading in heard.readings):
            return heard
        if not (miss := self._near_miss(costs, heard.lattice, context)):
            return heard
        setting = Setting(context, len(heard.words.split()), True, heard.lattice.pauses)
        if not (heard.readings and meaning_of(heard.readings[0], setting)):
            return replace(heard, readings=(miss,))
        best, *others = heard.readings
        return replace(heard, readings=(best, replace(miss, cost=best.cost), *others))

    def interpret(self, lattice: Lattice, context: str | None = None) -> Recognition:
        """A turn that is unlike callers' talk means nothing, unless some of it is plain."""
        heard = super().interpret(lattice, context)
        strange = (lattice.surprise - _STRANGE) * len(lattice.transcript) > _STRANGE_START
        if strange and not any(_is_plain(reading, context) for reading in heard.readings):
            return replace(heard, readings=())
        return heard

    def _near_miss(self, costs: Costs, free: Lattice, context: str | None) -> Reading | None:
        too_long = free.speech_seconds > _LONGEST_NAME_SECONDS
        if not free.fits or too_long or free.clarity() < _LEAST_CLARITY:
            return None
        forced = self.force(costs, "listening.near_miss")
        misfit = sum(forced.fits[word].acoustic for word in forced.transcript)
        if not forced.transcript or misfit > _WORST_FIT * free.speech_costs(1.0)[-1]:
            return None
        for reading in self.interpret(forced.with_edges(forced.transcript), context).readings:
            tags = sorted((*reading.tags, *reading.rejected), key=lambda tag: tag.start)
            doubted = replace(reading, tags=tuple(map(_doubted, tags)), rejected=())
            if _place_confidence(doubted):
                return doubted
        return None


def _place_confidence(reading: Reading) -> float:
    return max((t.confidence for t in every_tag(reading.tags) if t.name == "place"), default=0.0)


def _is_plain(reading: Reading, context: str | None) -> bool:
    """Whether a sure station follows a word such as "from", or a reply surely asks something."""
    sure = [tag for tag in reading.tags if tag.confidence >= _SURE]
    replies = context in ("confirm", "follow_up")
    if replies and any(tag.name in ("request", "topic") for tag in sure):
        return True
    return any(lead.name == "role" and tag.name == "place" for lead, tag in pairwise(sure))


def _doubted(tag: Tag) -> Tag:
    return replace(tag, children=tuple(map(_doubted, tag.children)), confidence=NEAR_MISS)
