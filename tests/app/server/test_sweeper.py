import gc
import weakref

import pytest

from app.server.sweeper import CALLS_A_SWEEP, Sweeper


class Cycle:
    def __init__(self):
        self.itself = self


@pytest.fixture
def sweeper():
    gc.disable()
    yield Sweeper()
    gc.unfreeze()
    gc.enable()


def test_an_ended_call_is_freed_within_a_few_more(sweeper):
    timetable = Cycle()
    sweeper.sweep([timetable])
    call = weakref.ref(Cycle())
    assert call()
    for _ in range(CALLS_A_SWEEP):
        sweeper.sweep([timetable])
    assert not call()


def test_a_replaced_timetable_is_freed_once_no_call_uses_it(sweeper):
    shared = [Cycle(), Cycle()]
    sweeper.sweep(shared)
    old = weakref.ref(shared.pop(0))
    assert old()
    sweeper.sweep(shared)
    assert not old()
