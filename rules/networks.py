"""Compile an expansion to a *syntax network*.

A network has numbered *link nodes* joined by *arcs*. An arc carries a terminal (a word or the
wildcard), a non-terminal (a reference, which links it to another rule's network), or nothing.
Nothing leads into the entry node or out of the exit node, so a network can be spliced into another.

Tags become *marks* on the arcs: `OPEN` before a tagged item and a `Close` after it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from rules import expansions as x

ENTRY, EXIT = 0, 1


class Close(NamedTuple):
    name: str
    value: str | None


OPEN = None
Marks = tuple[Close | None, ...]


class Arc(NamedTuple):
    source: int
    target: int
    symbol: x.Word | x.Reference | x.Garbage | None
    """`Garbage` here is one stretch of wildcard, and always lies on a loop."""
    cost: float = 0.0
    before: Marks = ()
    after: Marks = ()
    captured: bool = False
    """Whether the words along this arc become a slot's value."""


@dataclass(frozen=True, slots=True, eq=False)
class SyntaxNetwork:
    size: int
    arcs: tuple[Arc, ...]


def compile_network(
    expansion: x.Expansion, has_tags: Callable[[x.Expansion], bool]
) -> SyntaxNetwork:
    arcs: list[Arc] = []
    size = 2

    def node() -> int:
        nonlocal size
        size += 1
        return size - 1

    def loop(at: Arc) -> Arc:
        """Lay the null arcs of a loop along `at`, and return the place of its body."""
        first, last = node(), node()
        arcs.append(at._replace(target=first, after=()))
        arcs.append(Arc(last, first, None))
        arcs.append(Arc(last, at.target, None, after=at.after))
        return Arc(first, last, None, captured=at.captured)

    def lay(item: x.Expansion, at: Arc) -> None:
        """Put `item` where the empty arc `at` lies, taking over its cost and marks."""
        match item:
            case x.Word() | x.Reference():
                arcs.append(at._replace(symbol=item))
            case x.Garbage():
                arcs.extend((at, loop(at)._replace(symbol=item)))
            case x.Series(()):
                arcs.append(at)
            case x.Series(items):
                for part in items[:-1]:
                    middle = node()
                    lay(part, at._replace(target=middle, after=()))
                    at = at._replace(source=middle, cost=0.0, before=())
                lay(items[-1], at)
            case x.Choice(items, costs):
                for part, cost in zip(items, costs, strict=True):
                    lay(part, at._replace(cost=at.cost + cost) if cost else at)
            case x.Repeat(part):
                lay(part, loop(at))
            case x.Tagged(part, name, value):
                captured = at.captured or (value is None and not has_tags(part))
                before, after = (*at.before, OPEN), (Close(name, value), *at.after)
                lay(part, at._replace(before=before, after=after, captured=captured))

    lay(expansion, Arc(ENTRY, EXIT, None))
    return SyntaxNetwork(size, tuple(arcs))
