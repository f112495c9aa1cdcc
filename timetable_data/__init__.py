"""Timetables: GTFS feeds and the bundled network, their places, and journeys between them."""

from timetable_data.errors import TimetableError, UnknownPlaceError
from timetable_data.journey import Journey, Leg
from timetable_data.places import Place, Places
from timetable_data.timetable import Timetable, load_timetable

__all__ = [
    "Journey",
    "Leg",
    "Place",
    "Places",
    "Timetable",
    "TimetableError",
    "UnknownPlaceError",
    "load_timetable",
]
