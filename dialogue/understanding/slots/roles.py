"""The slot that a mention is for, by its own words and by what is already filled."""

from collections.abc import Mapping
from dataclasses import replace

from dialogue.understanding.clauses import Act
from dialogue.understanding.meaning import Time
from dialogue.understanding.mentions import Mention
from dialogue.understanding.slots.filled import ENDS, TIMES, Filled
from dialogue.understanding.tags.times import bound_word

_OCCASIONS = (Act.EVENT, Act.FLIGHT, Act.FINISH)


def place_slot(filled: Mapping[str, Filled], mention: Mention) -> str | None:
    """None for a bare name."""
    if mention.role in (*ENDS, "via"):
        return mention.role
    if mention.role in ("here", "avoid"):
        return "from" if mention.role == "here" else "via"
    if mention.role == "for":
        return "to" if mention.cue == "leave" or "from" in filled else None
    if mention.cue and (mention.cue_is_next_to_it or not mention.corrects):
        slot = "from" if mention.cue == "leave" else "to"
        if mention.cue_is_next_to_it or slot not in filled:
            return slot
    return None


def time_slot(filled: Mapping[str, Filled], mention: Mention, context: str) -> tuple[str, bool]:
    """And whether that is sure. A verb decides, unless it is far back and the bound differs."""
    bound, cue = bound_word(mention.tag), mention.cue
    bound = "after" if mention.negation and bound == "before" else bound
    if mention.tag.value.startswith("now"):
        return "leave", True
    if cue in TIMES and mention.cue_is_next_to_it:
        return cue, True
    if bound in ("after", "until"):
        arriving = cue == "arrive" and cue not in filled
        asked = context == "arrive" and cue != "leave"
        return ("arrive" if arriving or asked else "leave"), cue in TIMES
    if bound == "by" and context != "leave":
        goal = filled.get("to")
        said_since = goal is not None and goal.mention.cue == "leave"
        just_leaving = cue == "leave" and not said_since and "leave" not in filled
        return ("leave" if just_leaving else "arrive"), True
    if cue == "reach" and bound in ("about", None) and not _follows_the_goal(filled, mention):
        return "leave", False
    if cue and (cue not in filled or mention.corrects or mention.wants > filled[cue].mention.wants):
        return ("leave" if cue == "leave" else "arrive"), True
    return ("arrive" if context == "arrive" else "leave"), False


def _follows_the_goal(filled: Mapping[str, Filled], time: Mention) -> bool:
    """As in "get to York at six". In "get to York from Leeds, at six", one leaves then."""
    goal, start = filled.get("to"), filled.get("from")
    between = start and goal and goal.mention.index < start.mention.index
    return not between and time.tag.value != "bare" and bound_word(time.tag) is None


def slot_in_passing(place: Mention, slot: str | None) -> str | None:
    """The train goes to where a flight leaves from, and from where one lands."""
    match place.clause.act:
        case Act.EVENT:
            return "to"
        case Act.FLIGHT:
            return "from" if slot == "to" and not place.lacking else "to" if slot != "to" else None
        case Act.FINISH:
            return "from"
    return slot


def as_limit(new: Filled, said: Time, slot: str | None) -> tuple[Filled, str | None]:
    """One arrives by the time that something starts, and leaves after it ends."""
    if new.mention.clause.act not in _OCCASIONS or said.clock is None:
        return new, slot
    if new.mention.clause.act == Act.EVENT:
        return replace(new, value=replace(said, bound="before"), guessed=False), "arrive"
    return replace(new, value=replace(said, bound="after"), guessed=False), "leave"
