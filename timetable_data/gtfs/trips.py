"""routes.txt, trips.txt and frequencies.txt: what runs, and how often."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from timetable_data.gtfs import fields
from timetable_data.gtfs.reader import BadRowError, Reader
from timetable_data.schedule import DAY, NO_BLOCK, Calls, Ints, Line, Runs

MAX_HEADWAY_CALLS = 10_000_000

_MODES = {
    0: "tram",
    1: "metro",
    2: "train",
    3: "bus",
    4: "ferry",
    5: "tram",
    11: "bus",
    12: "metro",
}
_MODES |= {6: "cable car", 7: "funicular"}
_EXTENDED_MODES = {2: "bus", 4: "metro", 7: "bus", 8: "bus", 9: "tram", 10: "ferry", 12: "ferry"}


@dataclass
class Trips:
    """Trips are numbered from 0, and each list has an item for each."""

    number: dict[str, int] = field(default_factory=dict)
    refused: set[str] = field(default_factory=set)
    route: list[str] = field(default_factory=list)
    service: list[int] = field(default_factory=list)
    block: list[int] = field(default_factory=list)
    line: list[int] = field(default_factory=list)
    lines: dict[Line, int] = field(default_factory=dict)


def read_trips(reader: Reader, services: Mapping[str, int]) -> Trips:
    routes = _read_routes(reader)
    trips = Trips()
    blocks = {"": NO_BLOCK}

    def handle(trip: str, service_id: str, route: str, headsign: str, block: str) -> None:
        if trip in trips.number:
            known = trips.number[trip]
            if (trips.route[known], trips.service[known]) != (route, services.get(service_id)):
                raise BadRowError(f"trip_id {trip[:60]!r} is already used")
            return
        if service_id not in services:
            trips.refused.add(trip)
        trips.service.append(fields.look_up(services, service_id, "service_id"))
        if routes and route not in routes:
            reader.warn(f"unknown route_id {route[:60]!r}")
        line = Line(*routes.get(route, ("train", None)), fields.printable(headsign) or None)
        trips.number[trip] = len(trips.route)
        trips.route.append(route)
        trips.block.append(blocks.setdefault(block, len(blocks)))
        trips.line.append(trips.lines.setdefault(line, len(trips.lines)))

    columns = "trip_id service_id route_id? trip_headsign? block_id?"
    reader.read("trips", handle, columns, needed=True)
    return trips


def _read_routes(reader: Reader) -> dict[str, tuple[str, str | None]]:
    routes: dict[str, tuple[str, str | None]] = {}

    def handle(route: str, short_name: str, long_name: str, kind: str) -> None:
        number = reader.or_default(2, fields.whole, kind, "route_type", 2)
        mode = _MODES.get(number) or _EXTENDED_MODES.get(number // 100, "train")
        routes[route] = (mode, fields.printable(short_name or long_name) or None)

    reader.read("routes", handle, "route_id route_short_name? route_long_name? route_type?")
    return routes


def make_runs(reader: Reader, trips: Trips, call_trip: Ints, calls: Calls) -> tuple[Ints, Runs]:
    """The trip of each run, in rising order, and the runs."""
    counts = np.bincount(call_trip, minlength=len(trips.route))
    first_call = np.cumsum(counts) - counts
    headways = _read_headways(reader, trips, counts)
    pairs = [
        (trip, start)
        for trip in np.flatnonzero(counts).tolist()
        for start in sorted(headways.get(trip, ())) or [calls.departure[first_call[trip]]]
    ]
    trip, start = np.array(pairs, dtype=np.int64).reshape(-1, 2).T.copy()
    first, last = first_call[trip], first_call[trip] + counts[trip] - 1
    shift = start - calls.departure[first]
    block = np.where(np.isin(trip, list(headways)), NO_BLOCK, np.array(trips.block)[trip])
    service, line = np.array(trips.service)[trip], np.array(trips.line)[trip]
    return trip, Runs(first, last, shift, start, calls.arrival[last] + shift, service, block, line)


def _read_headways(reader: Reader, trips: Trips, call_counts: Ints) -> dict[int, set[int]]:
    """The starting times of the trips that run by headway."""
    starts: dict[int, set[int]] = {}
    total = 0

    def handle(trip_id: str, start: str, end: str, headway: str) -> None:
        nonlocal total
        if trip_id in trips.refused:
            return
        trip = fields.look_up(trips.number, trip_id, "trip_id")
        first, last = fields.seconds(start, "start_time"), fields.seconds(end, "end_time")
        step = fields.whole(headway, "headway_secs")
        if fields.BLANK in (first, last) or step == 0:
            raise BadRowError("a headway needs start_time, end_time and headway_secs above 0")
        if last < first:
            last += DAY
        times = range(first, max(last, first + 1), step)
        total += len(times) * max(int(call_counts[trip]), 10)
        if total > MAX_HEADWAY_CALLS:
            raise reader.failure(
                f"frequencies.txt, line {reader.line}: "
                f"the repeated trips pass the limit of {MAX_HEADWAY_CALLS:,} calls"
            )
        starts.setdefault(trip, set()).update(times)

    reader.read("frequencies", handle, "trip_id start_time end_time headway_secs")
    return starts
