"""Loading and query times for a GTFS zip, and how they grow with ten times the trips or stations.

python -m benchmarks.timetable [FEED.zip DATE]
"""

import argparse
import csv
import io
import os
import random
import resource
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from multiprocessing import get_context
from pathlib import Path
from statistics import median, quantiles

from timetable_data import load_timetable

GLASGOW = Path("../shared/data/gtfs/glasgow_rail.zip")
COPIES = 10
QUERIES = 200
STOP_COLUMNS = ("stop_id", "stop_code", "parent_station", "from_stop_id", "to_stop_id")

Row = dict[str, str]
Copier = Callable[[Row, int], Row]


def more_trips(row: Row, copy: int) -> Row:
    """The same trip again, `copy` minutes later."""
    times = {c: later(row[c], copy) for c in ("arrival_time", "departure_time") if row.get(c)}
    return row | times | {c: f"{row[c]}/{copy}" for c in ("trip_id", "block_id") if row.get(c)}


def more_stations(row: Row, copy: int) -> Row:
    """A whole network of its own, beside the first."""
    renamed = {c: f"{copy}{row[c]}" for c in (*STOP_COLUMNS, "stop_name") if row.get(c) and copy}
    return more_trips(row, copy) | renamed


def later(clock: str, minutes: int) -> str:
    hour, minute, second = map(int, clock.split(":"))
    hour, minute = divmod(60 * hour + minute + minutes, 60)
    return f"{hour:02}:{minute:02}:{second:02}"


def enlarge(feed: Path, folder: Path, copier: Copier) -> Path:
    """Write the feed out with COPIES of each row that `copier` changes."""
    folder.mkdir()
    with zipfile.ZipFile(feed) as archive:
        for name in (name for name in archive.namelist() if name.endswith(".txt")):
            rows = csv.DictReader(io.TextIOWrapper(archive.open(name), "utf-8-sig"))
            with (folder / Path(name).name).open("w", encoding="utf-8", newline="") as out:
                writer = csv.DictWriter(out, rows.fieldnames or [], extrasaction="ignore")
                writer.writeheader()
                for row in rows:
                    copies = range(1 if copier(row, 1) == row else COPIES)
                    writer.writerows(copier(row, copy) for copy in copies)
    return folder


def first_load(feed: Path) -> dict[str, float]:
    began = time.process_time()
    load_timetable(feed)
    return {"first load, s": time.process_time() - began, "first load, peak MB": peak_megabytes()}


def cached_load_and_queries(feed: Path, day: datetime) -> dict[str, float]:
    began = time.process_time()
    timetable = load_timetable(feed)
    loading = time.process_time() - began
    chance = random.Random(0)
    stations = [place for place in timetable.places if not place.is_group]
    networks = COPIES if feed.name == more_stations.__name__ else 1
    milliseconds = []
    for number in range(QUERIES):
        origin, destination = chance.sample(stations[::networks], 2)
        at = day + timedelta(minutes=chance.randrange(5 * 60, 23 * 60))
        began = time.process_time()
        timetable.journeys(origin, destination, at, arrive=number % 2 == 1)
        milliseconds.append(1000 * (time.process_time() - began))
    return {
        "cached load, s": loading,
        "query, median ms": median(milliseconds),
        "query, 95th percentile ms": quantiles(milliseconds, n=20)[-1],
        "cached load and queries, peak MB": peak_megabytes(),
    }


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def measure(feed: Path, day: datetime) -> dict[str, float]:
    """Each half runs in a new process, as a start of the program would."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        first = pool.submit(first_load, feed).result()
        return first | pool.submit(cached_load_and_queries, feed, day).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("feed", nargs="?", type=Path, default=GLASGOW)
    parser.add_argument("date", nargs="?", type=datetime.fromisoformat, default="2023-02-07")
    arguments = parser.parse_args()
    if not arguments.feed.is_file():
        parser.error(f"{arguments.feed} is not here: give a GTFS zip and a date that it covers")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["VODIS_CACHE"] = scratch
        plain = measure(arguments.feed, arguments.date)
        larger = [
            measure(enlarge(arguments.feed, Path(scratch, copier.__name__), copier), arguments.date)
            for copier in (more_trips, more_stations)
        ]
    print(f"| | {arguments.feed.name} | {COPIES} times the trips | and the stations too |")
    print("|---|---|---|---|")
    for name, value in plain.items():
        ratios = " | ".join(f"{figures[name] / value:.1f} times" for figures in larger)
        print(f"| {name} | {value:.3g} | {ratios} |")


if __name__ == "__main__":
    main()
