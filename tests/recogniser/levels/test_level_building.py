import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from recogniser import Recogniser, RecogniserError
from recogniser.durations import Durations
from recogniser.levels import LevelBuilding
from recogniser.levels.topology import level_building
from recogniser.search.token_passing import TokenPassing
from recogniser.task import MODES
from recogniser.word_models import State, WordModel, with_wildcard
from tests.recogniser.builders import EXACT, LetterModel, grammar, random_rules, spoken
from tests.recogniser.levels.exhaustive import every_string

LOOP = "public <r> = (a | b | c)+;"
WORDS = "public <r> = ((go | to | goto | do) {word})+;"


class RandomModel:
    """Words a, b and c, each said in two ways of one to three states."""

    frame_seconds = 0.04
    silence = State(0, stay=0.25, step=0.5)
    settings = EXACT

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.durations = Durations(*random.uniform(0, 1.5, (2, 19, 2)).astype(np.float32))
        self.durations.states[0] = 0
        self.models, first, lasts = {word: [] for word in "abc"}, 1, []
        for word in "aabbcc":
            units = range(first, first + random.integers(1, 4))
            states = [State(unit, *random.uniform(0, 1, 3).tolist()) for unit in units]
            self.models[word].append(WordModel(tuple(states), random.uniform()))
            first = units.stop
            lasts.append(units[-1])
        self.durations.words[np.setdiff1d(range(19), lasts)] = 0

    def word_models(self, word):
        return self.models[word]


@st.composite
def problems(draw):
    """A task, and the costs of a few frames."""
    model = RandomModel(draw(st.integers(0, 999)))
    rules = draw(st.one_of(st.just(LOOP), random_rules(recursive=True)))
    task = Recogniser(grammar(rules), model, draw(st.sampled_from(["cf", "null"]))).task()
    return task, model.random.uniform(0, 5, (draw(st.integers(0, 5)), 20)).astype(np.float32)


transitions = st.dictionaries(
    st.tuples(st.sampled_from(["<s>", *"abc"]), st.sampled_from("abc")),
    st.sampled_from([0.5, 3.0, math.inf]),
)
searches = st.one_of(
    st.builds(LevelBuilding, levels=st.integers(1, 5), transitions=transitions),
    st.builds(
        LevelBuilding,
        word_durations=st.sampled_from([0.0, 2.0]),
        state_durations=st.sampled_from([0.0, 1.5]),
        transitions=transitions,
        exact=st.just(True),
    ),
)


def costs_of(strings):
    return pytest.approx([string.cost for string in strings], abs=1e-3)


def hear(text, rules=WORDS, mode="weakcf", **search):
    settings = replace(LetterModel.settings, word_cost=0.5)
    recogniser = Recogniser(
        grammar(rules), LetterModel(), mode, settings, search=LevelBuilding(**search)
    )
    return recogniser.recognise(spoken(text))


@given(problems(), searches, st.sampled_from(["levels", "one-pass"]))
def test_the_best_two_strings_are_those_of_exhaustive_search(problem, search, topology):
    search = replace(search, topology=topology)
    truth, two = every_string(*problem, search), search.strings(*problem).ranked[:2]
    assert sorted(truth.values())[:2] == costs_of(two)
    assert [truth[tuple(string.words.split())] for string in two] == costs_of(two)


@given(problems(), searches)
def test_the_best_string_of_every_length_is_that_of_exhaustive_search(problem, search):
    truth, found = every_string(*problem, search), search.strings(*problem).by_length
    lengths = sorted({len(words) for words in truth if len(words) <= search.levels})
    assert list(found) == lengths
    best = [min(cost for words, cost in truth.items() if len(words) == n) for n in lengths]
    assert best == costs_of(found.values())


@given(problems(), searches, st.integers(1, 4))
def test_a_known_length_gives_the_best_two_strings_of_that_length(problem, search, length):
    truth = every_string(*problem, search)
    found = replace(search, length=length).strings(*problem).ranked
    assert sorted(cost for words, cost in truth.items() if len(words) == length)[:2] == costs_of(
        found
    )


