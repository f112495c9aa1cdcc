"""Tiny feeds. A trip is written "A 09:00, B 09:30/09:32, C 10:00"; see `feed`."""

import zipfile
from datetime import date, datetime

from timetable_data import Timetable
from timetable_data.gtfs.compiler import compile_feed
from timetable_data.gtfs.source import File

MONDAY = date(2026, 3, 2)
CALENDAR = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date"
TRANSFERS = "from_stop_id,to_stop_id,transfer_type,min_transfer_time"


def feed(*trips, **tables):
    """The text of each table. Trips are t0, t1, ... on routes r0, r1, ... and run daily in 2026.

    A call is a stop, a time or arrival/departure or "-" for none, then perhaps "off" for set-down
    only or "on" for pick-up only. A keyword replaces a table with its lines, or None drops it.
    """
    calls = [
        (f"t{number}", sequence, *call.split())
        for number, trip in enumerate(trips)
        for sequence, call in enumerate(trip.split(","))
    ]
    lines = {
        "agency": ["agency_name,agency_timezone", "Toy,Europe/London"],
        "calendar": [CALENDAR, "daily,1,1,1,1,1,1,1,20260101,20261231"],
        "stops": ["stop_id,stop_name", *dict.fromkeys(f"{c[2]},{c[2]}" for c in calls)],
        "routes": ["route_id,route_type", *(f"r{n},2" for n in range(len(trips)))],
        "trips": ["trip_id,route_id,service_id", *(f"t{n},r{n},daily" for n in range(len(trips)))],
        "stop_times": [
            "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type",
            *(_stop_time(*call) for call in calls),
        ],
    } | tables
    return {table: "\n".join(rows) + "\n" for table, rows in lines.items() if rows is not None}


def _stop_time(trip, sequence, stop, times, only=""):
    both = ["" if time == "-" else f"{time}:00" for time in times.split("/")]
    return f"{trip},{sequence},{stop},{both[0]},{both[-1]},{only == 'off':d},{only == 'on':d}"


def load(texts):
    """A timetable from tables in memory, as text or as bytes."""
    encoded = {t: text.encode() if isinstance(text, str) else text for t, text in texts.items()}
    return Timetable(compile_feed({t: File.in_memory(f"{t}.txt", b) for t, b in encoded.items()}))


def timetable(*trips, **tables):
    return load(feed(*trips, **tables))


def write_folder(folder, texts):
    folder.mkdir(parents=True, exist_ok=True)
    for table, text in texts.items():
        (folder / f"{table}.txt").write_text(text, encoding="utf-8")
    return folder


def write_zip(path, texts, name="{}.txt"):
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        for table, text in texts.items():
            archive.writestr(name.format(table), text)
    return path


def at(clock, day=MONDAY):
    return datetime.fromisoformat(f"{day}T{clock}")


def told(journey):
    """A journey in a line: "A 09:00 B 09:30, walk B 09:30 C 09:35"."""
    return journey and ", ".join(
        f"{'walk ' * leg.is_walk}{leg.origin} {leg.departure:%H:%M} "
        f"{leg.destination} {leg.arrival:%H:%M}"
        for leg in journey.legs
    )


def ask(timetable, origin, destination, clock, day=MONDAY, **options):
    """The journeys that leave on the day asked about, each in a line."""
    journeys = timetable.journeys(origin, destination, at(clock, day), **options)
    return [told(journey) for journey in journeys if journey.departure.date() == day]
