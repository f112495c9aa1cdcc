"""From a feed's tables to a Schedule."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from timetable_data.gtfs import fields
from timetable_data.gtfs.reader import Reader
from timetable_data.gtfs.services import days_running, read_services, service_span
from timetable_data.gtfs.source import Tables
from timetable_data.gtfs.stop_times import read_calls
from timetable_data.gtfs.stops import gather_stops, read_stop_rows
from timetable_data.gtfs.transfers import Points, Rules, make_changes, make_walks, read_rules
from timetable_data.gtfs.trips import make_runs, read_trips
from timetable_data.schedule import Continuations, Ints, Schedule, Station, columns, ranges

MAX_OPERATORS = 100  # agency names that are looked for at the end of station names


def compile_feed(tables: Tables) -> Schedule:
    """Read every table. Bad rows become warnings; a feed with nothing left is an error."""
    reader = Reader(tables)
    timezone, operators = _read_agencies(reader)
    stop_rows = read_stop_rows(reader, operators)
    services, calendar = read_services(reader)
    trips = read_trips(reader, services)
    rules = read_rules(reader, stop_rows, trips)
    linked = [(rule.source.stop, rule.target.stop) for rule in rules.changes if rule.possible]
    stops = gather_stops(stop_rows, linked)
    call_trip, calls = read_calls(reader, trips.number, trips.refused, stops.number)
    if not len(call_trip):
        raise reader.failure("stop_times.txt has no trip with two usable stops")
    run_trip, runs = make_runs(reader, trips, call_trip, calls)
    span = service_span(calendar, np.unique(runs.service))
    if span is None:
        raise reader.failure("none of its trips runs on any date")
    points = Points(stops, trips, rules)
    calls = replace(calls, point=points.assign(call_trip, calls.point))
    schedule = Schedule(
        timezone=timezone,
        first_day=span[0],
        last_day=span[1],
        warnings=reader.warnings,
        stations=tuple(stops.stations),
        lines=tuple(trips.lines),
        platforms=tuple(stops.platforms[stop] for stop in points.stop_of),
        station_of=np.array(stops.station_of)[points.stop_of],
        calls=calls,
        runs=runs,
        calendar=calendar,
        changes=make_changes(stops, points, rules, np.unique(calls.point)),
        walks=make_walks(stops, rules),
        continuations=_continuations(rules, run_trip),
    )
    return replace(schedule, stations=_describe_stations(schedule))


def _read_agencies(reader: Reader) -> tuple[str, list[str]]:
    zones: list[str] = []
    names: set[str] = set()

    def handle(zone: str, name: str) -> None:
        names.add(name)
        zones.append(fields.zone_name(zone, "agency_timezone"))
        if zones[-1] != zones[0]:
            reader.warn(f"agencies must share a time zone, so all times are read as {zones[0]}")

    reader.read("agency", handle, "agency_timezone agency_name?", needed=True)
    if not zones:
        raise reader.failure("agency.txt gives no time zone, such as Europe/London")
    return zones[0], sorted(names - {""})[:MAX_OPERATORS]


def _continuations(rules: Rules, run_trip: Ints) -> Continuations:
    trips, first_run, counts = np.unique(run_trip, return_index=True, return_counts=True)
    run_of = dict(zip(trips[counts == 1].tolist(), first_run[counts == 1].tolist(), strict=True))
    source, target, allowed = columns(
        [
            (run_of[first], run_of[second], stays)
            for (first, second), stays in rules.stay_aboard.items()
            if first in run_of and second in run_of
        ]
    )
    return Continuations(source, target, allowed == 1)


def _describe_stations(schedule: Schedule) -> tuple[Station, ...]:
    """The stations, with what only the trips can tell about them."""
    calls, runs, size = schedule.calls, schedule.runs, len(schedule.stations)
    first, example, trip = np.unique(runs.first_call, return_index=True, return_inverse=True)
    counts = runs.last_call[example] - first + 1
    call_line = np.repeat(runs.line[example], counts)
    days = np.bincount(trip, days_running(schedule.calendar)[runs.service])
    per_day = np.repeat(days, counts) / (schedule.last_day - schedule.first_day + 1)
    call_station = schedule.station_of[calls.point]
    busyness = np.bincount(call_station, per_day * (calls.picks_up | calls.sets_down), size)
    urban_line = np.array([line.mode in ("metro", "tram") for line in schedule.lines])
    other_calls = np.bincount(call_station, ~urban_line[call_line], size)
    urban = (other_calls == 0) & urban_line.any()
    qualifiers = _qualifiers(schedule, call_station, call_line)
    return tuple(
        replace(
            station,
            timezone=None if station.timezone == schedule.timezone else station.timezone,
            qualifier=qualifiers.get(number, ""),
            calls=float(busyness[number]),
            urban=bool(urban[number]),
        )
        for number, station in enumerate(schedule.stations)
    )


def _qualifiers(schedule: Schedule, call_station: Ints, call_line: Ints) -> dict[int, str]:
    """Words that tell apart the stations of one name: metro lines, a neighbour, or a number."""
    stations, width = schedule.stations, len(schedule.lines)
    namesakes = defaultdict(list)
    for number, station in enumerate(stations):
        namesakes[station.name].append(number)
    routes = defaultdict(set)
    for pair in np.unique(call_station * width + call_line).tolist():
        line = schedule.lines[pair % width]
        if line.mode in ("metro", "tram") and line.route:
            routes[pair // width].add(line.route)
    neighbours = _neighbours(schedule, call_station)
    qualifiers: dict[int, str] = {}
    for group in (group for group in namesakes.values() if len(group) > 1):
        by_route = [", ".join(sorted(routes[number])) for number in group]
        by_neighbour = [neighbours.get(number, "") for number in group]
        by_number = [str(count + 1) for count in range(len(group))]
        for words in (by_route, by_neighbour, by_number):
            if len(set(words) - {""}) == len(group):
                qualifiers.update(zip(group, words, strict=True))
                break
    return qualifiers


def _neighbours(schedule: Schedule, call_station: Ints) -> dict[int, str]:
    """For each station, "near" the one that most trips call at just before or after it."""
    runs, size = schedule.runs, len(schedule.stations)
    first, example = np.unique(runs.first_call, return_index=True)
    hops = ranges(first, runs.last_call[example] - first)
    here, there = call_station[hops], call_station[hops + 1]
    pairs = Counter(np.concatenate([here * size + there, there * size + here]).tolist())
    return {
        pair // size: f"near {schedule.stations[pair % size].short_name}"
        for pair, _ in reversed(pairs.most_common())
        if schedule.stations[pair // size].name != schedule.stations[pair % size].name
    }
