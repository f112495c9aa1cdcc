"""On tiny random feeds, every possible journey is listed and the Pareto-best picked out."""

from dataclasses import dataclass
from datetime import UTC, timedelta
from functools import partial
from itertools import accumulate, pairwise, product
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.timetable_data.builders import CALENDAR, TRANSFERS, at, timetable

STOPS = "ABCDEF"
MIDNIGHT = at("00:00").replace(tzinfo=UTC)


@dataclass(frozen=True)
class Call:
    stop: str
    arrives: int  # minutes
    departs: int
    only: str


def random_trip(chance):
    stops = chance.choices(STOPS, k=chance.choice([2, 2, 3, 4]))
    steps = chance.choices([0, 1, 1, 2, 3], k=2 * len(stops) - 1)
    times = list(accumulate(steps, initial=chance.randrange(1420, 1450)))
    only = chance.choices(["", "on", "off"], [10, 1, 1], k=len(stops))
    return [Call(stop, *times[2 * n : 2 * n + 2], only[n]) for n, stop in enumerate(stops)]


@dataclass(frozen=True)
class World:
    trips: list[list[Call]]
    minutes: dict[tuple[str, str], int | None]  # of a change or a walk; None forbids it
    held: dict[tuple[int, int], int | None]  # the same for a pair of trips, at stop B
    through: set[tuple[int, int]]

    def timetable(self):
        def clock(minutes):
            return f"{minutes // 60}:{minutes % 60:02}"

        def rule(minutes):
            return "3," if minutes is None else f"2,{60 * minutes}"

        return timetable(
            *(
                ",".join(f"{c.stop} {clock(c.arrives)}/{clock(c.departs)} {c.only}" for c in trip)
                for trip in self.trips
            ),
            stops=["stop_id,stop_name", *(f"{stop},{stop}" for stop in STOPS)],
            calendar=[CALENDAR, "daily,1,1,1,1,1,1,1,20260302,20260302"],
            transfers=[
                f"{TRANSFERS},from_trip_id,to_trip_id",
                *(f"B,B,{rule(m)},t{a},t{b}" for (a, b), m in self.held.items()),
                *(f"{a},{b},{rule(m)},," for (a, b), m in self.minutes.items()),
                *(f",,4,,t{a},t{b}" for a, b in self.through),
            ],
        )

    def walk(self, a, b):
        return 0 if a == b else self.minutes.get((a, b))

    def change(self, a, b, trips):
        if a == b == "B" and trips in self.held:
            return self.held[trips]
        return self.minutes.get((a, b), 2 if a == b else None)

    def rides(self, trip, start, seen=frozenset()):
        """Each (last trip, last call, stops called at) of a ride boarded at a call."""
        calls = self.trips[trip]
        for end in range(start + 1, len(calls)):
            if calls[end].only != "on":
                yield trip, calls[end], seen | {call.stop for call in calls[start : end + 1]}
        for onward in (b for a, b in self.through if a == trip and start < len(calls) - 1):
            if calls[-1].arrives <= self.trips[onward][0].departs > calls[0].departs:
                yield from self.rides(onward, 0, seen | {call.stop for call in calls[start:]})

    def journeys(self, origin, destination, via):
        """The (departure, arrival, changes) of every journey of up to four rides."""
        boardings = [
            (trip, index, call)
            for trip, calls in enumerate(self.trips)
            for index, call in enumerate(calls)
            if call.only != "off"
        ]
        states = {
            (call.departs - walk, trip, end, via is None or via in seen)
            for first, index, call in boardings
            if (walk := self.walk(origin, call.stop)) is not None
            for trip, end, seen in self.rides(first, index)
        }
        for changes in range(4):
            for left, _, end, passed in states:
                if passed and (walk := self.walk(end.stop, destination)) is not None:
                    yield left, end.arrives + walk, changes
            states = {
                (left, trip, end, passed or via in seen)
                for left, before, off, passed in states
                for after, index, on in boardings
                if (wait := self.change(off.stop, on.stop, (before, after))) is not None
                and off.arrives + wait <= on.departs
                for trip, end, seen in self.rides(after, index)
            }


def random_world(chance):
    trips = [random_trip(chance) for _ in range(16)]

    def rules(things, count):
        pairs = chance.sample(list(product(things, repeat=2)), count)
        return {pair: chance.choice([None, 0, 1, 3, 6]) for pair in pairs}

    return World(trips, rules(STOPS, 5), rules(range(16), 60), set(rules(range(16), 4)))


def pareto(options):
    """Of (first criterion, changes, tie-break), all to be small, those that nothing beats."""
    best = []
    for option in sorted(options):
        if not best or option[1] < best[-1][1]:
            best.append(option)
    return best


def minute(time):
    return (time - MIDNIGHT) // timedelta(minutes=1)


@settings(max_examples=100)
@given(st.integers(0, 2**32).map(Random))
def test_the_search_finds_exactly_the_best_of_all_journeys(chance):
    world = random_world(chance)
    trains = world.timetable()
    for _ in range(8):
        origin, destination, via = chance.sample(STOPS, 3)
        if world.walk(origin, destination) is None:
            cap, margin = chance.choice([0, 1, 3, 3]), chance.randrange(15)
            check(world, trains, origin, destination, chance.choice([None, via]), cap, margin)


def check(world, trains, origin, destination, via, cap, margin):
    every = [journey for journey in world.journeys(origin, destination, via) if journey[2] <= cap]
    start, end = 1415 + margin, 1465 - margin
    ask = partial(trains.journeys, origin, destination, via=via, max_changes=cap)

    forward = ask(MIDNIGHT + timedelta(minutes=start))
    assert [(minute(j.arrival), j.changes, -minute(j.departure)) for j in forward] == pareto(
        (arrives, changes, -leaves) for leaves, arrives, changes in every if leaves >= start
    )
    backward = ask(MIDNIGHT + timedelta(minutes=end), arrive=True)
    assert [(-minute(j.departure), j.changes, minute(j.arrival)) for j in backward] == pareto(
        (-leaves, changes, arrives) for leaves, arrives, changes in every if arrives <= end
    )
    for journey in forward + backward:
        assert (journey.origin, journey.destination) == (origin, destination)
        for before, after in pairwise(journey.legs):
            assert before.destination == after.origin
            assert before.arrival <= after.departure
