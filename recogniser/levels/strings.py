"""What level building finds, and how that is handed to the parser."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from recogniser.lattice import Lattice, WordEdge
from recogniser.settings import Settings

_LEAD = 1e-3
"""Nats that settle what would be a tie."""


@dataclass(frozen=True, slots=True)
class WordString:
    """A path through the whole utterance."""

    edges: tuple[WordEdge, ...]
    """With their duration and transition costs, and without the grammar's."""
    cost: float
    grammar_cost: float
    """The grammar's share of `cost`."""

    @property
    def words(self) -> str:
        return " ".join(edge.word for edge in self.edges)


@dataclass(frozen=True, slots=True)
class Strings:
    ranked: tuple[WordString, ...]
    """Cheapest first, and all different. The first two are the best two of all."""
    by_length: dict[int, WordString] = field(hash=False)
    """The best string of each number of words that is possible."""

    @property
    def best(self) -> WordString | None:
        return self.ranked[0] if self.ranked else None

    @property
    def second(self) -> WordString | None:
        return self.ranked[1] if len(self.ranked) > 1 else None


@dataclass(frozen=True, slots=True)
class StringLattice(Lattice):
    """An ordinary lattice that also has the strings it was made from."""

    strings: Strings = Strings((), {})


def edges_of(
    ranked: list[WordString], blank: Lattice, settings: Settings, keep: bool
) -> list[WordEdge]:
    """The words of these strings, priced so that the parser will agree with the search.

    The parser joins any words that fit. Left alone, it would splice two strings into a third, of a
    length or with a transition that the search had ruled out. So a rival's word costs what the
    best string does over the same frames, plus a share of the rival's lag. With `keep`, no word of
    the best string is dearer than the wildcard, so that the parser drops none.
    """
    skipping = blank.skipping_costs(settings.wildcard)
    dearest = blank.skipping_costs(max(settings.wildcard, settings.rho))
    best = ranked[0]
    costs = [later - earlier for earlier, later in pairwise(dearest)]  # the best string's, by frame
    edges = []
    for edge in best.edges:
        instead = skipping[edge.end] - skipping[edge.start]
        edges.append(edge._replace(cost=min(edge.cost, instead - _LEAD)) if keep else edge)
        share = edges[-1].cost / instead if instead else 1.0
        for frame in range(edge.start, edge.end):
            costs[frame] = share * (skipping[frame + 1] - skipping[frame])

    def repriced(rival: WordString) -> Iterator[WordEdge]:
        own = [edge for edge in rival.edges if edge[:3] not in shared]
        lag = (rival.cost - rival.grammar_cost) - (best.cost - best.grammar_cost) + _LEAD
        return (e._replace(cost=sum(costs[e.start : e.end]) + lag / len(own)) for e in own)

    shared = {edge[:3] for edge in edges}
    return [*edges, *(edge for rival in ranked[1:] for edge in repriced(rival))]
