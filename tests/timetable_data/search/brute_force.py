"""A second opinion on a real feed: its own reading of the tables, and a search with no cunning.

It shares no code with the package, and knows only what the Glasgow feed uses.
"""

import csv
import io
import zipfile
from bisect import bisect
from collections import defaultdict
from datetime import datetime, time
from itertools import pairwise, product
from math import asin, cos, inf, radians, sin, sqrt
from zoneinfo import ZoneInfo


class BruteForce:
    """A trip is a list of (station name, arrival, departure, may board, may alight)."""

    def __init__(self, path, days, radius=1000, pace=1.0):
        self._archive = zipfile.ZipFile(path)
        stops = self._rows("stops")
        names = {row["stop_id"]: row["stop_name"] for row in stops}
        self.names = list(names.values())
        self.changes = _on_foot(stops, radius, pace) | {
            (names[row["from_stop_id"]], names[row["to_stop_id"]]): int(row["min_transfer_time"])
            for row in self._rows("transfers")
        }
        self.walks = self.changes | {(name, name): 0 for name in self.names}
        self.trips = list(self._trips(names, days))
        self._archive.close()

    def _rows(self, table):
        return list(csv.DictReader(io.StringIO(self._archive.read(f"{table}.txt").decode())))

    def _trips(self, names, days):
        calls = defaultdict(list)
        for row in self._rows("stop_times"):
            calls[row["trip_id"]].append(row)
        trips, weeks, dates = map(self._rows, ("trips", "calendar", "calendar_dates"))
        for day in days:
            stamp, weekday = f"{day:%Y%m%d}", f"{day:%A}".lower()
            running = {
                row["service_id"]: row[weekday] == "1"
                for row in weeks
                if row["start_date"] <= stamp <= row["end_date"]
            } | {r["service_id"]: r["exception_type"] == "1" for r in dates if r["date"] == stamp}
            base = datetime.combine(day, time(12), ZoneInfo("Europe/London")).timestamp() - 43200
            for trip in (trip for trip in trips if running.get(trip["service_id"])):
                rows = sorted(calls[trip["trip_id"]], key=lambda row: int(row["stop_sequence"]))
                if rows:
                    yield [_call(row, names, base) for row in rows]

    def mirror(self):
        """Turn time round, so that leaving after -t is arriving by t."""
        self.trips = [
            [(stop, -departs, -arrives, off, on) for stop, arrives, departs, on, off in trip[::-1]]
            for trip in self.trips
        ]
        self.changes = {(b, a): seconds for (a, b), seconds in self.changes.items()}
        self.walks = {(b, a): seconds for (a, b), seconds in self.walks.items()}

    def arrivals(self, origin, destination, start, deadline):
        """The earliest arrival for each number of changes that improves on fewer changes."""
        trips = [trip for trip in self.trips if trip[-1][1] >= start and trip[0][2] <= deadline]
        ready = {b: start + seconds for (a, b), seconds in self.walks.items() if a == origin}
        found = {0: ready[destination]} if destination in ready else {}
        for changes in range(100):
            reached = _ride_everything(trips, ready)
            ends = [t + self.walks.get((stop, destination), inf) for stop, t in reached.items()]
            if (soonest := min(ends, default=inf)) < min([deadline + 1, *found.values()]):
                found[changes] = soonest
            sooner = [
                (reached[a] + seconds, b)
                for (a, b), seconds in self.changes.items()
                if a in reached and reached[a] + seconds < ready.get(b, inf)
            ]
            if min(sooner, default=[inf])[0] > min([deadline, *found.values()]):
                break
            ready |= {stop: moment for moment, stop in sorted(sooner, reverse=True)}
        return found


def _on_foot(stops, radius, pace):
    times = {}
    for a, b in product(stops, repeat=2):
        if (metres := _great_circle(a, b)) <= radius:
            levels = a is not b and a["stop_code"] == b["stop_code"] != "" and metres <= 400
            minutes = max(5 if levels else 2, round(metres / pace / 60))
            times[a["stop_name"], b["stop_name"]] = 60 * minutes
    return times


def _great_circle(*stops):
    (n1, e1), (n2, e2) = ([radians(float(s[c])) for c in ("stop_lat", "stop_lon")] for s in stops)
    half_chord = sqrt(sin((n1 - n2) / 2) ** 2 + cos(n1) * cos(n2) * sin((e1 - e2) / 2) ** 2)
    return 2 * 6_371_000 * asin(half_chord)


def _call(row, names, base):
    times = [
        base
        + sum(int(part) * unit for part, unit in zip(text.split(":"), (3600, 60, 1), strict=True))
        for text in (row["arrival_time"], row["departure_time"])
    ]
    return names[row["stop_id"]], *times, row["pickup_type"] != "1", row["drop_off_type"] != "1"


def _ride_everything(trips, ready):
    reached = {}
    for trip in trips:
        aboard = False
        for stop, arrives, departs, on, off in trip:
            if not aboard:
                aboard = on and stop in ready and ready[stop] <= departs
            elif off and arrives < reached.get(stop, inf):
                reached[stop] = arrives
    return reached


class Scan:
    """Only the earliest arrival, by one pass over every hop in order of time."""

    def __init__(self, reference):
        self._walks = reference.walks
        self._changes = defaultdict(list)
        for (a, b), seconds in reference.changes.items():
            self._changes[a].append((b, seconds))
        self._hops = sorted(
            (here[2], there[1], number, index, here[0], here[3], there[0], there[4])
            for number, trip in enumerate(reference.trips)
            for index, (here, there) in enumerate(pairwise(trip))
        )

    def arrival(self, origin, destination, start):
        ready = {b: start + seconds for (a, b), seconds in self._walks.items() if a == origin}
        best, aboard = ready.get(destination, inf), set()
        for departs, arrives, trip, _, here, on, there, off in self._hops[
            bisect(self._hops, (start,)) :
        ]:
            if departs > best:
                break
            if trip in aboard or (on and ready.get(here, inf) <= departs):
                aboard.add(trip)
                if off:
                    best = min(best, arrives + self._walks.get((there, destination), inf))
                    for stop, seconds in self._changes[there]:
                        ready[stop] = min(ready.get(stop, inf), arrives + seconds)
        return best
