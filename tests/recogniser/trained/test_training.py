import json
from functools import cache
from itertools import product

import numpy as np
import pytest
import soundfile
import soxr
from hypothesis import given
from hypothesis import strategies as st

from recogniser import Recogniser, RecogniserError
from recogniser.levels import LevelBuilding
from recogniser.task import MODES
from recogniser.trained import Recording, train
from recogniser.trained.alignment import align
from recogniser.trained.mixtures import ACOUSTIC_SCALE, fit_mixtures
from recogniser.trained.recordings import words_of
from rules import Entry
from tests.recogniser.builders import grammar
from tests.recogniser.trained.voice import WORDS, say, sentences, single_words

DIGITS = "public <digits> = (one | two | six | nine)+;"
both_kinds = pytest.mark.parametrize("kind", ["dtw", "hmm"])


@cache
def trained(kind, corpus=single_words):
    return train(corpus(), kind)


def heard(models, samples, rules=DIGITS, **options):
    return Recogniser(grammar(rules), models, **options).recognise(samples)


@both_kinds
@pytest.mark.parametrize("corpus", [single_words, sentences])
@pytest.mark.parametrize("mode", MODES)
def test_words_are_learnt_alone_or_from_whole_transcripts(kind, corpus, mode):
    text = "nine one one six two"
    assert heard(trained(kind, corpus), say(text), mode=mode).words == text


@both_kinds
def test_one_take_of_each_word_is_enough(kind):
    assert heard(train(single_words(takes=1), kind), say("six two")).words == "six two"


@both_kinds
@pytest.mark.parametrize(
    "samples",
    [
        say("two nine", pause=0),
        say("two nine", pause=2, noise=0),
        say("two nine", pause=2, noise=0.02),
        say("two nine") / 1000,
        say("two nine", pace=0.7),
        say("two nine", pace=1.6),
    ],
    ids=["cut close", "digital silence", "noisy", "quiet", "fast", "slow"],
)
def test_the_background_level_and_pace_may_differ_from_training(kind, samples):
    assert heard(trained(kind), samples).words == "two nine"


@both_kinds
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    "samples", [np.zeros(0), np.zeros(5), np.zeros(16_000), say("", pause=1, noise=0.05)]
)
def test_silence_and_steady_noise_have_no_words(kind, mode, samples):
    recognition = heard(trained(kind), samples.astype(np.float32), mode=mode)
    assert (recognition.words, recognition.silent) == ("", True)


@both_kinds
def test_a_terminal_of_several_words_joins_their_models(kind):
    entries = [Entry("Short", "one two"), Entry("Long", "one two six six nine")]
    rules = grammar("public <r> = <code> {code}; <code> = <VOID>;", code=entries)
    recogniser = Recogniser(rules, trained(kind))
    assert recogniser.recognise(say("onetwo")).slots == {"code": "Short"}
    assert recogniser.recognise(say("one two six   six nine")).slots == {"code": "Long"}


@both_kinds
def test_a_word_with_no_model_is_an_error_that_names_it(kind):
    with pytest.raises(RecogniserError, match="no model was trained for the word 'ten'"):
        heard(trained(kind), say("one"), "public <r> = one | ten;")


@both_kinds
@pytest.mark.parametrize("mode", MODES)
def test_models_fitted_to_a_grammar_report_what_they_lack_and_hear_the_rest(kind, mode, caplog):
    rules = grammar('public <r> = [number] (one | two | ten | "two dozen") {n};')
    recogniser = Recogniser(rules, trained(kind).for_grammar(rules), mode)
    assert "cannot be heard: dozen, number, ten. There are models of: nine, one" in caplog.text
    assert recogniser.recognise(say("two")).slots == {"n": "two"}
    assert recogniser.read("number ten").slots == {"n": "ten"}


def test_a_grammar_with_no_trained_word_is_refused():
    with pytest.raises(RecogniserError, match=r"none of its words .* nine, one, six, two"):
        trained("dtw").for_grammar(grammar("public <r> = yes | no;"))


@both_kinds
def test_a_word_costs_more_the_further_it_is_from_its_usual_duration(kind):
    def charge(pace):
        samples = say("nine", pace=pace)
        searches = [LevelBuilding(1, word_durations=weight) for weight in (0.0, 1.0)]
        free, timed = (heard(trained(kind), samples, search=s).lattice.strings for s in searches)
        return timed.best.cost - free.best.cost

    assert 0 <= charge(1.0) < 1 < charge(1.6) < charge(2.2)


