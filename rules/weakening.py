"""Derive weak rules for a grammar that has only strict ones.

A *phrase* is a tagged item, with the function words written just before it. The weak rules take a
whole strict sentence or, at a cost, phrases in any order, with the wildcard before, between and
after them.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from rules import expansions as x

LEAVING_COST = 12.0
"""Nats for giving up the strict sentence."""
PHRASE_COST = 3.0
"""Nats for each phrase that stands alone."""


class WeakRules(NamedTuple):
    a_priori: x.Expansion
    a_posteriori: x.Expansion


def derive_weak_rules(
    sentence: x.Expansion, rules: Mapping[str, x.Rule], has_tags: Callable[[x.Expansion], bool]
) -> WeakRules:
    phrases: dict[x.Expansion, float] = {}
    fillers: dict[x.Expansion, float] = {}
    seen: set[str] = set()
    stack: list[tuple[x.Expansion, x.Expansion, float]] = [(x.NULL, sentence, PHRASE_COST)]
    while stack:
        lead, item, cost = stack.pop()
        if not has_tags(item):
            fillers[item] = PHRASE_COST
        elif isinstance(item, x.Tagged):
            phrases[x.Series((x.optional(lead), item))] = cost
            if has_tags(item.item):  # Its parts may stand alone too, but the whole is preferred.
                stack.append((lead, item.item, cost + 1))
        elif isinstance(item, x.Reference):
            if item.rule not in seen:
                seen.add(item.rule)
                stack.append((lead, rules[item.rule].expansion, cost))
        else:
            for part in x.parts(item):
                stack.append((lead, part, cost))
                if isinstance(item, x.Series):
                    lead = x.NULL if has_tags(part) else part

    def loosely(items: dict[x.Expansion, float]) -> x.Expansion:
        one = x.Choice(tuple(items), tuple(items.values()))
        strict, loose = x.Series((sentence, x.GARBAGE)), x.Repeat(x.Series((one, x.GARBAGE)))
        return x.Series((x.GARBAGE, x.Choice((x.NULL, strict, loose), (0.0, 0.0, LEAVING_COST))))

    # The search hears the untagged words too, for the parser may join them into a sentence.
    return WeakRules(
        a_priori=loosely(phrases | fillers),
        a_posteriori=loosely(phrases),
    )
