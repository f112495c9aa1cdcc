import pytest

from tests.timetable_data.builders import (
    MONDAY,
    TRANSFERS,
    ask,
    at,
    feed,
    timetable,
    told,
    write_folder,
)
from timetable_data import TimetableError, load_timetable

ACROSS_TOWN = ("A 09:00, B 09:30", "C 09:50, D 10:30", "D 11:00, C 11:30", "B 11:50, A 12:30")
THERE = "A 09:00 B 09:30, walk B 09:30 C 09:40, C 09:50 D 10:30"
BACK = "D 11:00 C 11:30, walk C 11:30 B 11:40, B 11:50 A 12:30"


def north(**metres):
    """stops.txt for stations along a meridian."""
    rows = (f"{name},{name},{50 + far / 111_200},-1" for name, far in metres.items())
    return ["stop_id,stop_name,stop_lat,stop_lon", *rows]


def town(apart):
    return north(A=-20_000, B=0, C=apart, D=20_000)


def test_a_bus_stop_on_the_forecourt_is_a_change():
    trains = timetable(*ACROSS_TOWN, stops=town(33))
    assert ask(trains, "A", "D", "09:00") == [THERE.replace("09:40", "09:32")]


def test_near_stations_are_joined_both_ways_and_at_either_end():
    trains = timetable(*ACROSS_TOWN, stops=town(600))
    assert ask(trains, "A", "D", "08:00") + ask(trains, "D", "A", "08:00") == [THERE, BACK]
    assert ask(trains, "B", "D", "08:00") == ["walk B 09:40 C 09:50, C 09:50 D 10:30"]
    assert ask(trains, "A", "C", "08:00") == ["A 09:00 B 09:30, walk B 09:30 C 09:40"]


@pytest.mark.parametrize(
    ("rule", "there"),
    [("B,C,3,", []), ("B,C,2,1260", []), ("B,C,2,60", [THERE.replace("40", "31")])],
)
def test_the_feeds_own_rule_wins_in_the_direction_that_it_names(rule, there):
    trains = timetable(*ACROSS_TOWN, stops=town(600), transfers=[TRANSFERS, rule])
    found = [told(j) for j in trains.journeys("A", "D", at("08:00")) if j.arrival.date() == MONDAY]
    assert found == there
    assert ask(trains, "D", "A", "08:00") == [BACK]


def test_a_ban_holds_at_the_ends_of_a_journey_too():
    trains = timetable(*ACROSS_TOWN, stops=town(600), transfers=[TRANSFERS, "B,C,3,"])
    assert [ask(trains, *ends, "08:00") for ends in ("BC", "BD", "AC")] == [[]] * 3


def test_the_radius_and_the_pace_are_options_that_the_cache_tells_apart(tmp_path):
    path = write_folder(tmp_path / "feed", feed(*ACROSS_TOWN, stops=town(1200)))
    assert ask(load_timetable(path), "A", "D", "08:00") == []
    assert ask(load_timetable(path, walk_radius=1500, walk_pace=2), "A", "D", "08:00") == [THERE]
    for options in ({"walk_radius": -1}, {"walk_pace": 0}, {"walk_pace": float("nan")}):
        with pytest.raises(TimetableError, match="walking"):
            load_timetable(path, **options)


def test_stations_that_were_all_given_one_position_are_not_neighbours():
    trains = timetable(*ACROSS_TOWN, stops=north(A=0, B=0, C=0, D=0))
    assert ask(trains, "A", "B", "08:00") == ["A 09:00 B 09:30"]


@pytest.mark.parametrize(
    ("metres", "seconds", "mode"),
    [(7400, 1200, "transfer"), (1500, 300, "transfer"), (1500, 1200, "walk"), (750, 120, "walk")],
)
def test_a_link_too_far_to_walk_is_a_transfer(metres, seconds, mode):
    trains = timetable(*ACROSS_TOWN, stops=town(metres), transfers=[TRANSFERS, f"B,C,2,{seconds}"])
    for ends in ("BC", "AD"):
        [link] = [leg for leg in trains.journeys(*ends, at("08:00"))[0].legs if leg.is_walk]
        assert (link.mode, link.is_transfer) == (mode, mode == "transfer")


def test_a_timed_transfer_still_allows_for_the_walk():
    trains = timetable("C 09:00, D 09:25", stops=town(890), transfers=[TRANSFERS, "B,C,1,"])
    assert ask(trains, "B", "D", "08:00") == ["walk B 08:45 C 09:00, C 09:00 D 09:25"]
    assert ask(trains, "B", "D", "09:00") == []


def test_a_change_within_a_station_is_preferred_to_a_walk_between_the_same_trains():
    stops = north(A=-20_000, B=0, C=300, J=-9000, K=9000, D=20_000)
    for trips, change in (
        (("A 09:00, J 09:10, B 09:20", "J 09:15, C 09:40, D 10:00"), "J 09:10, J 09:15"),
        (("A 09:00, B 09:10, K 09:20", "C 09:20, K 09:30, D 10:00"), "K 09:20, K 09:30"),
    ):
        trains = timetable(*trips, stops=stops)
        for when, arrive in (("08:00", False), ("11:00", True)):
            assert ask(trains, "A", "D", when, arrive=arrive) == [f"A 09:00 {change} D 10:00"]


@pytest.mark.parametrize(("arrives", "walks"), [("09:45", False), ("10:15", True)])
def test_a_walk_is_recommended_only_if_it_saves_real_time(arrives, walks):
    trains = timetable("A 09:00, B 09:30", f"A 09:00, C {arrives}", stops=town(600))
    assert trains.journeys("A", "C", at("08:00"))[0].legs[-1].is_walk
    assert trains.recommended("A", "C", at("08:00"))[0].legs[-1].is_walk == walks
    assert trains.first_journey("A", "C", MONDAY).legs[-1].is_walk == walks


def test_whoever_could_walk_all_the_way_is_told_of_the_next_train_too():
    trains = timetable("B 09:00, C 09:02", stops=town(600))
    assert [told(journey) for journey in trains.recommended("B", "C", at("08:00"))] == [
        "walk B 08:00 C 08:10",
        "B 09:00 C 09:02",
    ]
    assert told(trains.recommended("B", "C", at("08:55"))[0]) == "B 09:00 C 09:02"