@given(problems())
def test_merging_durations_as_the_paper_does_never_undercharges(problem):
    search = LevelBuilding(word_durations=2.0, state_durations=1.5)
    truth, found = every_string(*problem, search), search.strings(*problem).ranked
    assert bool(found) == bool(truth)
    assert all(s.cost >= truth[tuple(s.words.split())] - 1e-3 for s in found)


@given(problems(), st.integers(1, 3))
def test_plain_token_passing_finds_the_same_cost_in_either_topology(problem, top):
    task, costs = problem
    found = []
    for network in task.network, level_building(task.network, top, loop=True).network:
        search = TokenPassing(network, EXACT)
        search.advance(costs)
        found.append(search.best_path()[0])
    assert found[0] == pytest.approx(found[1])


@given(st.integers(0, 999), st.integers(1, 5), transitions, st.sampled_from(MODES))
@example(982, 4, {("a", "a"): 0.5}, "null")
def test_the_parser_never_splices_strings_that_the_search_kept_apart(seed, length, pairs, mode):
    model = RandomModel(seed)
    recogniser = Recogniser(grammar(LOOP), model, mode)
    costs = with_wildcard(model.random.uniform(0, 9, (12, 19)), 0, EXACT.wildcard)
    lattice = LevelBuilding(length, transitions=pairs)(recogniser.task(), costs)
    best = lattice.strings.best
    assert recogniser.interpret(lattice).words == (best.words if best else "")


@pytest.mark.parametrize("mode", MODES)
def test_a_known_length_decides_between_strings_that_sound_alike(mode):
    assert hear("goto do", mode=mode).words == "goto do"
    assert hear("goto do", mode=mode, length=3).words == "go to do"


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("length", [1, 2, 3, 4, 5])
def test_the_parser_keeps_to_the_known_length_even_when_it_is_wrong(mode, length):
    assert len(hear("go to  do  ", mode=mode, length=length).words.split()) == length


@pytest.mark.parametrize("mode", MODES)
def test_a_transition_cost_outweighs_a_small_lead(mode):
    assert hear("goto do", mode=mode, transitions={("goto", "do"): 2.0}).words == "go to do"


def test_a_rival_string_becomes_an_alternative_reading():
    assert [reading.words for reading in hear("goto").readings[:2]] == ["goto", "go to"]


def test_a_string_may_be_longer_than_the_levels():
    recognition = hear("do go " * 10, levels=3)
    assert recognition.words.split() == ["do", "go"] * 10
    assert max(recognition.lattice.strings.by_length) == 3


def test_a_narrow_beam_still_leaves_a_string_of_every_length():
    settings = replace(LetterModel.settings, beam=10.0, max_tokens=3)
    recogniser = Recogniser(grammar(WORDS), LetterModel(), "cf", settings)
    costs = recogniser.local_costs(spoken("go do go do go   "))
    strings = LevelBuilding(levels=6).strings(recogniser.task(), costs)
    assert strings.best.words == "go do go do go"
    assert set(strings.by_length) >= {1, 2, 3, 4, 5}


def test_silence_has_no_words_whatever_the_length():
    assert hear("        ", length=2).silent


def test_a_length_that_the_grammar_cannot_give_finds_nothing():
    assert not hear("go to", "public <r> = go to;", "cf", length=3).readings


@pytest.mark.parametrize(
    ("search", "cause"),
    [
        ({"length": 0}, "from 1 to 100"),
        ({"length": 101}, "from 1 to 100"),
        ({"length": 2, "topology": "one-pass"}, "needs the level-building topology"),
        ({"word_durations": -1.0}, "0 or more"),
        ({"word_durations": 1.0}, "vodis train"),
    ],
)
def test_what_cannot_be_searched_for_is_refused(search, cause):
    with pytest.raises(RecogniserError, match=cause):
        hear("go", **search)
