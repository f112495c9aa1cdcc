"""Look over the filled slots together, and drop or doubt what does not fit the rest."""

from collections.abc import Sequence

from dialogue.understanding.clauses import Act
from dialogue.understanding.meaning import Time
from dialogue.understanding.mentions import Mention
from dialogue.understanding.slots.filled import ENDS, TIMES, Filled, Value


def settle_times(filled: dict[str, Filled]) -> None:
    """One cannot leave after arriving, so one of two such times is about something else."""
    leave, arrive = (filled.get(slot) for slot in TIMES)
    if not (leave and arrive and _is_no_earlier(leave.value, arrive.value)):
        return
    if leave.mention.wants > arrive.mention.wants:  # "I get in at ten, so about eleven."
        filled["leave"] = leave.contested()
        del filled["arrive"]
    elif leave.guessed or leave.mention.index < arrive.mention.index:
        del filled["leave"]  # "It's at two, so I must be there by one."


def doubt_times(filled: dict[str, Filled], mentions: Sequence[Mention]) -> None:
    """Times to leave and to arrive are easily mixed up with the caller's other plans."""
    times = [m for m in mentions if m.kind == "time" and not (m.negation or m.corrects)]
    acts = {mention.clause.act for mention in times}
    both = filled.keys() >= set(TIMES)
    if "arrive" in filled and len(times) > 1 and Act.FINISH in acts:
        filled["arrive"] = filled["arrive"].contested()
    elif "leave" in filled and filled["leave"].guessed and (both or Act.EVENT in acts):
        filled["leave"] = filled["leave"].contested()


def doubt_ends(filled: dict[str, Filled], spare: Sequence[Mention]) -> None:
    """If a station is left over, an end that nothing plainly marks may be the wrong one."""
    ends = [filled[end] for end in ENDS if end in filled]
    unmarked = [end for end in ends if end.guessed and not end.mention.paired]
    scattered = len(unmarked) > 1 and any(end.mention.astray for end in unmarked)
    if not scattered and all(mention.lacking for mention in spare):
        return
    for slot in filled.keys() & ENDS:
        end = filled[slot]
        corrected = any(place.corrects and place.index > end.mention.index for place in spare)
        if end.guessed or end.in_passing or end.mention.role == "here" or corrected:
            filled[slot] = end.contested()


def _is_no_earlier(one: Value, other: Value) -> bool:
    """Whether the first time is the second, or within a few hours after it on a clock's face."""
    if not (isinstance(one, Time) and isinstance(other, Time) and one.clock and other.clock):
        return False
    minutes = 60 * (one.clock.hour - other.clock.hour) + one.clock.minute - other.clock.minute
    return minutes % (720 if one.twelve_hour or other.twelve_hour else 1440) <= 180
