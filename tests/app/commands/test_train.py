import json

import pytest

from app.files.audio import write_audio
from tests.recogniser.trained.voice import WORDS, say

RULES = "#JSGF V1.0;\ngrammar digits;\npublic <digits> = (one | two | six | nine)+ {number};"


@pytest.fixture
def recorded(tmp_path):
    def record(text, take=0):
        path = tmp_path / f"{text} {take}.wav"
        write_audio(path, say(text, take))
        return path

    return record


@pytest.fixture
def manifest(saved, recorded):
    def make(texts, *others):
        lines = [{"audio": recorded(t, n).name, "words": t} for t in texts for n in (1, 2, 3)]
        return saved("manifest.jsonl", "\n".join(map(json.dumps, [*lines, *others])))

    return make


@pytest.fixture
def recognise(vodis, manifest, recorded, saved, tmp_path):
    vodis("train", manifest(WORDS), "--out", tmp_path / "models")
    common = "--rules", saved("digits.jsgf", RULES), "--models", tmp_path / "models"
    return lambda text, *flags: vodis("recognise", recorded(text), *common, *flags)


@pytest.mark.parametrize("kind", ["dtw", "hmm"])
def test_trained_models_are_evaluated_like_any_other(vodis, manifest, saved, tmp_path, kind):
    out, results = tmp_path / "new" / "models", tmp_path / "results.jsonl"
    run = vodis("train", manifest(WORDS), "--kind", kind, "--out", out)
    assert (run.status, run.err.strip()) == (0, "")
    assert "models of 4 words, from 12 of 12 recordings" in run.out
    rules = saved("digits.jsgf", RULES)
    vodis("evaluate", manifest(["six one"]), "--rules", rules, "--models", out, "--out", results)
    slots = [json.loads(line)["slots"] for line in results.read_text().splitlines()]
    assert slots == [{"number": "six one"}] * 3


def test_a_line_that_cannot_be_used_is_reported_and_left_out(vodis, manifest, recorded, tmp_path):
    bad = {"audio": "gone.wav", "words": "ten"}, {"audio": recorded("two").name}, {"text": "two"}
    run = vodis("train", manifest(["one"], *bad), "--out", tmp_path / "models")
    assert run.status == 0
    assert "from 3 of 6 recordings" in run.out
    for cause in ":4: left out", ':5: left out: needs "words"', ":6: left out", "model, for: ten":
        assert cause in run.err


def test_a_manifest_with_nothing_to_learn_from_is_bad_input(vodis, manifest, tmp_path):
    run = vodis("train", manifest([], {"text": "one"}), "--out", tmp_path / "models")
    assert (run.status, (tmp_path / "models").exists()) == (2, False)


def test_a_file_is_never_overwritten_by_the_folder(vodis, manifest):
    path = manifest(["one"])
    assert "needs a folder" in vodis("train", path, "--out", path).err


def test_a_dialogue_is_held_in_the_words_that_were_enrolled(vodis, manifest, recorded, tmp_path):
    words = "york", "leeds", "to", "from", "at", "nine"
    vodis("train", manifest(words), "--kind", "dtw", "--out", tmp_path / "models")
    turn = json.dumps({"audio": str(recorded("from leeds to york"))})
    run = vodis("talk", "--json", "--models", tmp_path / "models", stdin=turn)
    assert run.lines[1]["frame"] == {"from": "Leeds", "to": "York"}
    assert run.err.count("cannot be heard") == 1


@pytest.mark.parametrize("search", ["tokens", "levels", "one-pass", "matrix", "graph"])
def test_every_search_takes_trained_models(recognise, search):
    assert recognise("two six", "--json", "--search", search).lines[0]["words"] == "two six"


def test_level_building_shows_the_second_best_and_the_best_of_every_length(recognise):
    strings = recognise("two six", "--json", "--durations").lines[0]["strings"]
    assert strings["best"] == strings["by_length"]["2"]
    assert strings["best"]["words"] == "two six" != strings["second"]["words"]
    assert all(len(s["words"].split()) == int(n) for n, s in strings["by_length"].items())
    assert "Best of length 3" in recognise("two six", "--search", "levels").out


def test_a_known_length_is_kept_to(recognise):
    assert len(recognise("two six", "--json", "--length", 3).lines[0]["words"].split()) == 3


def test_a_forbidden_transition_is_never_heard(recognise, saved):
    costs = saved("costs.txt", "two six inf\ntwo sicks 1")
    run = recognise("two six", "--json", "--transitions", costs)
    assert run.lines[0]["words"] and "two six" not in run.lines[0]["words"]
    assert "not words of the grammar: sicks" in run.err


@pytest.mark.parametrize(
    "flags", [("--length", 0), ("--length", 2, "--search", "matrix"), ("--transitions", "gone")]
)
def test_flags_that_make_no_sense_are_bad_input(recognise, flags):
    run = recognise("two", *flags)
    assert (run.status, run.err.startswith("vodis: ")) == (2, True)
