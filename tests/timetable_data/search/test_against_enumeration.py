"""On tiny random feeds, every possible journey is listed and the Pareto-best picked out."""

from dataclasses import replace
from datetime import UTC, timedelta
from functools import partial
from itertools import pairwise
from random import Random

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.timetable_data.builders import at
from tests.timetable_data.messages import running, skipped, stop, update
from tests.timetable_data.worlds import STOPS, Call, Wish, random_world

MIDNIGHT = at("00:00").replace(tzinfo=UTC)
EXAMPLES = settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture])


def pareto(options):
    """Of (first criterion, changes, tie-break), all to be small, those that nothing beats."""
    best = []
    for option in sorted(options):
        if not best or option[1] < best[-1][1]:
            best.append(option)
    return best


def minute(time):
    return (time - MIDNIGHT) // timedelta(minutes=1)


@EXAMPLES
@given(seed=st.integers(0, 2**32))
def test_the_search_finds_exactly_the_best_of_all_journeys(either_engine, seed):
    chance = Random(seed)
    world = random_world(chance)
    check_some_wishes(chance, world, world.timetable())


@EXAMPLES
@given(seed=st.integers(0, 2**32))
def test_it_does_so_with_delays_cancellations_and_skipped_stops(either_engine, tmp_path, seed):
    chance = Random(seed)
    planned = random_world(chance)
    world, updates = disrupted(chance, planned)
    check_some_wishes(chance, world, running(tmp_path, planned.timetable(), *updates, now="23:30"))


def disrupted(chance, world):
    """The world as it really runs, and the trip updates that say so."""
    trips, updates = list(world.trips), []
    for number in chance.sample(range(len(trips)), 8):
        trip = trips[number]
        if chance.random() < 0.25:
            trips[number] = [replace(call, skipped=True) for call in trip]
            updates.append(update(f"t{number}", kind="CANCELED"))
            continue
        stops, calls, delay = [], [], 0
        for position, call in enumerate(trip):
            skips = chance.random() < 0.15
            if skips:
                stops.append(skipped(position))
            elif chance.random() < 0.5:
                delay += chance.randrange(0 if position else -3, 8)
                stops.append(stop(position, delay))
            calls.append(
                Call(call.stop, call.arrives + delay, call.departs + delay, call.only, skips)
            )
        trips[number] = calls
        updates.append(update(f"t{number}", *stops))
    return replace(world, trips=trips), updates


def check_some_wishes(chance, world, trains):
    for _ in range(8):
        origin, destination, via, avoid = chance.sample(STOPS, 4)
        via, avoid = chance.choice([None, via]), chance.choice([(), (), (avoid,)])
        if world.walk(origin, destination) is None:
            wish = Wish(origin, destination, via, avoid, chance.random() < 0.25)
            check(world, trains, wish, chance.choice([0, 1, 3, 3]), chance.randrange(15))


def check(world, trains, wish, cap, margin):
    every = [journey for journey in world.journeys(wish) if journey[2] <= cap]
    start, end = 1415 + margin, 1465 - margin
    ask = partial(trains.journeys, **vars(wish), max_changes=cap)

    forward = ask(at=MIDNIGHT + timedelta(minutes=start))
    assert [(minute(j.arrives), j.changes, -minute(j.leaves)) for j in forward] == pareto(
        (arrives, changes, -leaves) for leaves, arrives, changes in every if leaves >= start
    )
    backward = ask(at=MIDNIGHT + timedelta(minutes=end), arrive=True)
    assert [(-minute(j.leaves), j.changes, minute(j.arrives)) for j in backward] == pareto(
        (-leaves, changes, arrives) for leaves, arrives, changes in every if arrives <= end
    )
    for journey in forward + backward:
        assert (journey.origin, journey.destination) == (wish.origin, wish.destination)
        assert not journey.cancelled and not journey.missed_connection
        assert not {call.place for leg in journey.legs for call in leg.calls} & set(wish.avoid)
        assert trains.updated(journey) == journey
        for before, after in pairwise(journey.legs):
            assert before.destination == after.origin
            assert before.arrives <= after.leaves
