"""Freeing what ended calls leave behind.

A call is a web of reference cycles that holds megabytes of sound in few objects. Python times its
full collections by the number of objects, so beside a loaded timetable it lets over a thousand
calls pile up, and then stops every call for a tenth of a second. Here what the calls share is
frozen out of the collector's sight, which makes a collection cheap enough to run often.
"""

import gc
from collections.abc import Iterable

CALLS_A_SWEEP = 10


class Sweeper:
    def __init__(self) -> None:
        self._frozen: set[int] = set()
        self._calls = 0

    def sweep(self, shared: Iterable[object]) -> None:
        """Call it as each call begins. `shared` is the large, lasting things that are in use."""
        self._calls += 1
        if (in_use := set(map(id, shared))) != self._frozen:
            self._frozen = in_use
            gc.unfreeze()
            gc.collect()
            gc.freeze()
        elif self._calls % CALLS_A_SWEEP == 0:
            gc.collect()
