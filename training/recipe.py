"""The whole recipe: `python -m training.recipe DATA WORK`.

DATA holds the public sets named in docs/model.md. WORK gets the speech, the features,
checkpoints and at last `head.onnx`. Whatever is already there is kept, so a run can be resumed.
`--prepare SOURCE...` makes only the features of those sources, so that cores can share the work.
"""

import argparse
import logging
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from recogniser.neural.encoder import encoder_model
from recogniser.neural.scorer import Network
from training import corpus, features
from training.noises import recorded_noises
from training.texts import Writer

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Portion:
    """How much of one source to use.

    Each of its `shards` of clean speech is spoilt `copies` times as it is, and `long_copies` times
    with its utterances run together.
    """

    source: str
    shards: int
    copies: int
    long_copies: int


PORTIONS = (
    Portion("an4", shards=1, copies=3, long_copies=1),
    Portion("flite", shards=36, copies=1, long_copies=1),
    Portion("espeak", shards=10, copies=1, long_copies=0),
    Portion("ljspeech", shards=6, copies=4, long_copies=3),
    Portion("regional", shards=12, copies=5, long_copies=2),
    Portion("cori", shards=2, copies=10, long_copies=4),
)

MEMBERS = {"small": (256, 4, 0.8), "large": (384, 6, 3.5)}
"""The width, blocks and epochs of the networks whose scores are averaged.

The large one is the more exact. The small one has learnt less of the synthetic voices, and holds up
better on real ones in strong noise.
"""
SHARPNESS = 0.85
"""The networks are too sure of themselves on real speech."""


def make_speech(data: Path, work: Path, portion: Portion, writer: Writer) -> Iterator[Path]:
    """The shards of clean speech for one portion, made where they are missing."""
    for number in range(portion.shards):
        path = work / f"speech/{portion.source}-{number:03}.npz"
        if not path.exists():
            _log.info("making %s", path)
            speeches = (
                corpus.recorded_speech(data / "an4/manifest.jsonl")
                if portion.source == "an4"
                else corpus.synthesise_shard(portion.source, number, writer)
            )
            corpus.write_shard(path, list(speeches))
        yield path


def make_features(data: Path, work: Path, portions: Iterable[Portion]) -> list[Path]:
    """The files of examples for these portions, made where they are missing."""
    for folder in ("speech", "features"):
        (work / folder).mkdir(parents=True, exist_ok=True)
    writer, encoder, noises = Writer(data), Network(encoder_model()), recorded_noises(data)
    firsts = (next(make_speech(data, work, portion, writer)) for portion in PORTIONS)
    spoilt = (features.spoilt_speech(np.random.default_rng(0), path, noises) for path in firsts)
    scale = features.measure_scale(
        encoder, [clip for each in spoilt for clip, _ in islice(each, 30)]
    )
    np.save(work / "scale.npy", scale)
    paths = []
    for portion in portions:
        ways = {f"{copy}": features.spoilt_speech for copy in range(portion.copies)}
        ways |= {f"long{copy}": features.spoilt_sentences for copy in range(portion.long_copies)}
        for shard in make_speech(data, work, portion, writer):
            for copy, way in ways.items():
                paths.append(path := work / f"features/{shard.stem}-{copy}.npz")
                if not path.exists():
                    _log.info("making %s", path)
                    rng = np.random.default_rng(zlib.crc32(path.name.encode()))
                    clips = way(rng, shard, noises)
                    examples = [features.make_example(encoder, scale, *clip) for clip in clips]
                    features.write_examples(path, examples)
    return paths


def make_head(work: Path, paths: list[Path]) -> None:
    """Train on the examples in `paths`, and write the head."""
    import torch

    from training.fitting import Schedule, fit
    from training.head import Head, Shape, export

    torch.set_num_threads(1)
    examples = [example for path in sorted(paths) for example in features.read_examples(path)]
    heads = []
    for name, (width, blocks, epochs) in MEMBERS.items():
        torch.manual_seed(0)
        heads.append(Head(Shape(width=width, blocks=blocks)))
        fit(heads[-1], examples, Schedule(epochs), work / f"{name}.pt")
    (work / "head.onnx").write_bytes(export(heads, np.load(work / "scale.npy"), SHARPNESS))


def main() -> None:
    """Run every step that has not been done."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--prepare", nargs="+", choices=[each.source for each in PORTIONS])
    arguments = parser.parse_args()
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("training").setLevel(logging.INFO)
    _log.setLevel(logging.INFO)
    portions = [p for p in PORTIONS if not arguments.prepare or p.source in arguments.prepare]
    paths = make_features(arguments.data, arguments.work, portions)
    if not arguments.prepare:
        make_head(arguments.work, paths)


if __name__ == "__main__":
    main()
