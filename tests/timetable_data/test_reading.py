"""Feeds as people save them, feeds with mistakes, and feeds past the limits."""

import re
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.timetable_data.builders import (
    MONDAY,
    TRANSFERS,
    ask,
    at,
    feed,
    load,
    write_folder,
    write_zip,
)
from timetable_data import TimetableError, load_timetable
from timetable_data.gtfs import source

CLEAN = feed(
    "A 23:00, Crêt 23:50/23:52, C 24:10",
    "C 24:12, D 24:30",
    "C 24:20, D 24:40",
    transfers=[TRANSFERS, "C,C,2,300"],
)
ANSWER = ["Crêt 23:52 C 00:10, C 00:20 D 00:40"]


def answer(trains):
    return ask(trains, "Crêt", "D", "22:00")


def with_header(change):
    return lambda text: change(text.split("\n")[0]) + text[text.index("\n") :]


SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n,,,\n"),
    "semicolons": lambda text: "sep=;\n" + text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "spaces": lambda text: text.replace(",", " , ").replace("\n", " \n "),
    "quotes": lambda text: re.sub(r"[^,\n]+", r' "\g<0>"', text),
    "trailing commas": lambda text: text.replace("\n", ",,\n"),
    "a title": lambda text: "Spring timetable\n\n" + text,
    "a repeated header": lambda text: text + text.split("\n")[0],
    "every row twice": lambda text: text + text.split("\n", 1)[1],
    "rows reversed": lambda text: "\n".join([text.split("\n")[0], *text.split("\n")[:0:-1]]),
    "headings in words": with_header(lambda header: header.replace("_", " ").title()),
    "dashed dates": lambda text: re.sub(r"(2026)(\d\d)(\d\d)", r"\1-\2-\3", text),
    "no seconds": lambda text: re.sub(r"(\d\d:\d\d):00", r"\1", text),
    "decimal points": lambda text: re.sub(r",(\d+)(?=[,\n])", r",\1.0", text),
    "lower-case zone": lambda text: text.replace("Europe/London", "europe/london"),
    "midnight wrapped": lambda text: text.replace("24:10", "00:10"),
    "twelve-hour clock": lambda text: re.sub(r"23(:\d\d:00)", r"11\1 PM", text),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_tables_read_the_same_however_they_were_saved(save):
    trains = load({table: save(text) for table, text in CLEAN.items()})
    assert (answer(trains), trains.warnings) == (ANSWER, ())


@pytest.mark.parametrize("name", ["{}.txt", "gtfs/2026/{}.txt", "feed\\{}.TXT", "{}.csv"])
def test_tables_are_found_anywhere_in_a_zip(tmp_path, name):
    write_zip(tmp_path / "feed.zip", dict.fromkeys(CLEAN, "\0\5"), "__MACOSX/{}.txt")
    assert answer(load_timetable(write_zip(tmp_path / "feed.zip", CLEAN, name))) == ANSWER


def test_a_feed_may_be_in_a_folder_in_a_folder_or_a_zip_in_a_zip(tmp_path):
    write_folder(tmp_path / "download" / "gtfs", CLEAN)
    inner = write_zip(tmp_path / "inner.zip", CLEAN).read_bytes()
    outer = write_zip(tmp_path / "outer.zip", {"inner": inner}, "{}.zip")
    assert answer(load_timetable(tmp_path / "download")) == answer(load_timetable(outer)) == ANSWER


def test_a_quoted_field_may_hold_commas_and_lines_and_an_open_quote_spoils_nothing():
    stops = 'stop_id,stop_name,stop_desc\nA,"A, upper","one\ntwo"\nCrêt,"Crêt,\nC,C,\nD,"D,\n'
    trains = load(CLEAN | {"stops": stops})
    assert [place.name for place in trains.places] == ["A, upper", "Crêt", "C", "D"]


