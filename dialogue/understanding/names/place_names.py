"""Every way that callers say and type the timetable's places, as entries for a list rule.

A *full form* is a whole name read aloud: "london kings cross". A *short form* leaves something
out: "kings cross". Each way of shortening has a *share*, by which it multiplies the place's
weight, and shortenings compound. A short form that is another place's full form is left to that
place. One that several places share gets an entry for each, and the dialogue asks which.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice, product
from types import MappingProxyType

from dialogue.understanding.names.place_words import (
    Words,
    is_everyday,
    qualifier_readings,
    readings,
)
from dialogue.understanding.names.station_usage import with_usage
from recogniser.errors import RecogniserError
from rules import Entry

Forms = dict[Words, float]
"""Ways to say one place, each with its share of the place's weight."""

_UNQUALIFIED = 0.6
"""The share of "newport" for Newport (Essex), which is all that its signs say."""
_SHORTENED = 0.4
_UNUSUAL = 0.15
_SPELT = 0.02
"""The share of a code such as "k g x"."""
_LEAST_SHARE = 0.05
_LEAST_WEIGHT = 1e-3
"""The weight of a place that the timetable gives none, as a share of the busiest place's."""
_MOST_FULL_FORMS = 4
_SHORTEST_DISTRICT = 8
"""Letters. What follows a small town's name and is shorter is a mere word: "Vale", "Court"."""

_SHORTEST_TOWN = 5

_STOP_KIND = re.compile(
    r"(?<=[\w)])\s+(?:(?:rail|railway|train|amtrak|caltrain|underground|subway|dlr|metro) station"
    r"|rail|amtrak|caltrain|tram stop)\s*(?=$|\()",
    re.IGNORECASE,
)
_QUALIFIER = re.compile(r"[(\[]([^()\[\]]*)[)\]]|,([^()\[\]]*)")
_PART_BREAK = re.compile(r"\s[-\u2013\u2014]|[-\u2013\u2014]\s|[/|;]")
_TWIN_TOWNS = re.compile(r"(?<![\w-])(\w{5,})-(\w{5,})(?![\w-])")
"""Matches "Albany-Rensselaer", but not "Stoke-on-Trent"."""
_DESCRIPTION = re.compile(
    r" (?:(?:high|low) level|(?:union |intermodal |transit )?(?:station|depot)|central|general"
    r"|(?:regional |intermodal )?(?:transportation|transit) center|international|interchange"
    r"|parkway|junction|airport|spa|town|(?:garden )?city|halt|terminals? .+)$"
)
_SITUATION = re.compile(r" (?:on|upon|under|in|by|le|en|super|over|at|next|for) .+")
_COMMON_WORD = re.compile(
    r"north|south|east|west|upper|lower|high|low|new|old|great|little|level|central|city|town|road"
    r"|streets?|avenues?|lanes?|square|park|parkway|junction|station|union|airport|international"
    r"|interchange|general|bridge|cross|crossing|hill|green|fields|church|castle|harbour|docks?"
    r"|quay|beach|bay|port|pier|sands|common|heath|village|valley|abbey|spa|market|centre|center"
    r"|terminal|gateway|riverside|racecourse|triangle|golf|club|gardens|estate|wood|end|hall|hope"
    r"|ride|bat|ball|dragon|the|and|of|saint|one|two|three|four|five|six|seven|eight|nine|ten|."
)
"""A word that names no place by itself."""
_PART_OF_A_NAME = re.compile(
    r"streets?|road|avenues?|lane|square|place|park|hill|gate|green|cross|bridge|court|heath|common"
    r"|wood|end|bay|beach|boulevard|heights|palace|house|hall|vale|oak|oaks|springs|and|of|y"
)
"""After one of these the first word is seldom a name by itself."""
_NO_TOWN = re.compile(
    r"\w+(teen|ty|teenth|tieth)|(four|fif|six|seven|eigh|nin|ten|eleven|twelf)th"
    r"|kings|queens|prince|princes|bishops|saint|mount|grand|royal|three|seven|eight"
    r"|eleven|twelve|first|second|third|hundred|avenue|university|white|black|north\w*|south\w*"
)
_CITIES = re.compile(
    r"london|birmingham|manchester|liverpool|glasgow|edinburgh|bristol|cardiff|bradford|leeds"
    r"|sheffield|newcastle|exeter|wakefield|wigan|warrington|worcester|paisley|falkirk|belfast"
    r"|dublin|boston|chicago|philadelphia|baltimore|seattle|new york|san francisco|san jose"
)
"""Towns known to head their stations' names, even where the timetable has only one of them."""
_OTHER_NAMES = {
    "edinburgh": ("edinburgh waverley", "waverley"),
    "birmingham international": ("birmingham airport",),
    "haymarket": ("edinburgh haymarket",),
    "newcastle": ("newcastle upon tyne", "newcastle central"),
    "hull": ("kingston upon hull", "hull paragon"),
    "heathrow": ("heathrow airport",),
    "rhoose cardiff international airport": ("rhoose", "cardiff airport"),
    "heathrow terminals two and three": ("heathrow terminal two", "heathrow terminal three"),
}
"""Names in common use that cannot be worked out from the timetable's."""
_NICKNAMES = {
    "birmingham": "brum",
    "doncaster": "donny",
    "glasgow": "glesga",
    "portsmouth": "pompey",
    "wolverhampton": "wolves",
}


