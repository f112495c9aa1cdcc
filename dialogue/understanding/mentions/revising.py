"""What later words of a turn change in an earlier mention."""

from collections.abc import Sequence
from dataclasses import replace

from dialogue.understanding.mentions.mention import REACH, Mention
from dialogue.understanding.phrases import (
    CARRIER,
    VALUES,
    Phrase,
)


def revised(found: list[Mention], phrases: Sequence[Phrase]) -> list[Mention]:
    found = _with_stations_for_towns(found, phrases)
    return _with_negation_on_limits([_with_verb_after(mention, phrases) for mention in found])


def _with_stations_for_towns(found: list[Mention], phrases: Sequence[Phrase]) -> list[Mention]:
    """In "to London, Kings Cross" the station takes the town's place."""
    kept: list[Mention] = []
    for mention in found:
        towns = (
            at
            for at, town in enumerate(kept)
            if town.kind == mention.kind == "place" and not (mention.negation or mention.lacking)
            if mention.role in (None, "any", "at", town.role) and not mention.paired
            if _is_fuller_name(phrases[mention.index], phrases[town.index])
        )
        if _only_locates(mention, kept, phrases):
            continue
        if (at := next(towns, None)) is None:
            kept.append(mention)
        else:
            kept[at] = replace(kept[at], tag=mention.tag, trust=mention.trust)
    return kept


def _only_locates(mention: Mention, earlier: Sequence[Mention], phrases: Sequence[Phrase]) -> bool:
    """As the second name does in "Queen Street, in Glasgow" and "Newcastle, the Central"."""
    last = next((each for each in reversed(earlier) if each.kind == "place"), None)
    if last is None or mention.role not in (None, "at") or mention.paired:
        return False
    is_its_town = (
        last is earlier[-1]
        and last.tag.value.startswith(f"{mention.tag.value} ")
        and not mention.corrects
    )
    return is_its_town or phrases[mention.index].words == ("central",)


def _is_fuller_name(station: Phrase, earlier: Phrase) -> bool:
    ends_alike = " ".join(station.words).endswith(f" {' '.join(earlier.words)}")
    ends_alike |= earlier.words == ("central",)  # "The Central, Newcastle."
    return ends_alike or station.value.startswith(f"{earlier.value} ")


def _with_verb_after(mention: Mention, phrases: Sequence[Phrase]) -> Mention:
    """As in "ten o'clock arrival"."""
    later = phrases[mention.index + 1 : mention.index + 2 * REACH]
    following = [p for p in later if p.kind not in (CARRIER, "clause")][:2]
    if mention.kind != "time" or mention.cue_is_next_to_it or not following:
        return mention
    verb, *rest = following
    if (
        verb.kind != "cue"
        or verb.after_pause
        or any(phrase.kind in (*VALUES, "role") for phrase in rest)
    ):
        return mention
    is_last = not any(phrase.kind in VALUES for phrase in phrases[mention.index + 1 :])
    if is_last or verb.words in (("arrival",), ("departure",)):
        return replace(mention, cue=verb.value, cue_is_next_to_it=True)
    return mention


def _with_negation_on_limits(found: list[Mention]) -> list[Mention]:
    """In "I don't want to leave York before nine", it is not York that is refused."""
    for index, mention in enumerate(found):
        if mention.negation != "verb" or mention.kind == "time" or mention.role == "via":
            continue
        for later, other in enumerate(found[index + 1 :], index + 1):
            if other.cue_is_next_to_it or other.corrects:
                break
            if other.is_limit:
                found[index] = replace(mention, negation=None)
                found[later] = replace(other, negation="verb")
                break
    return found