@pytest.mark.parametrize(
    ("table", "row", "cause"),
    [
        ("stop_times", "t0,9,Z,25:00:00,25:00:00", "unknown stop_id 'Z'"),
        ("stop_times", "t9,9,A,25:00:00,25:00:00", "unknown trip_id 't9'"),
        ("stop_times", "t0,9,D,soon,soon", "arrival_time 'soon' is not a time"),
        ("stop_times", "t0,9,D,24:61:00,24:61:00", "arrival_time '24:61:00' is not a time"),
        ("stop_times", "t0,9,D,25:00:00,24:59:00", "departure_time is before arrival_time"),
        ("stop_times", "t0,9,D,22:00:00,22:00:00", "the time is out of order"),
        ("stop_times", "t0,9,D,,", "the first and last stops of a trip need a time"),
        ("stop_times", "t0,2,D,24:11:00,24:11:00", "stop_sequence 2 is repeated"),
        ("stop_times", "t0,x,D,25:00:00,25:00:00", "stop_sequence 'x' is not a whole number"),
        ("stops", "C,Elsewhere", "stop_id 'C' is already used"),
        ("stops", "E,East,Side", "3 fields under 2 columns"),
        ("trips", "t9,r0,never", "unknown service_id 'never'"),
        ("calendar", "x,1,1,1,1,1,1,1,01/02/2026,20261231", "start_date '01/02/2026' is not a"),
        ("calendar", "x,1,,1,1,1,1,1,20260101,20261231", "tuesday is blank"),
        ("transfers", "C,Z,2,60", "unknown to_stop_id 'Z'"),
        ("agency", "Other,Mars/Olympus", "unknown agency_timezone"),
    ],
)
def test_a_bad_row_is_reported_by_file_and_line_and_sinks_nothing(table, row, cause):
    trains = load(CLEAN | {table: CLEAN[table] + row})
    [warning] = trains.warnings
    assert warning.startswith(f"{table}.txt, line {len(CLEAN[table].splitlines()) + 1}: {cause}")
    assert answer(trains) == ANSWER


def test_control_codes_never_reach_a_name():
    stops = CLEAN["stops"].replace("Crêt,Crêt", "Crêt,\x1b[31mCrêt\x1b[0m\0")
    assert answer(load(CLEAN | {"stops": stops})) == ANSWER


def test_one_wrong_time_costs_only_its_own_row():
    trains = load(feed("A 09:00, B 19:10, C 09:20, D 09:30"))
    assert ask(trains, "A", "D", "08:00") == ["A 09:00 D 09:30"]
    assert [warning[:22] for warning in trains.warnings] == ["stop_times.txt, line 3"]


def test_a_flood_of_warnings_is_counted():
    warnings = load(CLEAN | {"stop_times": CLEAN["stop_times"] + "junk\n" * 80}).warnings
    assert (len(warnings), warnings[-1]) == (51, "and 30 more")


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"stops": None}, "it has no stops.txt"),
        ({"stop_times": None}, "it has no stop_times.txt"),
        ({"stops": [""]}, "stops.txt is empty"),
        ({"stops": ["stop_id,title", "A,A"]}, "stops.txt, line 1: .* no column stop_name"),
        ({"stops": ["stop_id,stop_name"]}, "(?s)no trip with two usable stops.*unknown stop_id"),
        ({"stops": ["stop_id,stop_name", "A," + "x" * 200_000]}, "line 2: over the limit"),
        ({"calendar": None}, "no service dates"),
        ({"agency": ["agency_timezone", "../../x"]}, "gives no time zone"),
        (
            {
                "frequencies": [
                    "trip_id,start_time,end_time,headway_secs",
                    *["t0,0:00,200:00,1"] * 2,
                ]
            },
            "frequencies.txt, line 3: .* limit",
        ),
    ],
)
def test_a_feed_past_mending_is_refused_with_the_cause(tmp_path, tables, cause):
    folder = write_folder(tmp_path / "feed", feed("A 09:00, B 09:20", **tables))
    with pytest.raises(TimetableError, match=cause) as raised:
        load_timetable(folder)
    assert str(raised.value).startswith(str(folder))


