"""transfers.txt: where one may change, how long it takes, and when one may stay aboard."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, field
from itertools import permutations, product

import numpy as np

from timetable_data.errors import TimetableError
from timetable_data.gtfs import fields
from timetable_data.gtfs.reader import BadRowError, Reader
from timetable_data.gtfs.stops import SAME_STATION_METRES, Stops
from timetable_data.gtfs.trips import Trips
from timetable_data.names import metres_between
from timetable_data.schedule import DAY, Ints, Transfers, columns

CHANGE_SECONDS = 120  # where the feed gives no time
LEVELS_SECONDS = 300  # between two parts of a station that share only their stop_code
WALKING_SPEED = 1.0  # metres a second, as the crow flies
MAX_CHANGES = 5_000_000

_RECOMMENDED, _TIMED, _MINIMUM, _IMPOSSIBLE, _STAY_ABOARD, _GET_OFF = range(6)


@dataclass(frozen=True)
class End:
    """One side of a rule: a stop or a parent, perhaps for one route or trip only."""

    stop: str
    route: str = ""
    trip: int | None = None


@dataclass(frozen=True)
class Rule:
    source: End
    target: End
    possible: bool
    seconds: int | None


@dataclass
class Rules:
    changes: list[Rule] = field(default_factory=list)
    stay_aboard: dict[tuple[int, int], bool] = field(default_factory=dict)


def read_rules(reader: Reader, stops: Container[str], trips: Trips) -> Rules:
    rules = Rules()

    def end(stop: str, route: str, trip: str, side: str) -> End:
        if stop not in stops:
            raise BadRowError(f"unknown {side}_stop_id {stop[:60]!r}")
        if trip:
            return End(stop, "", fields.look_up(trips.number, trip, f"{side}_trip_id"))
        return End(stop, route)

    def handle(
        transfer_type: str, minimum: str, from_stop: str, from_route: str, from_trip: str,
        to_stop: str, to_route: str, to_trip: str,
    ) -> None:  # fmt: skip
        kind = fields.whole(transfer_type, "transfer_type", _RECOMMENDED)
        if kind > _GET_OFF:
            raise fields.bad_value("transfer_type", transfer_type, "0 to 5")
        if kind >= _STAY_ABOARD:
            first = fields.look_up(trips.number, from_trip, "from_trip_id")
            second = fields.look_up(trips.number, to_trip, "to_trip_id")
            rules.stay_aboard[first, second] = kind == _STAY_ABOARD
            return
        seconds = min(fields.whole(minimum, "min_transfer_time"), DAY) if minimum else None
        source = end(from_stop, from_route, from_trip, "from")
        target = end(to_stop, to_route, to_trip, "to")
        if seconds is None and kind == _TIMED:
            seconds = 0
        rules.changes.append(Rule(source, target, kind != _IMPOSSIBLE, seconds))

    names = (
        "transfer_type min_transfer_time? from_stop_id? from_route_id? from_trip_id? "
        "to_stop_id? to_route_id? to_trip_id?"
    )
    reader.read("transfers", handle, names)
    return rules


class Points:
    """A point for each stop, and one more for each route or trip that a rule names there."""

    def __init__(self, stops: Stops, trips: Trips, rules: Rules) -> None:
        self._stops, self._trips = stops, trips
        self.stop_of = list(range(len(stops.platforms)))
        self._special: dict[tuple[int, str | int], int] = {}
        self._covered: dict[tuple[int, str | int], list[int]] = defaultdict(list)
        for stop in self.stop_of:
            self._covered[stop, ""].append(stop)
        for rule in rules.changes:
            for end in (rule.source, rule.target):
                for stop in stops.members[end.stop] if _vehicle(end) != "" else ():
                    self._special[stop, _vehicle(end)] = -1

    def assign(self, call_trip: Ints, call_stop: Ints) -> Ints:
        """The point of each call."""
        points = call_stop.copy()
        for call in np.flatnonzero(np.isin(call_stop, [stop for stop, _ in self._special])):
            points[call] = self._point(int(call_stop[call]), int(call_trip[call]))
        return points

    def covered_by(self, end: End) -> list[int]:
        stops = self._stops.members[end.stop]
        return [point for stop in stops for point in self._covered[stop, _vehicle(end)]]

    def _point(self, stop: int, trip: int) -> int:
        route = self._trips.route[trip]
        key = (stop, trip) if (stop, trip) in self._special else (stop, route)
        if self._special.get(key) == -1:
            self._special[key] = len(self.stop_of)
            for wider in {key, (stop, route), (stop, "")}:
                self._covered[wider].append(len(self.stop_of))
            self.stop_of.append(stop)
        return self._special.get(key, stop)


def _vehicle(end: End) -> str | int:
    return end.route if end.trip is None else end.trip


def make_changes(stops: Stops, points: Points, rules: Rules, used: Ints) -> Transfers:
    """Every change between `used` points. The narrowest rule that fits a pair decides it."""
    in_use = set(used.tolist())
    ordered = sorted(dict.fromkeys(rules.changes), key=lambda rule: _narrowness(rule, stops))
    times = _usual_changes(stops, points, ordered, in_use)
    work = 0
    for rule in ordered:
        sources, targets = points.covered_by(rule.source), points.covered_by(rule.target)
        work += len(sources) * len(targets)
        _check_count(work)
        seconds = _seconds(rule, stops)
        for pair in product(in_use.intersection(sources), in_use.intersection(targets)):
            if rule.possible:
                times[pair] = seconds
            else:
                times.pop(pair, None)
    return _transfers(times)


def make_walks(stops: Stops, rules: Rules) -> Transfers:
    """The walks between stations with which a journey may begin or end."""
    times: dict[tuple[int, int], int] = {}
    for rule in filter(_is_general, rules.changes):
        pair = _station(rule.source, stops), _station(rule.target, stops)
        if rule.possible and pair[0] != pair[1]:
            times[pair] = min(_seconds(rule, stops), times.get(pair, DAY))
    by_code = defaultdict(list)
    for number, station in enumerate(stops.stations):
        if station.code and station.latitude is not None:
            by_code[station.code].append(number)
    for levels in by_code.values():
        for a, b in permutations(levels if len(levels) <= 4 else (), 2):
            if metres_between(stops.stations[a], stops.stations[b]) <= SAME_STATION_METRES:
                times.setdefault((a, b), LEVELS_SECONDS)
    return _transfers(times)


def _usual_changes(
    stops: Stops, points: Points, rules: list[Rule], in_use: set[int]
) -> dict[tuple[int, int], int]:
    """Within a station, a change takes as long as the slower of its two stops allows for one."""
    own = {
        stop: rule.seconds
        for rule in rules
        if rule.source == rule.target and _is_general(rule) and rule.seconds is not None
        for stop in stops.members[rule.source.stop]
    }
    by_station = defaultdict(list)
    for point in in_use:
        stop = points.stop_of[point]
        by_station[stops.station_of[stop]].append((point, own.get(stop, CHANGE_SECONDS)))
    _check_count(sum(len(members) ** 2 for members in by_station.values()))
    return {
        (a, b): max(at_a, at_b)
        for members in by_station.values()
        for (a, at_a), (b, at_b) in product(members, repeat=2)
    }


def _is_general(rule: Rule) -> bool:
    return _vehicle(rule.source) == _vehicle(rule.target) == ""


def _narrowness(rule: Rule, stops: Stops) -> tuple[int, int, int]:
    ends = (rule.source, rule.target)
    return (
        sum(end.trip is not None for end in ends),
        sum(end.route != "" for end in ends),
        sum(len(stops.members[end.stop]) == 1 for end in ends),
    )


def _station(end: End, stops: Stops) -> int:
    return stops.station_of[stops.number[end.stop]]


def _seconds(rule: Rule, stops: Stops) -> int:
    if rule.seconds is not None:
        return rule.seconds
    source, target = (stops.stations[_station(end, stops)] for end in (rule.source, rule.target))
    return max(CHANGE_SECONDS, 60 * round(metres_between(source, target) / WALKING_SPEED / 60))


def _check_count(changes: int) -> None:
    if changes > MAX_CHANGES:
        raise TimetableError(f"its stops and transfers pass the limit of {MAX_CHANGES:,} changes")


def _transfers(times: dict[tuple[int, int], int]) -> Transfers:
    return Transfers(*columns([(*pair, seconds) for pair, seconds in sorted(times.items())]))
