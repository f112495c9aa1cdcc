import json
from datetime import UTC, date, datetime, timedelta

import pytest

from tests.timetable_data.builders import CALENDAR, MONDAY, TRANSFERS, ask, at, timetable, told
from timetable_data import TimetableError

TUESDAY = MONDAY + timedelta(days=1)
QUICK_OR_DIRECT = ("A 09:00, B 09:20", "B 09:30, C 09:50", "A 08:55, C 10:30")


def test_the_quickest_journey_comes_before_the_one_with_fewer_changes():
    assert ask(timetable(*QUICK_OR_DIRECT), "A", "C", "08:00") == [
        "A 09:00 B 09:20, B 09:30 C 09:50",
        "A 08:55 C 10:30",
    ]


def test_direct_only_leaves_out_the_change():
    assert ask(timetable(*QUICK_OR_DIRECT), "A", "C", "08:00", max_changes=0) == ["A 08:55 C 10:30"]


def test_of_equal_arrivals_the_latest_departure_wins():
    trains = timetable("A 08:10, B 08:30", "A 09:00, B 09:20", "B 09:30, C 09:50")
    assert ask(trains, "A", "C", "08:00") == ["A 09:00 B 09:20, B 09:30 C 09:50"]


def test_arriving_by_leaves_latest_and_then_arrives_earliest():
    trains = timetable("A 09:00, B 09:20", "B 09:30, C 09:50", "B 09:40, C 10:00")
    assert ask(trains, "A", "C", "10:00", arrive=True) == ["A 09:00 B 09:20, B 09:30 C 09:50"]


def test_a_later_train_that_overtakes_is_taken():
    trains = timetable("A 09:00, B 09:40, C 10:30", "A 09:10, B 09:30, C 09:50")
    assert ask(trains, "A", "C", "08:00") == ["A 09:10 C 09:50"]


def test_a_train_at_the_very_time_asked_counts_and_one_just_gone_does_not():
    trains = timetable("A 09:00, B 09:20")
    assert ask(trains, "A", "B", "09:00") == ask(trains, "A", "B", "09:20", arrive=True) != []
    assert ask(trains, "A", "B", "09:00:00.5") == []


def test_nobody_boards_at_set_down_only_or_alights_at_pick_up_only():
    trains = timetable("A 09:00, B 09:10 on, C 09:20 off, D 09:30")
    assert ask(trains, "A", "B", "08:00") == ask(trains, "C", "D", "08:00") == []
    assert ask(trains, "B", "C", "08:00") == ["B 09:10 C 09:20"]


def test_via_may_be_a_call_on_the_way_or_a_change():
    trains = timetable(
        "A 09:00, D 09:30", "A 09:00, B 09:20, D 09:40", "A 09:00, C 09:20", "C 09:30, D 09:50"
    )
    assert ask(trains, "A", "D", "08:00", via="B") == ["A 09:00 D 09:40"]
    assert ask(trains, "A", "D", "08:00", via="C") == ["A 09:00 C 09:20, C 09:30 D 09:50"]
    assert ask(trains, "A", "D", "08:00", via="A") == ["A 09:00 D 09:30"]


def test_there_is_no_journey_from_a_place_to_itself():
    assert ask(timetable("A 09:00, B 09:20, A 09:40"), "A", "A", "08:00") == []


def test_a_town_stands_for_all_its_stations():
    stops = ["stop_id,stop_name", "N,Avon North", "S,Avon South", "B,B"]
    trains = timetable("N 09:00, B 10:00", "S 09:10, B 09:50", stops=stops)
    assert ask(trains, "Avon", "B", "08:00") == ["Avon South 09:10 B 09:50"]


@pytest.mark.parametrize(
    ("rule", "caught"),
    [
        ("A,A,2,600", "09:22"),
        ("B,B,2,600", "09:30"),
        ("B,B,2,0", "09:20"),
        ("B,B,1,", "09:20"),
        ("B,B,0,", "09:22"),
        ("B,B,3,", None),
    ],
)
def test_a_change_takes_what_the_feed_says_or_two_minutes(rule, caught):
    onward = [f"B 09:{minute}, C 10:{minute}" for minute in (20, 21, 22, 29, 30)]
    trains = timetable("A 09:00, B 09:20", *onward, transfers=[TRANSFERS, rule])
    journeys = trains.journeys("A", "C", at("08:00"))
    assert (f"{journeys[0].legs[1].departure:%H:%M}" if journeys else None) == caught


def test_a_rule_for_two_trips_outranks_one_for_routes_and_one_for_the_stop():
    rules = [
        f"{TRANSFERS},from_route_id,to_route_id,from_trip_id,to_trip_id",
        "B,B,1,,,,t0,t2",
        "B,B,3,,r0,r2,,",
        "B,B,2,1800,,,,",
    ]
    trips = ("A 09:00, B 09:20", "B 09:25, C 09:30", "B 09:21, C 09:40")
    assert ask(timetable(*trips, transfers=rules), "A", "C", "08:00") == [
        "A 09:00 B 09:20, B 09:21 C 09:40"
    ]