def place_entries(
    names_with_weights: Mapping[str, float],
    aliases: Mapping[str, str | Sequence[str]] = MappingProxyType({}),
) -> list[Entry]:
    """Entries for the places, in lower-case words without apostrophes or digits.

    Args:
        names_with_weights: each place's name, and how likely callers are to ask for it. Where
            these say little of a British network, its stations' passengers make up for them.
        aliases: further names, each with the place or places it stands for. A place may be given
            by any of its forms. An alias takes its words from every other place.

    Raises:
        RecogniserError: if an alias is for a place that is not among the names.
    """
    names_with_weights = with_usage(names_with_weights)
    full = {name: _full_forms(name) for name in names_with_weights}
    taken = {form for forms in full.values() for form in forms}
    forms = {name: own | _short_forms(name, own, taken) for name, own in full.items()}
    _add_aliases(forms, aliases)
    floor = _LEAST_WEIGHT * max(names_with_weights.values(), default=0) or 1.0
    return [
        Entry(name, " ".join(form), (weight if weight > 0 else floor) * share)
        for name, weight in names_with_weights.items()
        for form, share in sorted(forms[name].items(), key=lambda item: -item[1])
    ]


def _split(name: str) -> tuple[list[list[Words]], list[list[Words]]]:
    """The readings of each part of "Harlem - 148 St (3)", and those of each qualifier."""
    name = _TWIN_TOWNS.sub(r"\1/\2", _STOP_KIND.sub("", " ".join(name.split())))
    parts = [readings(part) for part in _PART_BREAK.split(_QUALIFIER.sub(" ", name))]
    qualifiers = [qualifier_readings(a or b) for a, b in _QUALIFIER.findall(name)]
    return [part for part in parts if part], [part for part in qualifiers if part]


def _joined(parts: Sequence[Sequence[Words]]) -> list[Words]:
    choices = islice(product(*parts), _MOST_FULL_FORMS) if parts else ()
    return [sum(choice, ()) for choice in choices]


def _full_forms(name: str) -> Forms:
    parts, qualifiers = _split(name)
    return dict.fromkeys(_joined(parts + qualifiers), 1.0)


def _short_forms(name: str, own: Forms, taken: Collection[Words]) -> Forms:
    """Shorten again and again, but never to or through another place's full form."""
    parts, qualifiers = _split(name)
    waiting = [(form, _UNQUALIFIED if qualifiers else 1.0) for form in _joined(parts)]
    if len(parts) > 1:
        waiting += [(form, _SHORTENED) for part in parts for form in part if _is_a_name(form)]
    cities = [city for city in qualifiers if _CITIES.fullmatch(" ".join(city[0]))]
    city_first = [form for city in cities for form in _joined([city, *parts])]
    found = {form: _SHORTENED for form in city_first if form not in taken}
    while waiting:
        form, share = waiting.pop()
        if share > found.get(form, _LEAST_SHARE) and (form in own or form not in taken):
            found[form] = share
            waiting += [(short, share * part) for short, part in _shortenings(form, taken)]
    return {form: share for form, share in found.items() if form not in own}


