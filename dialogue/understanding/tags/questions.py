"""Put the parts of rules/enquiry/questions.jsgf together into the questions that they ask."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from dialogue.understanding.meaning import Request
from dialogue.understanding.phrases import Phrase, said
from dialogue.understanding.tags.times import bound_word

_SAME_NAME = ("terminus", "operator", "on_time", "countdown", "in_time", "wait", "frequency")
_PLAIN_UNASKED = ("frequency", "platform", "duration", "on_time", "person")
"""Topics that are questions with no question word, even before there is a train to ask about."""
_TRAIN_WORDS = frozenset({"train", "trains", "there", "want", "like", "got"})
_THE_CALLER = frozenset({"i", "we", "ah", "he", "i'd", "i'll", "we'd", "we'll"})
_CHECKING = re.compile(r"\b(am i|are we|(so|and) (that|it) (\w+ )?(has|gets))\b")
_NEAR = 3
"""Phrases."""
_MOVES = ("first", "last", "next", "later", "earlier", "list", "board", "fastest")


@dataclass(frozen=True, slots=True)
class Parts:
    """The parts of a question in one turn. `follows` is true once a train has been given."""

    phrases: Sequence[Phrase]
    follows: bool

    def requests(self) -> set[Request]:
        """What is asked about the train."""
        if self.follows and self._is_about_a_facility():
            return set()
        if self.follows and self._asks_if_in_time():
            return {Request.IN_TIME}
        corrects = self._corrects()
        found = set() if corrects or self._sets_a_route() else set(self._by_topic())
        if not (found or corrects or self._asks_for_a_train()):
            found = set(self._by_form())
        if self._has("ask", "how_long") and not found & {Request.WAIT, Request.COUNTDOWN}:
            found = found - {Request.CHANGES} | {self._how_long()}
        return found

    def beyond_us(self) -> set[Request]:
        """What is asked that no timetable can tell."""
        if self._has("topic", "person"):
            return {Request.PERSON}
        return {Request.CANNOT} if self._is_about_a_facility() else set()

    @property
    def wants_yes_or_no(self) -> bool:
        return said(self.phrases, "ask")[-1:] in (["whether"], ["other"]) and not any(
            self._has("ask", form) for form in ("when", "where", "how_long")
        )

    def _by_topic(self) -> Iterator[Request]:
        topics = set(said(self.phrases, "topic"))
        if "access" in topics:
            about_it = self.follows and self._has("ask", "whether")
            yield Request.ACCESS if about_it else Request.WHEELCHAIR
        moves = self._has("request", "later", "earlier") or not self.follows
        if moves and not self._has("ask", "when", "where", "how_long", "whether"):
            topics &= set(_PLAIN_UNASKED)
        if self._has("time") and not self.wants_yes_or_no:
            topics -= {"in_time", "on_time", "arrival", "departure"}
        if "platform" in topics:
            arriving = self._arriving() or "arrival" in topics
            yield Request.ARRIVAL_PLATFORM if arriving else Request.PLATFORM
            topics -= {"arrival", "departure", "changes", "stops", "wait"}
        yield from (Request(topic) for topic in _SAME_NAME if topic in topics)
        if "half" in topics:
            yield Request.CHECK
        if "changes" in topics and "wait" not in topics:
            yield Request.CHANGES
        lead = takewhile(lambda phrase: not phrase.says("topic", "stops"), self.phrases)
        if "stops" in topics and not any(map(_wants_a_train, lead)):
            timed = self._has("ask", "when") and self._has("place")
            yield Request.ARRIVAL if timed else Request.STOPS
        yield from (Request(t) for t in ("duration", "arrival", "departure") if t in topics)

    def _by_form(self) -> Iterator[Request]:
        """A question with no topic: "when does it leave", "will that get me there by six"."""
        if self.follows and self._has("ask", "check") and not self._has("ask", "when"):
            yield Request.CHECK
        elif self._has("ask", "whether") and self._has("request", "direct"):
            yield Request.CHANGES
        elif self._has("time"):
            if self.follows and self._has("ask", "whether"):
                yield from self._about_a_time()
        elif self._has("ask", "when", "where"):
            yield from self._when_or_where()
        elif self.follows and self._has("ask", "whether") and self._has("part"):
            yield Request.CHECK
        elif self.follows and self._trails_off():
            yield Request.ARRIVAL if self._arriving() else Request.DEPARTURE
        elif self.follows and self._has("place") and self._is_about_calling():
            changing = any(p.kind == "role" and "chang" in p.words[0] for p in self.phrases)
            yield Request.CHANGES if changing else Request.STOPS

    def _asks_if_in_time(self) -> bool:
        """As "am I in London by eleven" does, and "so that has me there by one"."""
        limits = (at for at, p in enumerate(self.phrases) if p.kind == "time" and _is_a_limit(p))
        lead = replace(self, phrases=self.phrases[: next(limits, 0)])
        words = " ".join(word for phrase in lead.phrases for word in phrase.words)
        asks = lead._is_about_it() or _CHECKING.search(words) is not None
        arrives = lead._arriving() or lead._has("topic", "arrival") or lead._has("place")
        arrives |= words.endswith(" there")
        elsewhen = self._has("correction") or self._has("request", *_MOVES)
        return asks and arrives and not (elsewhen or lead._has("cue", "leave"))

    def _about_a_time(self) -> Iterator[Request]:
        limit = any(map(_is_a_limit, self._of("time")))
        if self._arriving() or (limit and not self._has("cue", "leave")):
            yield Request.IN_TIME
        elif self._is_about_it():
            yield Request.CHECK

    def _when_or_where(self) -> Iterator[Request]:
        where = not self._has("ask", "when")
        if self._arriving():
            yield Request.ARRIVAL
        elif self._has("cue", "leave") or self._has("role", "from"):
            if self.follows or self._is_about_it():
                yield Request.DEPARTURE
        elif self.follows and where:
            via = self._has("role", "via")
            yield Request.STOPS if via else Request.TERMINUS if self._is_going() else Request.CHECK
        elif self.follows:
            yield Request.ARRIVAL if self._has("place") else Request.DEPARTURE

    def _how_long(self) -> Request:
        if self._has("topic", "changes") or self._has("role", "at", "here", "via"):
            return Request.WAIT
        got = any(phrase.value == "got" for phrase in self.phrases)
        return Request.WAIT if got else Request.DURATION

    def _asks_for_a_train(self) -> bool:
        """As "when is there a train to Hull" does, and "when is the last one"."""
        forms = [index for index, phrase in enumerate(self.phrases) if phrase.kind == "ask"]
        rest = self.phrases[forms[-1] :] if forms else ()
        wants = any(map(_wants_a_train, rest))
        moves = self._has("request", *_MOVES) or self._has("pick") or self._has("day")
        timed = self._has("ask", "whether") and any(p.kind == "time" for p in rest)
        about_it = timed or (self._is_about_it() and self._has("place"))
        return wants or moves or (self._has("clause", "back", "home", "onward") and not about_it)

    def _is_about_a_facility(self) -> bool:
        """Not if it is only mentioned: "where do I change, as we've got suitcases"."""
        at = next((i for i, p in enumerate(self.phrases) if p.says("topic", "facility")), None)
        if at is None:
            return False
        before, after = (
            replace(self, phrases=part) for part in (self.phrases[:at], self.phrases[at + 1 :])
        )
        if not self.follows:
            asked = any(phrase.kind == "ask" for phrase in before.phrases[-_NEAR:])
            return asked or not self._has("place")
        moves = self._has("request", "later", "earlier", "direct")
        if moves or self._corrects() or (self._has("request", "hold") and not self._has("ask")):
            return False
        asks_of_the_train = before._has("topic") or (
            before._has("cue") and before._has("ask", "when")
        )
        return not asks_of_the_train and not after._has("ask", "how_long")

    def _trails_off(self) -> bool:
        """As "and that gets in at?" does. A lone "arriving" corrects the time that was given."""
        corrects = (
            self._has("correction") or self._has("request", "no", "wrong") or self._has("not")
        )
        idle = self._has("cue") and not (self._has("place") or self._has("part") or corrects)
        return idle and len(self.phrases) > 1 and not self._has("clause")

    def _corrects(self) -> bool:
        """As "we're to stop for tea, try seven o'clock" does, whatever topic it touches on."""
        asks = set(said(self.phrases, "ask")) - {"other"}
        valued = any(map(self._has, ("place", "day", "time")))
        plainly = any("instead" in phrase.words for phrase in self._of("correction"))
        return self.follows and valued and self._has("correction") and (plainly or not asks)

    def _sets_a_route(self) -> bool:
        """As "one that doesn't change in London" does."""
        return self._has("not") and self._has("place") and not self._has("ask", "whether")

    def _is_about_calling(self) -> bool:
        getting_off = any("off" in p.words or "on" in p.words for p in self._of("cue"))
        if self._has("ask", "whether"):
            return self._is_about_it() or self._has("role", "via") or getting_off
        return self._has("ask") and getting_off

    def _is_about_it(self) -> bool:
        return any(not _THE_CALLER & set(p.words) for p in self._of("ask") if p.value == "whether")

    def _is_going(self) -> bool:
        return any(word in ("go", "going", "heading") for p in self.phrases for word in p.words)

    def _arriving(self) -> bool:
        return self._has("cue", "arrive", "reach")

    def _has(self, kind: str, *values: str) -> bool:
        return any(phrase.says(kind, *values) for phrase in self.phrases)

    def _of(self, kind: str) -> list[Phrase]:
        return [phrase for phrase in self.phrases if phrase.kind == kind]


def _is_a_limit(time: Phrase) -> bool:
    return bound_word(time.tag) in ("by", "before", "for")


def _wants_a_train(phrase: Phrase) -> bool:
    return phrase.says("clause", "want") and not _TRAIN_WORDS.isdisjoint(phrase.words)
