"""Choosing among journeys, avoiding places, boards and frequencies."""

from datetime import timedelta

import pytest

from tests.timetable_data.builders import MONDAY, ask, at, timetable, told

TWO_WAYS = ("A 09:00, B 09:10, D 09:20", "A 09:00, C 09:20", "C 09:30, D 09:50")


@pytest.mark.parametrize(("direct", "changes"), [("09:41", 0), ("10:30", 2)])
def test_nobody_changes_twice_to_save_a_minute(direct, changes):
    trains = timetable(f"A 09:00, B 09:10, D {direct}", "B 09:12, C 09:20", "C 09:22, D 09:40")
    assert [journey.changes for journey in trains.journeys("A", "D", at("09:00"))] == [2, 0]
    assert trains.recommended("A", "D", at("09:00"))[0].changes == changes
    assert trains.first_journey("A", "D", MONDAY).changes == changes


def test_nobody_changes_to_leave_a_minute_later():
    trains = timetable("A 09:00, C 10:00", "A 09:01, B 09:20", "B 09:30, C 10:00")
    assert told(trains.recommended("A", "C", at("10:00"), arrive=True)[0]) == "A 09:00 C 10:00"


def test_an_avoided_place_is_neither_called_at_nor_changed_at():
    trains, round_about = timetable(*TWO_WAYS), "A 09:00 C 09:20, C 09:30 D 09:50"
    assert ask(trains, "A", "D", "08:00", avoid="B") == [round_about]
    assert told(trains.last_journey("A", "D", MONDAY, avoid="B")) == round_about
    assert ask(trains, "A", "D", "08:00", avoid=["B", "C"]) == []
    assert ask(trains, "A", "D", "08:00", avoid="A") == ["A 09:00 D 09:20"]


def test_one_station_of_a_town_may_be_avoided():
    stops = ["stop_id,stop_name", "N,Avon North", "S,Avon South", "B,B"]
    trains = timetable("N 09:00, B 10:00", "S 09:10, B 09:50", stops=stops)
    assert ask(trains, "Avon", "B", "08:00", avoid="Avon South") == ["Avon North 09:00 B 10:00"]


def test_a_board_lists_whatever_picks_up_in_order_even_if_it_is_overtaken():
    trains = timetable(
        "B 09:10, C 09:20",
        "A 08:50, B 09:00, C 09:40, D 10:00",
        "A 09:00, B 09:05",
        "A 09:00, B 09:06 off, C 09:10",
    )

    def board(**options):
        legs = trains.departures("B", at("08:00"), **options)
        return [f"{leg.departure:%H:%M} {leg.destination}" for leg in legs]

    assert board() == ["09:00 D", "09:10 C"]
    assert board(towards="C") == ["09:00 C", "09:10 C"]
    assert board(towards="D") == board(limit=1) == board(horizon=timedelta(hours=1)) == ["09:00 D"]
    assert board(towards="A") == board(towards="B") == []


@pytest.mark.parametrize(
    ("leaves", "every", "regular"),
    [
        (["09:00", "09:30", "10:01", "10:30", "15:00"], 30, True),
        (["09:00", "09:10", "10:00"], 30, False),
        (["09:00"], None, False),
    ],
)
def test_a_frequency_is_the_usual_gap(leaves, every, regular):
    trains = timetable(*(f"A {time}, B {time[:4]}9" for time in leaves))
    found = trains.frequency("A", "B", at("08:00"))
    assert (found.every, found.regular) == (every and timedelta(minutes=every), regular)
