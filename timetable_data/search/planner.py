"""From a query to its Pareto-best journeys.

One search finds the earliest arrival for each number of rides. For each that improves on the last,
a second search runs backwards from that arrival to find the latest departure that makes it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from timetable_data.journey import Journey
from timetable_data.schedule import Ints, Schedule, Transfers
from timetable_data.search.graph import NEVER, Graph
from timetable_data.search.itinerary import Itinerary, Walk
from timetable_data.search.rounds import Ride, search, trace
from timetable_data.search.window import lay_out


@dataclass(frozen=True)
class Query:
    """Places are lists of station numbers."""

    origin: list[int]
    destination: list[int]
    via: list[int]
    max_changes: int | None
    rides_only: bool = False  # where one could walk all the way, offer direct trains instead


class Planner:
    """Answers one query for any times within `earliest` to `latest` (Unix times)."""

    def __init__(self, schedule: Schedule, query: Query, earliest: int, latest: int) -> None:
        self._schedule, self._query = schedule, query
        self._earliest, self._latest = earliest, latest
        self._window = lay_out(schedule, earliest, latest)
        walks = schedule.walks
        self._access = _walks_from(query.origin, walks)
        self._egress = _walks_from(
            query.destination, Transfers(walks.target, walks.source, walks.seconds)
        )
        whole_way = [self._access[end] for end in query.destination if end in self._access]
        self._on_foot = min(whole_way, key=lambda walk: walk.seconds, default=None)
        if self._on_foot and (query.rides_only or query.via):
            self._on_foot = None
            self._query = query if query.via else replace(query, max_changes=0)
            self._access = {station: Walk(station, station, 0) for station in query.origin}
            self._egress = {station: Walk(station, station, 0) for station in query.destination}
        self._graph = self._make_graph()
        self._itinerary = Itinerary(schedule, self._window, self._access, self._egress)

    def leaving_after(self, start: int) -> Iterator[Journey]:
        """Best first: by earliest arrival, then fewest changes, then latest departure."""
        for rides in self._best(self._graph, start, self._latest):
            yield self._itinerary.of(rides) if rides else self._walk(start)

    def arriving_by(self, end: int) -> Iterator[Journey]:
        """Best first: by latest departure, then fewest changes, then earliest arrival."""
        for rides in self._best(self._graph.mirrored(), -end, -self._earliest):
            if rides:
                yield self._itinerary.of([ride[::-1] for ride in reversed(rides)])
            else:
                yield self._walk(end, ending=True)

    def _best(self, graph: Graph, start: int, deadline: int) -> Iterator[list[Ride]]:
        """The rides of each best journey in the graph's own order; none for a walk."""
        max_changes = self._query.max_changes
        if self._on_foot:
            deadline = start + self._on_foot.seconds - 1
        rounds = search(graph, start, deadline, None if max_changes is None else max_changes + 1)
        finishes = [NEVER, *(round_.finish for round_ in rounds)]
        for count in range(len(rounds), 0, -1):
            if finishes[count] < finishes[count - 1]:
                back = graph.between(start, finishes[count]).mirrored()
                yield trace(back, search(back, -finishes[count], -start, count))
        if self._on_foot and finishes[min(1, len(rounds))] == NEVER:
            yield []

    def _walk(self, time: int, ending: bool = False) -> Journey:
        assert self._on_foot
        start = time - self._on_foot.seconds if ending else time
        return Journey(tuple(self._itinerary.walk(self._on_foot, start)))

    def _make_graph(self) -> Graph:
        schedule, window = self._schedule, self._window
        calls, nowhere = schedule.calls, np.intp(len(schedule.station_of))
        here, there = calls.point[window.call], calls.point[1:][window.call]
        graph = Graph(
            label=np.arange(len(window.run)),
            run=window.run,
            source=np.where(calls.picks_up[window.call], here, nowhere),
            target=np.where(calls.sets_down[1:][window.call], there, nowhere),
            departure=window.departure,
            arrival=window.arrival,
            link_from=window.link_from,
            link_to=window.link_to,
            run_count=len(window.runs),
            changes=schedule.changes,
            access=self._seconds_by_point(self._access),
            egress=self._seconds_by_point(self._egress),
        )
        if not self._query.via:
            return graph
        on_the_way = np.isin(schedule.station_of, self._query.via)
        return graph.by_way_of(on_the_way[here] | on_the_way[there])

    def _seconds_by_point(self, walks: dict[int, Walk]) -> Ints:
        seconds = np.full(len(self._schedule.stations), NEVER)
        seconds[list(walks)] = [walk.seconds for walk in walks.values()]
        return np.append(seconds[self._schedule.station_of], NEVER)


def _walks_from(stations: list[int], walks: Transfers) -> dict[int, Walk]:
    """The shortest walk from any of the stations to each that is in reach, themselves included."""
    best = {station: Walk(station, station, 0) for station in stations}
    for row in np.flatnonzero(np.isin(walks.source, stations)):
        walk = Walk(int(walks.source[row]), int(walks.target[row]), int(walks.seconds[row]))
        if walk.target not in best or walk.seconds < best[walk.target].seconds:
            best[walk.target] = walk
    return best
