import errno
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from tests.timetable_data.builders import ask, feed, write_folder, write_zip
from timetable_data import cache, load_timetable

TRIP = "A 09:00, B 09:20"


@pytest.fixture
def path(tmp_path):
    return write_zip(tmp_path / "feed.zip", feed(TRIP, "A 10:00, B soon"))


def answers(path):
    return ask(load_timetable(path), "A", "B", "08:00") == ["A 09:00 B 09:20"]


def forbid_compiling(monkeypatch):
    monkeypatch.setattr("timetable_data.timetable.compile_feed", None)


def test_the_second_load_compiles_nothing_and_is_the_same(path, monkeypatch):
    first = load_timetable(path)
    forbid_compiling(monkeypatch)
    second = load_timetable(path)
    assert second.warnings == first.warnings != ()
    assert list(second.places) == list(first.places)
    assert answers(path)


def test_an_edit_is_noticed_even_with_the_same_size_and_date(tmp_path):
    folder = write_folder(tmp_path / "feed", feed("A 09:00, B 09:30"))
    before = (folder / "stop_times.txt").stat()
    assert not answers(folder)
    write_folder(folder, feed(TRIP))
    os.utime(folder / "stop_times.txt", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert answers(folder)


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:3000], lambda data: data.replace(b"London", b"Lisbon")],
    ids=["emptied", "cut short", "altered"],
)
def test_a_damaged_cache_is_rebuilt(path, cache_folder, monkeypatch, damage):
    load_timetable(path)
    [file] = cache_folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert load_timetable(path).timezone.key == "Europe/London"
    forbid_compiling(monkeypatch)
    assert answers(path)


def test_a_cache_that_cannot_be_written_is_done_without(path, monkeypatch):
    monkeypatch.setenv("VODIS_CACHE", str(path / "not a folder"))
    assert answers(path)


def test_a_full_disk_leaves_nothing_behind(path, cache_folder, monkeypatch):
    def fill(stream, **arrays):
        stream.write(b"PK")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(np, "savez", fill)
    assert answers(path)
    assert list(cache_folder.iterdir()) == []


def test_loads_at_the_same_time_all_work_and_leave_one_file(path, cache_folder):
    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(answers, [path] * 6))
    assert len(list(cache_folder.iterdir())) == 1


def test_old_feeds_and_the_remains_of_a_killed_write_are_cleared(path, cache_folder, monkeypatch):
    cache_folder.mkdir(parents=True)
    for name in ("v0-old.npz", "killed.part"):
        (cache_folder / name).touch()
        os.utime(cache_folder / name, (0, 0))
    monkeypatch.setattr(cache, "MAX_FILES", 1)
    assert answers(path)
    assert [file.name[:3] for file in cache_folder.iterdir()] == [f"v{cache.FORMAT}-"]
