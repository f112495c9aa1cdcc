"""Level building for the commands: the search that the flags ask for, and the strings it found."""

import logging
from collections.abc import Iterator
from pathlib import Path

from app.errors import InputError
from app.options import Options
from recogniser import Recognition
from recogniser.levels import LevelBuilding, StringLattice, WordString, read_transitions
from recogniser.levels.search import STATE_DURATION_WEIGHT, WORD_DURATION_WEIGHT
from recogniser.levels.transitions import START, Transitions
from rules import Grammar

log = logging.getLogger(__name__)


def level_search(options: Options, grammar: Grammar) -> LevelBuilding | None:
    """None if the options ask for some other search."""
    implied = options.length is not None or options.durations or options.transitions
    if options.search not in ("levels", "one-pass"):
        if not implied:
            return None
        if options.search != "tokens":
            raise InputError(
                f"--length, --durations and --transitions do not go with --search {options.search}"
            )
    if options.durations and not options.models:
        raise InputError("--durations needs --models: durations are learnt by `vodis train`")
    return LevelBuilding(
        length=options.length,
        topology="one-pass" if options.search == "one-pass" else "levels",
        word_durations=WORD_DURATION_WEIGHT * options.durations,
        state_durations=STATE_DURATION_WEIGHT * options.durations,
        transitions=_transitions(options.transitions, grammar) if options.transitions else {},
    )


def strings_json(recognition: Recognition | None) -> dict[str, object]:
    """The fields that level building adds to a result. Other searches add none."""
    if not recognition or not isinstance(recognition.lattice, StringLattice):
        return {}
    strings = recognition.lattice.strings
    found = {
        "best": _json(strings.best),
        "second": _json(strings.second),
        "by_length": {str(n): _json(string) for n, string in strings.by_length.items() if n},
    }
    return {"strings": found}


def string_rows(recognition: Recognition | None) -> Iterator[tuple[str, str]]:
    """The same for a terminal: a label, and a string with how far it is behind the best."""
    if not recognition or not isinstance(recognition.lattice, StringLattice):
        return
    strings = recognition.lattice.strings
    lengths = {f"Best of length {n}": string for n, string in strings.by_length.items() if n}
    for label, string in {"Second best": strings.second, **lengths}.items():
        if string and strings.best:
            yield label, f"{string.words or 'no words'} (+{string.cost - strings.best.cost:.1f})"


def _json(string: WordString | None) -> dict[str, object] | None:
    return {"words": string.words, "cost": round(string.cost, 2)} if string else None


def _transitions(path: Path, grammar: Grammar) -> Transitions:
    transitions, subsets = read_transitions(path), grammar.subsets()
    known = subsets.a_priori.vocabulary | subsets.strict.vocabulary | {START}
    if strangers := sorted({word for pair in transitions for word in pair} - known):
        log.warning("%s: these are not words of the grammar: %s", path, ", ".join(strangers))
    return transitions
