"""What one query searches: hops, changes, and the walks at its two ends.

Arriving by a time and going by way of a station are both done by reshaping the graph, so that
there is only one search.
"""

from dataclasses import dataclass, replace

import numpy as np

from timetable_data.schedule import Flags, Ints, Transfers

NEVER = 1 << 60


@dataclass(frozen=True)
class Graph:
    """Hops are as in a Window. Where nobody may get on or off, the point leads nowhere."""

    label: Ints  # each hop's index in the window
    run: Ints  # rising
    source: Ints
    target: Ints
    departure: Ints
    arrival: Ints
    link_from: Ints
    link_to: Ints
    run_count: int
    changes: Transfers
    access: Ints  # seconds from the origin to each point, or NEVER
    egress: Ints  # seconds from each point to the destination, or NEVER

    def between(self, earliest: int, latest: int) -> "Graph":
        """Only the hops that lie wholly within two times."""
        inside = (self.departure >= earliest) & (self.arrival <= latest)
        kept = np.flatnonzero(inside)
        links = inside[self.link_from] & inside[self.link_to]
        return replace(
            self,
            label=self.label[kept],
            run=self.run[kept],
            source=self.source[kept],
            target=self.target[kept],
            departure=self.departure[kept],
            arrival=self.arrival[kept],
            link_from=np.searchsorted(kept, self.link_from[links]),
            link_to=np.searchsorted(kept, self.link_to[links]),
        )

    def mirrored(self) -> "Graph":
        """The same with time running backwards: its earliest arrival is our latest departure."""
        last = len(self.run) - 1
        return Graph(
            label=self.label[::-1],
            run=self.run_count - 1 - self.run[::-1],
            source=self.target[::-1].copy(),
            target=self.source[::-1].copy(),
            departure=-self.arrival[::-1],
            arrival=-self.departure[::-1],
            link_from=last - self.link_to,
            link_to=last - self.link_from,
            run_count=self.run_count,
            changes=Transfers(self.changes.target, self.changes.source, self.changes.seconds),
            access=self.egress,
            egress=self.access,
        )

    def by_way_of(self, touches: Flags) -> "Graph":
        """Two copies, for before and after the station, joined only at the hops that touch it."""
        hops, points = len(self.run), len(self.access)
        crossings, nowhere = np.flatnonzero(touches), np.full(points, NEVER)
        return Graph(
            label=_twice(self.label),
            run=_twice(self.run, self.run_count),
            source=_twice(self.source, points),
            target=_twice(self.target, points),
            departure=_twice(self.departure),
            arrival=_twice(self.arrival),
            link_from=np.concatenate([_twice(self.link_from, hops), crossings]),
            link_to=np.concatenate([_twice(self.link_to, hops), crossings + hops]),
            run_count=2 * self.run_count,
            changes=Transfers(
                _twice(self.changes.source, points),
                _twice(self.changes.target, points),
                _twice(self.changes.seconds),
            ),
            access=np.concatenate([self.access, nowhere]),
            egress=np.concatenate([nowhere, self.egress]),
        )


def _twice(values: Ints, offset: int = 0) -> Ints:
    return np.concatenate([values, values + offset])
