import random
from collections import defaultdict
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from math import inf

import pytest

from tests.timetable_data.search.brute_force import BruteForce, Scan
from timetable_data import Timetable, load_timetable
from timetable_data.gtfs.compiler import compile_feed
from timetable_data.gtfs.source import open_tables

HOUR = 3600
FIRST_DAY = date(2023, 2, 1)


@pytest.fixture(scope="module")
def path(shared_data):
    return shared_data / "gtfs" / "glasgow_rail.zip"


@pytest.fixture(scope="module")
def trains(path):
    with open_tables(path) as tables:
        return Timetable(compile_feed(tables))


def test_200_random_glasgow_queries_equal_brute_force(path, trains):
    reference = BruteForce(path, [FIRST_DAY + timedelta(days=n) for n in range(11)])
    calling = defaultdict(list)
    for trip in reference.trips:
        for index, (stop, _, departs, on, _) in enumerate(trip):
            calling[stop, departs, on].append(trip[index + 1 :])
    changes = dict(reference.changes)
    chance, answered = random.Random(1), 0
    for arrive in (False, True):
        if arrive:
            reference.mirror()
        for _ in range(100):
            origin, destination = chance.sample(reference.names, 2)
            when = datetime(2023, 2, 4, tzinfo=trains.timezone)
            when += timedelta(minutes=chance.randrange(5 * 24 * 60))
            journeys = trains.journeys(origin, destination, when, arrive=arrive)
            ends = (destination, origin) if arrive else (origin, destination)
            check_best(reference, journeys, ends, when, -1 if arrive else 1)
            for journey in journeys:
                assert (journey.origin, journey.destination) == (origin, destination)
                check_legs(journey, calling, changes)
            answered += bool(journeys)
    assert answered > 150


def test_no_glasgow_journey_is_twenty_minutes_slower_than_one_with_a_short_walk(path, trains):
    day = date(2023, 2, 7)
    reference = BruteForce(path, [day], radius=800)
    scan, chance, lost = Scan(reference), random.Random(2), []
    while len(lost) < 500:
        ends = chance.sample(reference.names, 2)
        when = datetime.combine(day, time(chance.randrange(7, 19)), trains.timezone)
        if (soonest := scan.arrival(*ends, when.timestamp())) < inf:
            first = trains.journeys(*ends, when)[0]
            lost.append(first.arrival.timestamp() - soonest)
            if any(leg.is_walk for leg in first.legs) and first.rides:
                assert trains.recommended(*ends, when)[0].arrival.timestamp() - soonest < 1200
    assert max(lost) <= 0


@pytest.mark.parametrize(
    ("origin", "destination", "arrival"),
    [("Stirling", "Ayr", "12:05"), ("Falkirk High", "East Kilbride", "11:20")],
)
def test_glasgow_is_crossed_on_foot_the_way_that_the_feed_leaves_out(
    trains, origin, destination, arrival
):
    best = trains.recommended(origin, destination, datetime(2023, 2, 7, 10))[0]
    assert [leg.mode for leg in best.legs] == ["train", "walk", "train"]
    assert f"{best.arrival:%H:%M}" == arrival


def check_best(reference, journeys, ends, when, direction):
    """With `direction` -1 all is mirrored, and "leaves" and "arrives" change places."""
    start = direction * when.timestamp()
    found = {
        j.changes: sorted(direction * end.timestamp() for end in (j.departure, j.arrival))
        for j in journeys
    }
    best = reference.arrivals(*ends, start, start + 24 * HOUR + 2 * 46_740)  # the longest run

    def can_leave_at(moment, changes):
        return min(reference.arrivals(*ends, moment, best[changes]), default=99) <= changes

    assert list(found) == sorted(set(found) & set(best), reverse=True)
    for changes, arrival in best.items():
        if changes in found:
            leaves, arrives = found[changes]
            assert arrives == arrival
            assert start <= leaves <= start + 24 * HOUR
            assert not can_leave_at(leaves + 1, changes)
        else:
            assert can_leave_at(start + 24 * HOUR + 1, changes)


def check_legs(journey, calling, changes):
    for leg in journey.rides:
        onward = calling[leg.origin, leg.departure.timestamp(), True]
        alightings = {(call[0], call[1]) for calls in onward for call in calls if call[4]}
        assert (leg.destination, leg.arrival.timestamp()) in alightings
    for before, after in pairwise(journey.rides):
        wait = (after.departure - before.arrival).total_seconds()
        assert wait >= changes[before.destination, after.origin]


@pytest.mark.parametrize(
    ("feed", "origin", "destination", "departure", "arrival"),
    [
        ("amtrak_2017", "Chicago", "Emeryville", "2017-12-05T14:00:00-06:00", "16:10:00-08:00"),
        ("caltrain", "San Francisco", "Palo Alto", "2017-08-01T08:05:00-07:00", "08:52:00-07:00"),
        (
            "nyc_subway",
            "Wall St",
            "Grand Central - 42 St",
            "2018-08-07T08:01:30-04:00",
            "08:15:00-04:00",
        ),
        ("sample_bom", "Nye County", "Furnace", "2008-02-05T08:00:00-08:00", "09:20:00-08:00"),
        ("sao_paulo", "se", "tucuruvi", "2019-08-06T08:00:24-03:00", "08:19:04-03:00"),
    ],
)
def test_the_other_real_feeds_load_cleanly_and_answer(
    shared_data, feed, origin, destination, departure, arrival
):
    trains = load_timetable(shared_data / "gtfs" / f"{feed}.zip")
    best = trains.journeys(origin, destination, datetime.fromisoformat(departure[:11] + "08:00"))[0]
    assert trains.warnings == ()
    assert (best.departure.isoformat(), best.arrival.isoformat()[11:]) == (departure, arrival)
    assert best.changes == 0