def test_walks_are_legs_at_the_start_in_the_middle_and_at_the_end():
    stops = ["stop_id,stop_name", *(f"{name},{name}" for name in "OABCDE")]
    walks = [TRANSFERS, "O,A,2,300", "B,C,2,420", "D,E,2,60"]
    trains = timetable("A 09:00, B 09:20", "C 09:30, D 09:50", stops=stops, transfers=walks)
    assert ask(trains, "O", "E", "08:00") == [
        "walk O 08:55 A 09:00, A 09:00 B 09:20, walk B 09:20 C 09:27, "
        "C 09:30 D 09:50, walk D 09:50 E 09:51"
    ]
    assert trains.journeys("O", "E", at("08:00"))[0].changes == 1


def test_walking_all_the_way_is_offered_unless_a_train_is_quicker():
    trains = timetable("A 09:00, B 09:02", transfers=[TRANSFERS, "A,B,2,600"])
    assert ask(trains, "A", "B", "08:00") == ["walk A 08:00 B 08:10"]
    assert ask(trains, "A", "B", "08:00", arrive=True) == ["walk A 07:50 B 08:00"]
    assert ask(trains, "A", "B", "08:59") == ["A 09:00 B 09:02"]
    assert told(trains.last_journey("A", "B", MONDAY)) == "A 09:00 B 09:02"


def test_the_levels_of_a_station_with_one_code_are_a_walk_apart():
    stops = [
        "stop_id,stop_name,stop_code,stop_lat,stop_lon",
        "H,Quay,QUY,55.0,-4.0",
        "L,Quay Low Level,QUY,55.001,-4.0",
        "B,B,,,",
    ]
    assert ask(timetable("L 09:00, B 09:20", stops=stops), "quy", "B", "08:00") == [
        "walk Quay 08:55 Quay Low Level 09:00, Quay Low Level 09:00 B 09:20"
    ]


def test_a_change_of_platform_is_no_leg_and_takes_the_parents_time():
    stops = [
        "stop_id,stop_name,location_type,parent_station,platform_code",
        *("A,A,,,", "C,C,,,", "B,B,1,,", "B1,B west,0,B,1", "B2,B east,0,B,2b", "X,Way out,2,B,"),
    ]
    trips = ("A 09:00, B1 09:20", "B2 09:24, C 09:40", "B2 09:25, C 09:50")
    trains = timetable(*trips, stops=stops, transfers=[TRANSFERS, "B,B,2,300"])
    [journey] = trains.journeys("A", "C", at("08:00"))
    assert told(journey) == "A 09:00 B 09:20, B 09:25 C 09:50"
    assert (journey.legs[0].arrival_platform, journey.legs[1].platform) == ("1", "2b")
    assert [place.name for place in trains.places] == ["A", "C", "B"]


THROUGH = ("A 09:00, B 09:20", "B 09:21, C 09:40")
ONE_BLOCK = ["trip_id,service_id,block_id", "t0,daily,x", "t1,daily,x"]
ABOARD = "transfer_type,from_trip_id,to_trip_id"


@pytest.mark.parametrize("tables", [{"trips": ONE_BLOCK}, {"transfers": [ABOARD, "4,t0,t1"]}])
@pytest.mark.parametrize("arrive", [False, True])
def test_staying_aboard_is_one_leg_and_no_change(tables, arrive):
    when = at("10:00" if arrive else "08:00")
    [journey] = timetable(*THROUGH, **tables).journeys("A", "C", when, arrive=arrive, max_changes=0)
    assert told(journey) == "A 09:00 C 09:40"
    assert journey.legs[0].stays_aboard_at == ("B",)


def test_the_feed_can_forbid_staying_aboard():
    trains = timetable(*THROUGH, trips=ONE_BLOCK, transfers=[ABOARD, "5,t0,t1"])
    assert ask(trains, "A", "C", "08:00", max_changes=0) == []


def test_one_may_stay_aboard_into_the_next_service_day():
    trains = timetable("A 23:00, B 24:10", "B 00:11, C 01:00", transfers=[ABOARD, "4,t0,t1"])
    assert ask(trains, "A", "C", "22:00") == ["A 23:00 C 01:00"]


def test_yesterdays_trip_still_runs_after_midnight():
    mondays = [CALENDAR, "daily,1,0,0,0,0,0,0,20260302,20260302"]
    trains = timetable("A 23:50, B 24:20, C 49:00, D 50:00", calendar=mondays)
    assert ask(trains, "B", "C", "00:10", TUESDAY) == ["B 00:20 C 01:00"]
    assert ask(trains, "C", "D", "00:10", date(2026, 3, 4)) == ["C 01:00 D 02:00"]


