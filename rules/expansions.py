"""The right-hand side of a rule, which JSGF calls its *expansion*, as a tree of values.

Costs are in nats: a cost of c makes a choice exp(-c) times as likely.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from rules.errors import Source


@dataclass(frozen=True, slots=True)
class Word:
    """A terminal. A quoted token or a list entry may hold several words."""

    text: str
    value: str | None = None
    """What a list entry stands for in a slot, in place of its text."""


@dataclass(frozen=True, slots=True)
class Reference:
    """A non-terminal."""

    rule: str
    line: int = field(default=0, compare=False)


@dataclass(frozen=True, slots=True)
class Garbage:
    """The wildcard: any speech, or none."""


@dataclass(frozen=True, slots=True)
class Series:
    items: tuple["Expansion", ...]


@dataclass(frozen=True, slots=True)
class Choice:
    items: tuple["Expansion", ...]
    costs: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Repeat:
    """Once or more."""

    item: "Expansion"


@dataclass(frozen=True, slots=True)
class Tagged:
    item: "Expansion"
    name: str
    value: str | None = None
    """None takes the words matched."""


Expansion = Word | Reference | Garbage | Series | Choice | Repeat | Tagged

NULL = Series(())
VOID = Choice((), ())
GARBAGE = Garbage()


@dataclass(frozen=True, slots=True)
class Rule:
    name: str
    """With its grammar's name in front: `coffee.size`."""
    expansion: Expansion
    public: bool
    source: Source
    notes: Mapping[str, str]
    """Each `@name text` of the documentation comment."""

    @property
    def simple_name(self) -> str:
        return self.name.rpartition(".")[2]


def any_of(*items: Expansion) -> Choice:
    return Choice(items, (0.0,) * len(items))


def optional(item: Expansion) -> Choice:
    return any_of(item, NULL)


def parts(expansion: Expansion) -> tuple[Expansion, ...]:
    if isinstance(expansion, Series | Choice):
        return expansion.items
    if isinstance(expansion, Repeat | Tagged):
        return (expansion.item,)
    return ()


def walk(expansion: Expansion) -> Iterator[Expansion]:
    """The expansion and all within it, in written order. References are not followed."""
    stack = [expansion]
    while stack:
        yield (top := stack.pop())
        stack.extend(reversed(parts(top)))


def depth(expansion: Expansion) -> int:
    levels, level = 0, [expansion]
    while level:
        levels, level = levels + 1, [part for item in level for part in parts(item)]
    return levels


def references(expansion: Expansion) -> list[str]:
    return [part.rule for part in walk(expansion) if isinstance(part, Reference)]


def normalised(expansion: Expansion) -> Expansion:
    """A copy in which the alternatives of each choice share the chance of its likeliest.

    One word of twenty then costs ln 20. Saying nothing keeps its cost, and `VOID` takes no share.
    """
    if isinstance(expansion, Repeat | Tagged):
        return replace(expansion, item=normalised(expansion.item))
    if isinstance(expansion, Series):
        return Series(tuple(map(normalised, expansion.items)))
    if not isinstance(expansion, Choice):
        return expansion
    pairs = list(zip(expansion.items, expansion.costs, strict=True))
    spoken = [cost for item, cost in pairs if item not in (NULL, VOID)]
    least = min(spoken, default=0.0)
    extra = math.log(sum(math.exp(least - cost) for cost in spoken) or 1.0)
    costs = tuple(cost if item == NULL else cost + extra for item, cost in pairs)
    return Choice(tuple(map(normalised, expansion.items)), costs)


def substitute(expansion: Expansion, change: Callable[[Reference], Expansion]) -> Expansion:
    """A copy with every reference replaced."""
    if isinstance(expansion, Reference):
        return change(expansion)
    if isinstance(expansion, Series | Choice):
        return replace(expansion, items=tuple(substitute(i, change) for i in expansion.items))
    if isinstance(expansion, Repeat | Tagged):
        return replace(expansion, item=substitute(expansion.item, change))
    return expansion