def test_what_is_not_one_feed_is_refused(tmp_path):
    write_folder(tmp_path / "both" / "bus", CLEAN)
    write_folder(tmp_path / "both" / "rail", CLEAN)
    (tmp_path / "cut.zip").write_bytes(write_zip(tmp_path / "feed.zip", CLEAN).read_bytes()[:400])
    causes = {"both": r"more than one feed \(bus, rail\)", "cut.zip": "whole zip", "no": "no such"}
    for name, cause in causes.items():
        with pytest.raises(TimetableError, match=cause):
            load_timetable(tmp_path / name)


def test_a_zip_that_unpacks_too_far_is_refused_unread(tmp_path, monkeypatch):
    path = write_zip(tmp_path / "feed.zip", CLEAN | {"stop_times": "\n" * (9 << 20)})
    monkeypatch.setattr(zipfile.ZipFile, "open", lambda *_: pytest.fail("it was opened"))
    with pytest.raises(TimetableError, match="200 times its packed size"):
        load_timetable(path)
    monkeypatch.setattr(source, "MAX_UNPACKED_BYTES", 1 << 20)
    with pytest.raises(TimetableError, match="9 MB, over the limit of 1 MB"):
        load_timetable(path)


RICH = feed(
    "A 09:00, B1 -, C 24:10",
    "C 24:12, B2 25:00",
    "B2 10:00, A 10:30",
    stops=[
        "stop_id,stop_name,stop_code,stop_lat,stop_lon,location_type,parent_station,stop_timezone",
        *("A,Avon North,X,51,-2,,,", "C,Avon South,X,51,-2,,,UTC", "B,Bay,,52,-2,1,,"),
        *("B1,Bay,,,,0,B,", "B2,Bay,,,,0,B,"),
    ],
    trips=["trip_id,route_id,service_id,block_id", "t0,r0,daily,b", "t1,r1,daily,b", "t2,r2,x,"],
    calendar_dates=["service_id,date,exception_type", "x,20260302,1", "daily,20260303,2"],
    frequencies=["trip_id,start_time,end_time,headway_secs", "t2,6:00:00,9:00:00,1800"],
    transfers=[f"{TRANSFERS},from_trip_id,to_trip_id", "B,B,2,60,t0,t2", "A,C,0,,,", ",,4,,t0,t1"],
)
AWKWARD = [
    *("", " ", '"', "\0", "\n", ",", "-1", "0", "1", "3", "4", "999999999", "1e9", "nan", "²", "٣"),
    *("A", "B", "B1", "Bay", "(", "t0", "t1", "x", "0:00", "239:59", "00010101", "99991231"),
    *("Europe", "Pacific/Kiritimati", "x" * 300),
]
edits = st.tuples(
    st.sampled_from(sorted(RICH)),
    st.integers(0, 60),
    st.sampled_from(AWKWARD) | st.text(max_size=4),
)


@settings(max_examples=300)
@given(st.lists(edits, min_size=1, max_size=6))
def test_any_damage_to_the_tables_gives_a_working_timetable_or_a_clear_error(changes):
    texts = dict(RICH)
    for table, place, text in changes:
        header, body = texts[table].split("\n", 1)
        pieces = re.split("([,\n])", body)
        pieces[2 * place % (len(pieces) + 1)] = text
        texts[table] = header + "\n" + "".join(pieces)
    try:
        trains = load(texts)
    except TimetableError as error:
        assert re.search("limit|no trip|no time zone|no service dates|any date", str(error))
        return
    origin, *others = trains.places
    for place in others:
        for journey in trains.journeys(origin, place, at("08:00")):
            assert journey.departure <= journey.arrival
        last = trains.last_journey(place, origin, MONDAY)
        assert last is None or trains.service_day(last.departure) == MONDAY


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 255)), min_size=1, max_size=4))
def test_any_damage_to_a_zip_gives_a_timetable_or_an_error_that_names_it(tmp_path, changes):
    path = tmp_path / "feed.zip"
    path.unlink(missing_ok=True)
    data = bytearray(write_zip(path, CLEAN).read_bytes())
    for place, byte in changes:
        data[-place % len(data)] = byte
    path.write_bytes(data)
    try:
        assert "Crêt" in load_timetable(path).places
    except TimetableError as error:
        assert str(error).startswith(str(path))
