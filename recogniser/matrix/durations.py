"""How long a rule may take to say, as its documentation comment gives it, in seconds.

    /** @duration 0.2 0.9 */                    no less than 0.2 and no more than 0.9
    /** @duration mean 0.5 sd 0.1 */            a Gaussian window
    /** @duration 0.2 0.9 mean 0.5 sd 0.1 */    both

Silence before a rule's first word and after its last does not count. Pauses between them do.
"""

import math
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rules.expansions import Rule

_NUMBER = r"([0-9]{1,6}\.?[0-9]*|\.[0-9]+)"
_NOTE = re.compile(rf"(?:{_NUMBER} {_NUMBER} )?(?:mean {_NUMBER} sd {_NUMBER} )?", re.IGNORECASE)
_ROUNDING = 1e-6


@dataclass(frozen=True, slots=True)
class Duration:
    shortest: float = 0.0
    longest: float = math.inf
    mean: float = 0.0
    deviation: float = math.inf

    def costs(self, frames: int, frame_seconds: float) -> NDArray[np.float32]:
        """The cost of lasting 0, 1, … `frames` frames. A rule that matches nothing is not timed."""
        seconds = np.arange(frames + 1) * frame_seconds
        costs = ((seconds - self.mean) / self.deviation) ** 2 / 2
        costs[(seconds < self.shortest - _ROUNDING) | (seconds > self.longest + _ROUNDING)] = np.inf
        costs[0] = 0.0
        return costs.astype(np.float32)


def duration_of(rule: Rule) -> Duration:
    """A rule with no `@duration` may take any time. Raises `RuleError` for one that is wrong."""
    if "duration" not in rule.notes:
        return Duration()
    parts = rule.notes["duration"].replace("*", " ").split()
    found = _NOTE.fullmatch(" ".join(parts) + " ")
    if not found:
        raise rule.source.error(
            "@duration needs seconds, as in `0.2 0.9`, `mean 0.5 sd 0.1`, or the one then the other"
        )
    fields = zip(("shortest", "longest", "mean", "deviation"), found.groups(), strict=True)
    duration = Duration(**{name: float(text) for name, text in fields if text})
    if duration.shortest > duration.longest:
        raise rule.source.error("@duration needs the shortest time first, then the longest")
    if duration.deviation < 0.001:
        raise rule.source.error("@duration needs an sd of 0.001 seconds or more")
    return duration
