"""Finding towns in station names: "Glasgow" in Glasgow Central and Glasgow Queen Street.

A town is the opening that several names share, unless it is itself a station's name or a word that
opens the names of many unrelated places. Where positions are known, its stations must lie together.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from timetable_data.names import metres_between, words_of
from timetable_data.schedule import Station

TOWN_METRES = 15_000
MAX_TOWN_STATIONS = 200
MAX_TOWN_WORDS = 3

# Words that join the parts of one name: Barrow upon Soar is not a station of Barrow.
_JOINING = frozenset(["of", "on", "upon", "in", "under", "next", "de", "del", "da", "do", "du"])
# After a town's name these make a street that leads there: London Road is not in London.
_STREETS = frozenset(["road", "street", "st", "avenue", "av", "ave", "rd", "lane", "boulevard"])
# Words that are never a town, nor the last word of one, though a town may begin with them.
_PARTICLES = """
    the and for at by dos das di la le les el los las van am an im san santa santo sao sankt sainte
    north south east west northern southern eastern western upper lower high higher low great little
    long new old middle mid central grand far port fort mount mt loch glen bad king kings queen
    queens prince princes bishops royal two three four five six seven white black red way square
    parkway station stop platform terminal junction airport university college hospital school line
"""
# Words that are not a town alone, but may end one: Ebbw Vale, New Haven.
_COMMON_WORDS = """
    abbey ash bank barrow bay beach bere bow bridge broad brook burton bury camp canal cape castle
    cathedral centre center chapel church city clifton common court cross dinas dock drayton ferry
    field forest garden gate green grove hall harbor harbour haven heath hill island james john lake
    lea main manor market mill milton moor newton norton oak ocean palm park pen pine point pont
    river rock rose seaton shepherds spring stoke stone sutton thornton thorpe town ty union vale
    valley victoria alexandra village walton water weston wood ystrad severn thames trent
    aeroporto alameda avenida bahnhof calle cidade estacao estacion gare igreja jardim largo metro
    parada parque place plaza ponte praca prefeito presidente rua rue via vila villa
"""
_NEVER_LAST = _JOINING | _STREETS | frozenset(_PARTICLES.split())
_NEVER_ALONE = _NEVER_LAST | frozenset(_COMMON_WORDS.split())


@dataclass(frozen=True)
class Town:
    name: str
    members: tuple[int, ...]  # indices of stations
    namesakes: bool  # they share only a name: Newport (Essex) and Newport (South Wales)


def find_towns(stations: Sequence[Station]) -> Iterator[Town]:
    taken = {words_of(station.short_name) for station in stations}
    openings: dict[tuple[str, ...], list[tuple[int, str, str]]] = defaultdict(list)
    for number, station in enumerate(stations):
        for opening, rest in () if station.urban else _openings(station.short_name):
            openings[words_of(opening)].append((number, opening, rest))
    placed: set[int] = set()
    for words, found in sorted(openings.items(), key=lambda item: len(item[0])):
        town = None if words in taken else _town(found, stations)
        if town and not placed.issuperset(town.members):
            placed.update(town.members)
            yield town


def _openings(name: str) -> Iterator[tuple[str, str]]:
    """The ways to split a name into what could be a town, and the rest."""
    parts = name.split()
    for count in range(1, min(len(parts), MAX_TOWN_WORDS + 1)):
        opening, rest = " ".join(parts[:count]).rstrip(","), " ".join(parts[count:])
        if rest.startswith("(") or _could_be_town(opening, rest):
            yield opening, rest
        if rest.startswith("("):
            return


def _could_be_town(opening: str, rest: str) -> bool:
    words, following = words_of(opening), rest.lower().replace(".", "").split()
    if not words or not following or not opening[-1].isalpha() or any(map(str.isdigit, opening)):
        return False
    if following[0] in _JOINING or ("." in opening and words[0] != "st"):
        return False
    if following[0] in _STREETS and (following[0] != "st" or len(following) == 1):
        return False
    if len(words) == 1:
        return len(words[0]) > 2 and words[0] not in _NEVER_ALONE
    return words[-1] not in _NEVER_LAST


def _town(found: list[tuple[int, str, str]], stations: Sequence[Station]) -> Town | None:
    name = found[0][1]
    bracketed = tuple(number for number, _, rest in found if rest[0] == "(" and rest[-1] == ")")
    if bracketed:
        return Town(name, bracketed, namesakes=True) if len(bracketed) > 1 else None
    next_words = {words_of(rest)[:1] for _, _, rest in found}
    if len(next_words) == 1 and _NEVER_LAST.isdisjoint(next_words.pop()):
        return None  # the town's name goes on: Ebbw Vale, not Ebbw
    if not 2 <= len(found) <= MAX_TOWN_STATIONS:
        return None
    in_town = [number for number, _, rest in found if "airport" not in rest.lower()]
    numbers = in_town if len(in_town) > 1 else [number for number, _, _ in found]
    clusters = (
        tuple(n for n in numbers if metres_between(stations[centre], stations[n]) <= TOWN_METRES)
        for centre in numbers
    )
    members = max(clusters, key=len)
    if len({stations[number].name for number in members}) < 2:
        return None
    return Town(name, members, namesakes=False)


def is_short_form(opening: tuple[str, ...], rest: tuple[str, ...]) -> bool:
    """Whether a name splits here into a town and a station, so that either may stand for it."""
    return _could_be_town(" ".join(opening), " ".join(rest))
