"""The runs of a stretch of time, on whichever service days they belong to, as hops.

A hop is a run's move from one call to the next. A link joins two hops, and says that whoever is
aboard the first may be aboard the second with no change.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from timetable_data.schedule import DAY, NO_BLOCK, Ints, Schedule, ranges

MAX_LAYOVER_SECONDS = 1800  # that passengers sit through between two trips of a block

_UNIX_DAY = date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class Window:
    """Each run's hops lie together, in order. Times are Unix times."""

    runs: Ints  # the schedule's number for each run here
    run: Ints  # of each hop, as an index into `runs`
    call: Ints  # that each hop leaves from
    departure: Ints
    arrival: Ints
    link_from: Ints
    link_to: Ints


def lay_out(schedule: Schedule, earliest: int, latest: int) -> Window:
    """Every run that is under way at some time from `earliest` to `latest`, whole."""
    day, runs, base = _runs_under_way(schedule, earliest, latest)
    first_call = schedule.runs.first_call[runs]
    counts = schedule.runs.last_call[runs] - first_call
    call = ranges(first_call, counts)
    offset = np.repeat(base + schedule.runs.shift[runs], counts)
    before, after = _staying_aboard(schedule, day, runs, base)
    ends = np.cumsum(counts)
    return Window(
        runs=runs,
        run=np.repeat(np.arange(len(runs)), counts),
        call=call,
        departure=schedule.calls.departure[call] + offset,
        arrival=schedule.calls.arrival[1:][call] + offset,
        link_from=ends[before] - 1,
        link_to=(ends - counts)[after],
    )


def _runs_under_way(schedule: Schedule, earliest: int, latest: int) -> Ints:
    """Three rows, in order of day and run: the day, the run, and when the day starts."""
    runs = schedule.runs
    first = max(schedule.first_day, _UNIX_DAY + (earliest - int(runs.end.max())) // DAY - 1)
    last = min(schedule.last_day, _UNIX_DAY + latest // DAY + 1)
    found = [np.empty((3, 0), dtype=np.int64)]
    for day in range(first, last + 1):
        base = schedule.day_start(day)
        timely = (runs.end >= earliest - base) & (runs.start <= latest - base)
        if timely.any():
            today = np.flatnonzero(timely & schedule.calendar.running(day)[runs.service])
            found.append(np.stack([np.full_like(today, day), today, np.full_like(today, base)]))
    return np.concatenate(found, axis=1)


def _staying_aboard(schedule: Schedule, day: Ints, runs: Ints, base: Ints) -> tuple[Ints, Ints]:
    """Pairs of runs that one vehicle works in turn, with its passengers aboard."""
    start, end = schedule.runs.start[runs] + base, schedule.runs.end[runs] + base
    pairs = np.concatenate(
        [_by_block(schedule, runs, start, end), _by_rule(schedule, day, runs)], axis=1
    )
    before, after = pairs
    onward = (start[after] >= end[before]) & (start[after] > start[before])
    return before[onward], after[onward]


def _by_block(schedule: Schedule, runs: Ints, start: Ints, end: Ints) -> Ints:
    block, said = schedule.runs.block[runs], schedule.continuations
    order = np.flatnonzero(block != NO_BLOCK)
    order = order[np.lexsort((start[order], block[order]))]
    before, after = order[:-1], order[1:]
    ends_at = schedule.station_of[schedule.calls.point[schedule.runs.last_call[runs[before]]]]
    starts_at = schedule.station_of[schedule.calls.point[schedule.runs.first_call[runs[after]]]]
    size = len(schedule.runs.start)
    follows = (
        (block[before] == block[after])
        & (ends_at == starts_at)
        & (start[after] - end[before] <= MAX_LAYOVER_SECONDS)
        & ~np.isin(runs[before] * size + runs[after], said.source * size + said.target)
    )
    return np.stack([before[follows], after[follows]])


def _by_rule(schedule: Schedule, day: Ints, runs: Ints) -> Ints:
    said, size = schedule.continuations, len(schedule.runs.start)
    source, target = said.source[said.allowed], said.target[said.allowed]
    if not len(source) or not len(runs):
        return np.empty((2, 0), dtype=np.int64)
    overnight = schedule.runs.start[target] < schedule.runs.end[source]
    days = np.unique(day)[:, None]
    wanted = np.stack([days * size + source, (days + overnight) * size + target]).reshape(2, -1)
    keys = day * size + runs
    found = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    both: Ints = found[:, (keys[found] == wanted).all(axis=0)]
    return both
