"""stop_times.txt: every trip's calls, put in order and with blank times filled."""

from array import array
from bisect import bisect_right
from collections.abc import Container, Mapping

import numpy as np

from timetable_data.gtfs import fields
from timetable_data.gtfs.fields import BLANK
from timetable_data.gtfs.reader import BadRowError, Reader
from timetable_data.schedule import DAY, HOUR, Calls, Ints

_TRIP, _SEQUENCE, _STOP, _ARRIVAL, _DEPARTURE, _PICKUP, _DROP_OFF, _LINE = range(8)
_NOT_AVAILABLE = 1  # value of pickup_type and drop_off_type
_MIDNIGHT_STEP = 18 * HOUR  # a clock that goes back this far has passed midnight


def read_calls(
    reader: Reader, trips: Mapping[str, int], refused: Container[str], stops: Mapping[str, int]
) -> tuple[Ints, Calls]:
    """The trip of each call, in rising order, and the calls, whose points are their stops.

    Rows of `refused` trips are passed over in silence, since the trip has been reported.
    """
    rows = _read_rows(reader, trips, refused, stops)
    rows = rows[np.lexsort((rows[:, _SEQUENCE], rows[:, _TRIP]))]
    keep = np.ones(len(rows), dtype=bool)
    for start, end in _untidy_trips(rows):
        keep[start:end] = False
        keep[[start + index for index in _tidy(rows[start:end], reader)]] = True
    keep &= np.bincount(rows[keep, _TRIP], minlength=len(trips))[rows[:, _TRIP]] > 1
    return rows[keep, _TRIP], Calls(
        rows[keep, _STOP],
        rows[keep, _ARRIVAL],
        rows[keep, _DEPARTURE],
        rows[keep, _PICKUP] != _NOT_AVAILABLE,
        rows[keep, _DROP_OFF] != _NOT_AVAILABLE,
    )


def _read_rows(
    reader: Reader, trips: Mapping[str, int], refused: Container[str], stops: Mapping[str, int]
) -> Ints:
    numbers = array("i")

    def handle(
        trip: str, stop: str, sequence: str, arrives: str, departs: str, on: str, off: str
    ) -> None:
        if trip not in trips and trip in refused:
            return
        arrival = fields.seconds(arrives or departs, "arrival_time")
        departure = fields.seconds(departs or arrives, "departure_time")
        if departure < arrival - _MIDNIGHT_STEP:
            departure += DAY
        if departure < arrival:
            raise BadRowError("departure_time is before arrival_time")
        numbers.extend(
            (
                fields.look_up(trips, trip, "trip_id"),
                fields.whole(sequence, "stop_sequence"),
                fields.look_up(stops, stop, "stop_id"),
                arrival,
                departure,
                fields.whole(on, "pickup_type", 0),
                fields.whole(off, "drop_off_type", 0),
                reader.line,
            )
        )

    columns = (
        "trip_id stop_id stop_sequence arrival_time departure_time pickup_type? drop_off_type?"
    )
    reader.read("stop_times", handle, columns, needed=True)
    return np.array(numbers, dtype=np.int32).reshape(-1, 8)


def _untidy_trips(rows: Ints) -> list[tuple[int, int]]:
    """The spans of the trips that have a blank time, a repeated row or a step back in time."""
    this, last = rows[1:], rows[:-1]
    untidy = rows[:, _ARRIVAL] == BLANK
    untidy[1:] |= (this[:, _TRIP] == last[:, _TRIP]) & (
        (this[:, _SEQUENCE] == last[:, _SEQUENCE]) | (this[:, _ARRIVAL] < last[:, _DEPARTURE])
    )
    trips = np.unique(rows[untidy, _TRIP])
    starts, ends = np.searchsorted(rows[:, _TRIP], [trips, trips + 1]).tolist()
    return list(zip(starts, ends, strict=True))


def _tidy(trip: Ints, reader: Reader) -> list[int]:
    """Mend one trip's times in place, report the rows past mending, and list the others."""
    lines, sequence = trip[:, _LINE].tolist(), trip[:, _SEQUENCE].tolist()
    kept = [0]
    for index in range(1, len(trip)):
        if sequence[index] != sequence[kept[-1]]:
            kept.append(index)
        elif (trip[index, :_LINE] != trip[kept[-1], :_LINE]).any():
            reader.warn(f"stop_sequence {sequence[index]} is repeated", lines[index])
    blank = set(np.flatnonzero(trip[:, _ARRIVAL] == BLANK).tolist())
    timed = [index for index in kept if index not in blank]
    _pass_midnight(trip, timed)
    sound = _longest_in_order(trip, timed)
    for index in sorted(set(timed) - set(sound)):
        reader.warn("the time is out of order with the rest of the trip", lines[index])
    between = []
    for index in kept:
        if index in blank and sound and sound[0] < index < sound[-1]:
            between.append(index)
        elif index in blank:
            reader.warn("the first and last stops of a trip need a time", lines[index])
    _interpolate(trip, sound, between)
    return sound + between


def _pass_midnight(trip: Ints, timed: list[int]) -> None:
    """Read 00:10 after 23:55 as 24:10, which is what a spreadsheet made it from."""
    previous = 0
    for index in timed:
        while trip[index, _ARRIVAL] < previous - _MIDNIGHT_STEP and trip[index, _ARRIVAL] < DAY:
            trip[index, _ARRIVAL : _DEPARTURE + 1] += DAY
        previous = int(trip[index, _DEPARTURE])


def _longest_in_order(trip: Ints, timed: list[int]) -> list[int]:
    """The most rows whose times never go back, so that one slip costs one row."""
    arrival, departure = trip[:, _ARRIVAL].tolist(), trip[:, _DEPARTURE].tolist()
    ends: list[int] = []  # ends[n] is the row that ends a chain of n + 1 rows soonest
    before: dict[int, int | None] = {}
    for index in timed:
        length = bisect_right(ends, arrival[index], key=departure.__getitem__)
        before[index] = ends[length - 1] if length else None
        if length == len(ends):
            ends.append(index)
        elif departure[index] < departure[ends[length]]:
            ends[length] = index
    chain = ends[-1:]
    while chain and (earlier := before[chain[-1]]) is not None:
        chain.append(earlier)
    return chain[::-1]


def _interpolate(trip: Ints, timed: list[int], blank: list[int]) -> None:
    """Space untimed calls evenly between their timed neighbours."""
    for index in blank:
        following = bisect_right(timed, index)
        left, right = timed[following - 1], timed[following]
        leaves, arrives = int(trip[left, _DEPARTURE]), int(trip[right, _ARRIVAL])
        estimate = leaves + (arrives - leaves) * (index - left) // (right - left)
        trip[index, _ARRIVAL : _DEPARTURE + 1] = estimate
