"""A compiled feed: flat arrays that are quick to cache, load and search.

station   what a caller names. It has one or more stops, which are its platforms.
point     where one gets on or off. Usually a stop; a stop has further points when the feed gives
          particular routes or trips their own change times there.
call      a trip's visit to a point. Its times are seconds from the start of the service day.
run       one working of a trip: the trip itself, or each repeat of one that runs by headway.
service   a set of days. Days are date ordinals.
"""

from dataclasses import dataclass
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger]
Flags = NDArray[np.bool_]

HOUR = 3600
DAY = 24 * HOUR
NO_BLOCK = -1


@dataclass(frozen=True)
class Station:
    name: str
    short_name: str
    code: str = ""
    latitude: float | None = None
    longitude: float | None = None
    timezone: str | None = None
    qualifier: str = ""  # tells it from other stations of the same name
    calls: float = 1.0  # on an average day
    urban: bool = False  # only metro trains and trams call


@dataclass(frozen=True)
class Line:
    """What is written on the front of a vehicle."""

    mode: str
    route: str | None
    headsign: str | None


@dataclass(frozen=True)
class Calls:
    """Each trip's calls lie together, in order."""

    point: Ints
    arrival: Ints
    departure: Ints
    picks_up: Flags
    sets_down: Flags


@dataclass(frozen=True)
class Runs:
    first_call: Ints
    last_call: Ints
    shift: Ints  # seconds to add to the times of its calls
    start: Ints
    end: Ints
    service: Ints
    block: Ints
    line: Ints


@dataclass(frozen=True)
class Calendar:
    """A weekly pattern for each service, and exceptions in order of day."""

    weekdays: Ints  # bit 0 is Monday
    first_day: Ints
    last_day: Ints
    exception_day: Ints
    exception_service: Ints
    exception_runs: Flags

    def running(self, day: int) -> Flags:
        """Which services run on a day."""
        weekday = 1 << (day - 1) % 7
        runs: Flags = (self.weekdays & weekday > 0) & (self.first_day <= day)
        runs &= day <= self.last_day
        today = slice(*np.searchsorted(self.exception_day, [day, day + 1]))
        runs[self.exception_service[today]] = self.exception_runs[today]
        return runs


@dataclass(frozen=True)
class Transfers:
    """Ways on foot from `source` to `target`."""

    source: Ints
    target: Ints
    seconds: Ints


@dataclass(frozen=True)
class Continuations:
    """Pairs of runs of which the feed says whether passengers may stay aboard."""

    source: Ints
    target: Ints
    allowed: Flags


@dataclass(frozen=True)
class Schedule:
    timezone: str
    first_day: int
    last_day: int
    warnings: tuple[str, ...]
    stations: tuple[Station, ...]
    lines: tuple[Line, ...]
    platforms: tuple[str | None, ...]  # of each point
    station_of: Ints  # each point
    calls: Calls
    runs: Runs
    calendar: Calendar
    changes: Transfers  # between points, from one vehicle to the next
    walks: Transfers  # between stations, at either end of a journey
    continuations: Continuations

    def day_start(self, day: int) -> int:
        """The Unix time from which a service day counts: noon less twelve hours."""
        noon = datetime.combine(date.fromordinal(day), time(12), ZoneInfo(self.timezone))
        return int(noon.timestamp()) - 12 * HOUR


def ranges(starts: Ints, counts: Ints) -> Ints:
    """`range(start, start + count)` for each pair, end to end."""
    indices: Ints = np.repeat(starts - (np.cumsum(counts) - counts), counts)
    indices += np.arange(len(indices))
    return indices


def columns(rows: list[tuple[int, int, int]]) -> Ints:
    """Rows of three numbers as three arrays, even when there are none."""
    return np.array(rows, dtype=np.int64).reshape(-1, 3).T.copy()
