"""The whole recipe for the acoustic model: `python -m training.recipe WORK`.

WORK gets the synthetic speech, the noises, a checkpoint and a model for each stage, and at last
`model.onnx`. Whatever is already there is kept, so a run that was stopped carries on.
"""

import argparse
import logging
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

import numpy as np
import torch

from recogniser.neural import PhonemeScorer
from recogniser.neural.encoder import fetch_weights
from recogniser.neural.scorer import Network
from recogniser.neural.whisper import build_encoder, read_weights
from training.speech import corpus
from training.speech.recordings import recordings
from training.speech.texts import Writer
from training.spoiling import noises
from training.tuning.examples import LONGEST, Diet, Pantry
from training.tuning.export import export
from training.tuning.fitting import Stage, Tuner
from training.tuning.network import Shape
from training.tuning.origin import FIRST_HEAD, untuned
from training.voices import Samples

SHARDS = {"flite": 16, "flite_names": 8, "espeak": 3, "regional": 4, "regional_names": 9}
"""How many five-minute shards of each synthetic source are made."""
BACKGROUNDS = 300
SHAPE = Shape()

_REAL = {"librispeech": 0.5, "common_voice": 1.7, "british": 0.7, "an4": 0.3}
MIXED = Diet(_REAL | {"flite": 1.6, "espeak": 0.2, "regional": 0.6})
NAMES = Diet({**MIXED.utterances, "librispeech": 0.3, "regional_names": 2.0, "flite_names": 1.0})
NOISY = Diet(MIXED.utterances, snr_db=(-6.0, 10.0))
BOTH = Diet({**NAMES.utterances, "flite": 1.0, "celtic": 0.3}, snr_db=(-5.0, 13.0))
REALER = Diet(
    {**_REAL, "librispeech": 0.4, "celtic": 0.12, "flite": 0.9, "espeak": 0.15, "regional": 0.3}
    | {"regional_names": 1.1, "flite_names": 0.8},
    snr_db=(-6.0, 12.0),
)
"""For the longest stage, in which the smaller sources would otherwise be learnt by heart."""

_RATE = 1.2e-4
_BRANCHES = ("names", "noisy", "taught", "plain")
STAGES = (
    Stage("trunk", 300, (_RATE, _RATE), MIXED),
    Stage("plain", 90, (_RATE, _RATE), MIXED, after=("trunk",)),
    Stage("names", 90, (_RATE, _RATE), NAMES, after=("trunk",)),
    Stage("noisy", 90, (_RATE, _RATE), NOISY, after=("trunk",)),
    Stage("taught", 90, (_RATE, _RATE), MIXED, after=("trunk",), taught=True),
    Stage("blend", 0, (_RATE, _RATE), MIXED, after=_BRANCHES),
    Stage("long", 450, (_RATE, 7e-5), BOTH, after=_BRANCHES),
    Stage("longer", 3600, (1.4e-4, 3e-5), REALER, after=("long",)),
    Stage("last", 200, (3e-5, 5e-6), REALER, after=("longer",), taught=True),
)
"""The four branches differ in one thing each, so their models show what that thing is worth."""

_log = logging.getLogger("training")
_writer = cache(Writer)


def make_speech(work: Path, shards: Mapping[str, int]) -> Iterator[Path]:
    """The shards of synthetic speech, made where they are missing."""
    (work / "speech").mkdir(parents=True, exist_ok=True)
    for source, count in shards.items():
        for number in range(count):
            path = work / f"speech/{source}-{number:03}.npz"
            if not path.exists():
                _log.info("making %s", path)
                corpus.write_shard(path, list(corpus.synthesise_shard(source, number, _writer())))
            yield path


def make_backgrounds(work: Path, count: int) -> list[Samples]:
    """Stretches of mixed noise, made if they are missing. Their babble is of real voices."""
    path = work / "backgrounds.npy"
    if not path.exists():
        _log.info("making %s", path)
        rng, recorded = np.random.default_rng(0), noises.recorded_noises()
        readers = [each for each in recordings() if each.source == "common_voice"]
        talk = [each.samples() for each in readers[::40]]
        with (partial := path.with_suffix(".partial")).open("wb") as file:
            np.save(file, [noises.background(rng, recorded, talk) for _ in range(count)])
        partial.replace(path)
    return list(np.load(path))


def make_models(work: Path, stages: Sequence[Stage]) -> None:
    """Run every step that has not been done."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    shards = list(make_speech(work, SHARDS))
    pantry = Pantry(recordings(), shards, make_backgrounds(work, BACKGROUNDS))
    whisper = read_weights(fetch_weights())
    front = Network(build_encoder(whisper, [SHAPE.frozen]))
    tuner = Tuner(front, untuned(whisper, SHAPE), pantry, work)
    for stage in stages:
        if (path := work / f"{stage.name}.onnx").exists():
            continue
        teachers = [FIRST_HEAD, *(work / f"{name}.onnx" for name in stage.after)] * stage.taught
        tuner.run(stage, [PhonemeScorer.load(each).score_piece for each in teachers])
        _write(path, export(whisper, tuner.average, LONGEST))
    tuner.run(stages[-1])  # finished by now, so this only fetches its weights
    _write(work / "model.onnx", export(whisper, tuner.average))


def _write(path: Path, model: bytes) -> None:
    """Whole or not at all."""
    (partial := path.with_suffix(".partial")).write_bytes(model)
    partial.replace(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, metavar="WORK")
    arguments = parser.parse_args()
    logging.basicConfig(format="%(asctime)s %(message)s")
    _log.setLevel(logging.INFO)
    make_models(arguments.work, STAGES)


if __name__ == "__main__":
    main()
