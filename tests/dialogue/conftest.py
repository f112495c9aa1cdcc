import pytest

from dialogue import Enquiry
from tests.dialogue.builders import small_timetable
from timetable_data import load_timetable


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """The timetable of `builders.TRIPS`."""
    folder = tmp_path_factory.mktemp("feed")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("VODIS_CACHE", str(tmp_path_factory.mktemp("cache")))
        return small_timetable(folder)


@pytest.fixture(scope="session")
def enquiry():
    """The service on the bundled network."""
    return Enquiry(load_timetable())
