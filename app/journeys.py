"""The timetable alone: loading it with its warnings, and `vodis journeys`."""

import json
import logging
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from app.display import Display
from timetable_data import Timetable, load_timetable

_WARNINGS_SHOWN = 10

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Query:
    origin: str
    destination: str
    at: datetime
    arrive: bool = False
    via: str | None = None
    direct: bool = False


def open_timetable(path: Path | None) -> Timetable:
    """Load a feed, or the bundled network, and report the rows that were left out."""
    timetable = load_timetable(path)
    for warning in timetable.warnings[:_WARNINGS_SHOWN]:
        log.warning("%s: %s", path, warning)
    if len(timetable.warnings) > _WARNINGS_SHOWN:
        log.warning("%s: for more, run `vodis doctor` with this --timetable", path)
    return timetable


def print_journeys(path: Path | None, query: Query, as_json: bool) -> None:
    timetable = open_timetable(path)
    journeys = timetable.journeys(
        query.origin,
        query.destination,
        query.at,
        arrive=query.arrive,
        via=query.via,
        max_changes=0 if query.direct else None,
    )
    if timetable.illustrative:
        log.warning("These times are illustrative, not for travel.")
    if not journeys:
        log.warning("%s", _why_none(timetable, query))
    if as_json:
        print(json.dumps([journey.to_json() for journey in journeys]))
    elif journeys:
        Display().show_journeys(journeys)
    else:
        print("No journey.")


def _why_none(timetable: Timetable, query: Query) -> str:
    places = timetable.find_place(query.origin), timetable.find_place(query.destination)
    day = (query.at.astimezone(timetable.timezone) if query.at.tzinfo else query.at).date()
    if places[0].overlaps(places[1]):
        return "The start and the end are the same place."
    if not timetable.covers(day):
        return f"The timetable runs only from {timetable.first_date} to {timetable.last_date}."
    for place in places:
        if not timetable.serves(place, day):
            return f"No train calls at {place.name} on {day}."
    return f"There is none in the 24 hours {'before' if query.arrive else 'after'} that time."
