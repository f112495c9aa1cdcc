"""A journey and its legs."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

WALK = "walk"


@dataclass(frozen=True)
class Leg:
    """A ride on one vehicle, or a walk between two stations.

    Times are on the clock of their station, with a fixed offset, so that they subtract rightly
    across a clock change. `stays_aboard_at` names the stations where the vehicle goes on as
    another trip.
    """

    origin: str
    destination: str
    departure: datetime
    arrival: datetime
    mode: str = "train"
    platform: str | None = None
    arrival_platform: str | None = None
    route: str | None = None
    headsign: str | None = None
    stays_aboard_at: tuple[str, ...] = ()

    @property
    def is_walk(self) -> bool:
        return self.mode == WALK

    def to_json(self) -> dict[str, Any]:
        details = {
            "platform": self.platform,
            "arrival_platform": self.arrival_platform,
            "route": self.route,
            "headsign": self.headsign,
            "stays_aboard_at": list(self.stays_aboard_at),
        }
        return {
            "from": self.origin,
            "to": self.destination,
            "departure": self.departure.isoformat(),
            "arrival": self.arrival.isoformat(),
            "mode": self.mode,
            **{name: value for name, value in details.items() if value},
        }


@dataclass(frozen=True)
class Journey:
    """One or more legs, each starting at the station where the last ended."""

    legs: tuple[Leg, ...]

    @property
    def origin(self) -> str:
        return self.legs[0].origin

    @property
    def destination(self) -> str:
        return self.legs[-1].destination

    @property
    def departure(self) -> datetime:
        return self.legs[0].departure

    @property
    def arrival(self) -> datetime:
        return self.legs[-1].arrival

    @property
    def duration(self) -> timedelta:
        return self.arrival - self.departure

    @property
    def rides(self) -> tuple[Leg, ...]:
        """The legs that are not walks. There are none if it is best to walk all the way."""
        return tuple(leg for leg in self.legs if not leg.is_walk)

    @property
    def changes(self) -> int:
        return max(len(self.rides) - 1, 0)

    def to_json(self) -> dict[str, Any]:
        return {
            "departure": self.departure.isoformat(),
            "arrival": self.arrival.isoformat(),
            "changes": self.changes,
            "legs": [leg.to_json() for leg in self.legs],
        }
