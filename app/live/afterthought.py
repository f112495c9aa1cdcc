"""Speech that begins just as a turn has been taken to be over: "at eleven … oh five".

It may be the *tail* of a sentence that was cut in two, and is heard again together with its *head*.
If that shows nothing new, it stands alone ("… tomorrow"), and the dialogue adds it to the enquiry.
"""

import numpy as np

from app.files.audio import SAMPLE_RATE, Samples
from app.live.ear import Spoken
from app.live.endpointer import PAUSE_SECONDS
from dialogue import Meaning

AFTERTHOUGHT_SECONDS = 1.5
"""A caller who speaks this soon may not have been listening to the prompt at all."""

_A_WORD_OR_TWO = 1.5 * SAMPLE_RATE  # with its margins
_ONSET_SECONDS = 0.07  # by which the detector may miss the start of a word


def may_be_tail(head: Spoken, tail: Spoken) -> bool:
    """It means nothing alone, or both give details of a journey."""
    return not tail.heard.meanings or bool(_kinds(head) and _kinds(tail))


def spliced(head: Spoken, tail: Spoken) -> Samples:
    """The two with no pause between them, which would be heard as a comma: "at eight, fifteen"."""
    end = len(head.samples) - round(PAUSE_SECONDS * SAMPLE_RATE)
    start = round(max(tail.lead_in - _ONSET_SECONDS, 0) * SAMPLE_RATE)
    return np.concatenate([head.samples[:end], tail.samples[start:]])


def is_more_than_its_parts(whole: Spoken, head: Spoken, tail: Spoken) -> bool:
    """It has a value that spans the cut, or it adds to the head and contradicts none of it."""
    if not head.heard.meanings:
        return bool(whole.heard.meanings)
    if tail.heard.meanings and not _kinds(head) & _kinds(tail):
        return _mends_the_tail(whole.heard.best, head.heard.best, tail.heard.best)
    together, first = whole.heard.best.slots, head.heard.best.slots
    apart = [*first.values(), *tail.heard.best.slots.values()]
    adds = len(together) > len(first) and all(together.get(slot) == first[slot] for slot in first)
    return adds or any(value not in apart for value in together.values())


def is_mumble(head: Spoken, tail: Spoken) -> bool:
    """A late "please" has cut short a good answer, which should be given again."""
    short = len(tail.samples) < _A_WORD_OR_TWO
    return short and bool(head.heard.meanings) and not tail.heard.meanings


def _mends_the_tail(whole: Meaning, head: Meaning, tail: Meaning) -> bool:
    """A first word is easier to hear after others: alone, "at ten" may pass for "half ten"."""
    apart = head.slots | tail.slots
    alike = whole.slots.keys() == apart.keys() and head.slots.items() <= whole.slots.items()
    return alike and whole.slots != apart and whole.confidence > tail.confidence


def _kinds(spoken: Spoken) -> set[str]:
    return {"leave" if slot == "arrive" else slot for slot in spoken.heard.best.slots}