def test_training_twice_gives_the_same_models():
    assert np.array_equal(train(single_words(), "hmm").units.means, trained("hmm").units.means)


def test_only_so_many_templates_are_kept():
    models = train(single_words(takes=5), "dtw", most_templates=2)
    assert sorted(chain.word for chain in models.chains) == sorted(WORDS * 2)


def test_a_template_has_the_papers_step_penalties():
    first, *rest = trained("dtw").word_models("one")[0].states
    assert first.skip == np.inf
    assert {state[1:] for state in rest} == {(first.stay, 0.0, rest[0].skip)}
    assert 0 < first.stay < np.inf and 0 < rest[0].skip < np.inf


def test_transcripts_are_read_without_case_or_punctuation():
    assert words_of("King\u2019s Cross, 7.") == ("kings", "cross", "seven")


@pytest.mark.parametrize(
    ("recordings", "kind", "cause"),
    [
        ([], "hmm", "no recordings"),
        (single_words(), "gmm", "no kind of model 'gmm'"),
        ([Recording(say("one"), " ? ")], "dtw", "recording 1: the transcript has no words"),
        ([Recording(say(""), "one")], "dtw", "no speech"),
        ([Recording(say("one"), "one " * 20)], "hmm", "too short for its transcript"),
        ([Recording(say("one", pause=31), "one")], "hmm", "60 seconds"),
    ],
)
def test_what_cannot_be_learnt_from_is_refused(recordings, kind, cause):
    with pytest.raises(RecogniserError, match=cause):
        train(recordings, kind)


def test_a_mixture_finds_two_clusters_and_scores_by_their_density():
    frames = np.random.default_rng(0).normal(size=(4000, 2)).astype(np.float32)
    frames[:1000, 0] += 8
    mixtures = fit_mixtures([frames], 2)
    weights, means, variances = mixtures.weights[0], mixtures.means[0], mixtures.variances[0]
    assert sorted(weights) == pytest.approx([0.25, 0.75], abs=0.01)
    assert sorted(means[:, 0]) == pytest.approx([0, 8], abs=0.15)
    point = np.array([[4, 1]], np.float32)
    densities = np.exp(-((point - means) ** 2) / variances / 2) / np.sqrt(2 * np.pi * variances)
    wanted = -ACOUSTIC_SCALE * np.log(weights @ densities.prod(axis=1))
    assert mixtures.costs(point)[0, 0] == pytest.approx(wanted, rel=1e-4)


@given(st.integers(1, 5), st.integers(3, 8), st.integers(0, 999))
def test_forced_alignment_finds_the_cheapest_of_all_paths(frames, states, seed):
    random = np.random.default_rng(seed)
    costs, moves = random.random((frames, states), np.float32), random.random((states, 3), "f")

    def cost(path):
        return (costs[range(frames), path] + moves[path, np.diff(path, prepend=0)]).sum()

    paths = [np.cumsum(taken) for taken in product(range(3), repeat=frames)]
    whole = [cost(path) for path in paths if states - 2 <= path[-1] < states]
    found = align(costs, moves)
    assert cost(found) == pytest.approx(min(whole), abs=1e-4) if whole else not len(found)


@pytest.mark.parametrize(("kind", "takes"), [("dtw", 3), ("hmm", 10)])
def test_a_real_speakers_digits_are_recognised(shared_data, kind, takes):
    folder = shared_data / "digits"
    lines = map(json.loads, (folder / "manifest.jsonl").read_text().splitlines())
    enrolled, tests = [], []
    for line in lines:
        if line["speaker"] == "jackson" and (line["take"] < takes or line["take"] >= 40):
            samples = soxr.resample(
                *soundfile.read(folder / line["audio"], dtype="float32"), 16_000
            )
            (enrolled if line["take"] < takes else tests).append(Recording(samples, line["words"]))
    models = train(enrolled, kind)
    recogniser = Recogniser(grammar(f"public <d> = {' | '.join(models.vocabulary)};"), models)
    assert sum(recogniser.recognise(t.samples).words == t.transcript for t in tests) >= 95