@pytest.mark.parametrize(
    ("day", "departure", "arrival"),
    [
        (date(2026, 3, 29), "2026-03-28T23:30:00+00:00", "2026-03-29T09:00:00+01:00"),
        (date(2026, 10, 25), "2026-10-25T01:30:00+01:00", "2026-10-25T09:00:00+00:00"),
    ],
)
def test_times_count_from_noon_less_twelve_hours_when_the_clocks_change(day, departure, arrival):
    [journey] = timetable("A 00:30, B 09:00").journeys("A", "B", at("10:00", day), arrive=True)
    assert (journey.departure.isoformat(), journey.arrival.isoformat()) == (departure, arrival)
    assert journey.duration == timedelta(hours=8.5)


def test_json_times_are_on_the_clock_of_their_station():
    stops = ["stop_id,stop_name,stop_timezone", "A,A,", "B,B,Europe/Paris"]
    trains = timetable("A 09:00, B 11:00", stops=stops)
    [journey] = trains.journeys("A", "B", datetime(2026, 3, 2, 8, tzinfo=UTC))
    times = {"departure": "2026-03-02T09:00:00+00:00", "arrival": "2026-03-02T12:00:00+01:00"}
    details = {"operator": "Toy", "terminus": "B", "trip_id": "t0"}
    written = json.loads(json.dumps(journey.to_json()))
    assert [call["place"] for call in written["legs"][0].pop("calls")] == ["A", "B"]
    assert written == {
        **times,
        "changes": 0,
        "legs": [{"from": "A", "to": "B", **times, "mode": "train", **details}],
    }


def test_calendar_dates_add_and_remove_days():
    weekdays = [CALENDAR, "daily,1,1,1,1,1,0,0,20260101,20261231"]
    dates = ["service_id,date,exception_type", "daily,20260303,2", "daily,20260307,1"]
    trains = timetable("A 09:00, B 09:20", calendar=weekdays, calendar_dates=dates)
    assert [day for day in range(2, 9) if trains.serves("B", date(2026, 3, day))] == [2, 4, 5, 6, 7]


def test_calendar_dates_may_stand_alone():
    dates = ["service_id,date,exception_type", "daily,20260302,1", "daily,20260309,1"]
    trains = timetable("A 09:00, B 09:20", calendar=None, calendar_dates=dates)
    assert (trains.first_date, trains.last_date) == (MONDAY, date(2026, 3, 9))
    assert trains.covers(TUESDAY) and not trains.covers(date(2026, 3, 10))
    assert trains.journeys("A", "B", at("10:00")) == []
    [next_week] = trains.journeys("A", "B", at("10:00"), horizon=timedelta(days=7))
    assert next_week.departure.day == 9


def test_a_headway_repeats_a_trip_up_to_but_not_at_its_end():
    headways = ["trip_id,start_time,end_time,headway_secs", "t0,06:00:00,07:00:00,1200"]
    trains = timetable("A 12:00, B 12:15", frequencies=headways)
    assert ask(trains, "A", "B", "06:21") == ["A 06:40 B 06:55"]
    assert ask(trains, "A", "B", "06:41") == []


def test_blank_times_are_spaced_evenly():
    trains = timetable("A 09:00, B -, C -, D 09:30")
    assert ask(trains, "B", "C", "08:00") == ["B 09:10 C 09:20"]
    assert trains.warnings == ()


def test_the_service_day_ends_in_the_small_hours():
    trains = timetable("A 00:30, B 00:50", "A 06:00, B 06:20", "A 23:00, B 23:20")
    assert told(trains.first_journey("A", "B", MONDAY)) == "A 06:00 B 06:20"
    last = trains.last_journey("A", "B", MONDAY)
    assert last.departure.isoformat() == "2026-03-03T00:30:00+00:00"
    assert trains.service_day(last.departure) == MONDAY
    assert trains.first_journey("B", "A", MONDAY) is trains.last_journey("B", "A", MONDAY) is None


def test_the_last_journey_does_not_strand_the_caller_overnight():
    trips = ("A 21:00, B 21:30", "B 21:40, C 22:00", "A 23:00, B 23:30", "B 06:00, C 06:20")
    last = timetable(*trips).last_journey("A", "C", MONDAY)
    assert told(last) == "A 21:00 B 21:30, B 21:40 C 22:00"


@pytest.mark.parametrize("when", [datetime.min, datetime(2025, 6, 1), datetime.max])
def test_a_date_far_outside_the_feed_has_no_journeys(when):
    trains = timetable("A 09:00, B 09:20")
    assert trains.journeys("A", "B", when) == trains.journeys("A", "B", when, arrive=True) == []
    assert trains.last_journey("A", "B", when.date()) is None
    assert not trains.serves("A", when.date())


@pytest.mark.parametrize("options", [{"horizon": timedelta(days=15)}, {"max_changes": -1}])
def test_a_senseless_option_is_refused(options):
    with pytest.raises(TimetableError, match=next(iter(options))):
        timetable("A 09:00, B 09:20").journeys("A", "B", at("08:00"), **options)
