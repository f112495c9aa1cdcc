"""Frame-synchronous level building, on the networks and word trees of token passing.

It adds three things to token passing. A token remembers how long it has been in its state and its
word, and pays for each duration as it ends. It remembers its last word, and pays for the
transition to the next. And where paths merge, the best two with different words go on, so the
second-best string is exact. Lee and Rabiner keep the second best at grammar nodes only, which can
lose it when it ends in the same word as the best.
"""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np

from recogniser.durations import Durations, KnowsDurations
from recogniser.errors import RecogniserError
from recogniser.lattice import WordEdge
from recogniser.levels.strings import StringLattice, Strings, WordString, edges_of
from recogniser.levels.topology import Topology, level_building, one_pass
from recogniser.levels.transitions import MAX_WORDS, START, Transitions
from recogniser.search.search_network import NO_WORD, SearchNetwork
from recogniser.task import Task
from recogniser.word_models import Costs

if TYPE_CHECKING:
    from recogniser.levels import kernels

MAX_LEVELS = 100
WORD_DURATION_WEIGHT, STATE_DURATION_WEIGHT = 3.0, 0.3
"""Weights that suit trained models, from `python -m benchmarks.methods.levels --tune`."""


@dataclass(frozen=True, slots=True)
class LevelBuilding:
    """A `Search`. Threads may share one. A terminal of several words counts as one word."""

    length: int | None = None
    """The number of words, if it is known."""
    topology: Literal["levels", "one-pass"] = "levels"
    """One pass is faster, but cannot tell lengths apart."""
    levels: int = 12
    """The best string is found for each length up to this. Longer ones share one more level."""
    word_durations: float = 0.0
    """The weight of word duration costs. They need a model that `KnowsDurations`."""
    state_durations: float = 0.0
    transitions: Transitions = field(default_factory=dict)
    exact: bool = False
    """Keep tokens of different durations apart. The paper merges them, which is much faster."""

    def __post_init__(self) -> None:
        if not all(1 <= n <= MAX_LEVELS for n in (self.levels, self.length) if n is not None):
            raise RecogniserError(f"a string's length must be from 1 to {MAX_LEVELS} words")
        if self.length and self.topology != "levels":
            raise RecogniserError("a known length needs the level-building topology")
        if not all(0 <= w < math.inf for w in (self.word_durations, self.state_durations)):
            raise RecogniserError("the weight of a duration cost must be 0 or more")
        if len({word for pair in self.transitions for word in pair}) > MAX_WORDS:
            raise RecogniserError(f"transition costs may name {MAX_WORDS} words at most")

    def __call__(self, task: Task, costs: Costs) -> StringLattice:
        blank, settings = task.blank_lattice(costs), task.settings
        strings = self.strings(task, costs)
        if not strings.best or not blank.speech_seconds:
            return StringLattice((), blank.silence, blank.frame_seconds)
        near = [s for s in strings.ranked if s.cost <= strings.best.cost + settings.lattice_beam]
        chosen = near[:1] if task.mode == "fstate" else near
        edges = edges_of(chosen, blank, settings, keep=bool(self.length or self.transitions))
        return StringLattice(
            blank.with_edges(edges).edges, blank.silence, blank.frame_seconds, strings
        )

    def strings(self, task: Task, costs: Costs) -> Strings:
        """If the beam loses every path that could end, it is widened."""
        from recogniser.levels import kernels

        network, levels = self._connect(task.network)
        scoring, start = self._scoring(task, costs.shape[1])
        local, settings = np.ascontiguousarray(costs, np.float32), task.settings
        for beam in (settings.beam, math.inf):
            pruning = kernels.Pruning(levels, float(beam), 2 * settings.max_tokens)
            records = kernels.search(network.links, network.trees, scoring, pruning, local, start)
            if found := self._finish(Topology(network, levels), records, len(costs)):
                break
        by_length = {len(string.edges): string for string in reversed(found)}
        lengths = [self.length] if self.length else range(self.levels + 1)
        sure = [n for n in lengths if n in by_length and self.topology == "levels"]
        return Strings(tuple(found), {length: by_length[length] for length in sure})

    def _connect(self, network: SearchNetwork) -> Topology:
        if self.topology == "one-pass":
            return one_pass(network)
        return level_building(network, self.length or self.levels + 1, loop=not self.length)

    def _scoring(self, task: Task, units: int) -> tuple["kernels.Scoring", "kernels.Tokens"]:
        """The search's own costs, and the record from which every path starts."""
        from recogniser.levels import kernels

        named = sorted({word for pair in self.transitions for word in pair})
        rows = {word: row for row, word in enumerate(named, 1)}
        transitions = np.zeros((len(rows) + 1, len(rows) + 1), np.float32)
        for (before, after), cost in self.transitions.items():
            transitions[rows[before], rows[after]] = cost
        spellings: dict[str, int] = {}
        texts = [text for text, _ in task.network.words]
        scoring = kernels.Scoring(
            *self._durations(task, units),
            silence=task.model.silence.unit,
            exact=self.exact,
            spellings=np.array([spellings.setdefault(t, len(spellings)) for t in texts], np.int32),
            rows=np.array([rows.get(text, 0) for text in texts], np.int32),
            transitions=transitions,
        )
        start = np.zeros(1, kernels.TOKEN)
        start["word"], start["before"] = NO_WORD, rows.get(START, 0)
        return scoring, start

    def _durations(self, task: Task, units: int) -> Durations:
        weighted = np.zeros((2, units, 2), np.float32)
        if self.word_durations or self.state_durations:
            if not isinstance(task.model, KnowsDurations):
                raise RecogniserError("duration costs need models made by `vodis train`")
            weighted[0, :-1] = task.model.durations.states * (1, self.state_durations)
            weighted[1, :-1] = task.model.durations.words * (1, self.word_durations)
        return Durations(*weighted)

    def _finish(self, topology: Topology, records: "kernels.Tokens", end: int) -> list[WordString]:
        """The best two different strings of each level, cheapest first."""
        links = topology.network.links
        last = np.arange(np.searchsorted(records["end"], end), len(records))
        terminals = records["terminal"][last]
        totals = records["cost"][last] + links.final_cost[links.terminals["target"][terminals]]
        found, seen = [], dict[int, set[int]]()
        for at in np.argsort(totals, kind="stable")[: np.isfinite(totals).sum()]:
            level, string = int(topology.levels[terminals[at]]), int(records["string"][last[at]])
            kept = seen.setdefault(level, set())
            if len(kept) < 2 and string not in kept and self.length in (None, level):
                kept.add(string)
                found.append(_trace(topology.network, records, int(last[at]), float(totals[at])))
        return found


def _trace(network: SearchNetwork, records: "kernels.Tokens", at: int, total: float) -> WordString:
    edges, acoustic = [], 0.0
    while at:
        record = records[at]
        at, cost = int(record["path"]), float(record["cost"] - record["entry_cost"])
        if record["word"] != NO_WORD:
            text, grammar_cost = network.words[record["word"]]
            cost -= grammar_cost
            edges.append(WordEdge(text, int(records[at]["end"]), int(record["end"]), cost))
        acoustic += cost
    return WordString(tuple(reversed(edges)), total, total - acoustic)