def _shortenings(form: Words, taken: Collection[Words]) -> Iterator[tuple[Words, float]]:
    """The forms that are one step from `form`, with their shares."""
    if form[-1] == "level" and form[:-2] in taken:
        return  # The short forms belong to the main station.
    text = " ".join(form)
    others = _OTHER_NAMES.get(text, ())
    is_their_town = any(tuple(other.split()) in taken for other in others)
    texts = [] if is_their_town else [(other, _SHORTENED) for other in others]
    texts.append((_NICKNAMES.get(text, text), _UNUSUAL))
    texts += [(pattern.sub("", text), _SHORTENED) for pattern in (_DESCRIPTION, _SITUATION)]
    texts.append((text.replace(" international airport", " airport"), _SHORTENED))
    texts.append((re.sub(r"^(\w+) airport$", r"airport of \1", text), _SHORTENED))
    first, link, second = text.partition(" and ")
    if link and not first.endswith(("hundred", "thousand")) and "terminals" not in form:
        texts += [(first, _SHORTENED), (second, _UNUSUAL)]
    for other, share in texts:
        if other != text and _is_a_name(words := tuple(other.split())):
            yield words, share
    yield from _without_town(form, taken)
    yield from _town_alone(form)


def _town_alone(form: Words) -> Iterator[tuple[Words, float]]:
    """Penrith North Lakes is "penrith", and Upper Tyndrum "tyndrum". Silver Street is no town."""
    if len(form) == 2 and form[0] in ("upper", "lower", "kings", "bishops"):
        form = form[::-1]
    town, rest = form[0], form[1:]
    if (
        not rest
        or (len(town) < _SHORTEST_TOWN and rest != ("kings",))
        or _PART_OF_A_NAME.fullmatch(rest[0])
    ):
        return
    if _is_a_name((town,)) and not _NO_TOWN.fullmatch(town) and not is_everyday(town):
        yield (town,), _UNUSUAL


def _without_town(form: Words, taken: Collection[Words]) -> Iterator[tuple[Words, float]]:
    """Glasgow Queen Street is "queen street", and "glasgow" if no place has that name."""
    for split in range(1, min(len(form), 3)):
        town, rest = form[:split], form[split:]
        is_city = _CITIES.fullmatch(" ".join(town)) is not None
        is_distinctive = len("".join(rest)) >= _SHORTEST_DISTRICT
        if not (is_city or (town in taken and _is_a_name(town) and is_distinctive)):
            continue
        if _is_a_name(rest) and rest[0] not in ("and", "of") and not _situates(rest):
            yield rest, _SHORTENED
            if is_city:
                yield town, _SHORTENED
        elif is_city and rest == ("central",):
            yield rest, _UNUSUAL


def _situates(words: Words) -> bool:
    return _SITUATION.fullmatch(" " + " ".join(words)) is not None


def _is_a_name(words: Words) -> bool:
    """Whether the words could be taken for a place. "New Street" could, but not "North"."""
    is_street = len(words) == 2 and words[1] == "street"
    return is_street or not all(map(_COMMON_WORD.fullmatch, words))


def _add_aliases(forms: dict[str, Forms], aliases: Mapping[str, str | Sequence[str]]) -> None:
    meanings = {
        form: [
            name
            for target in ([targets] if isinstance(targets, str) else targets)
            for name in _places_called(target, alias, forms)
        ]
        for alias, targets in aliases.items()
        for form in readings(alias)
    }
    for own in forms.values():
        for form in meanings.keys() & own.keys():
            del own[form]
    for form, names in meanings.items():
        for name in names:
            forms[name][form] = _SPELT if all(len(word) == 1 for word in form) else 1.0


def _places_called(target: str, alias: str, forms: Mapping[str, Forms]) -> list[str]:
    """The place named `target`, or else those for which it is the weightiest form."""
    if target in forms:
        return [target]
    said = next(iter(_full_forms(target)), ())
    shares = {name: own[said] for name, own in forms.items() if said in own}
    if not shares:
        raise RecogniserError(f'the alias "{alias}" is for "{target}", which is not a known place')
    return [name for name, share in shares.items() if share == max(shares.values())]
