"""The flags for trained word models and for level building."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option


class Kind(StrEnum):
    DTW = "dtw"
    HMM = "hmm"


ModelsFlag = Annotated[
    Path | None,
    Option(metavar="DIR", help="Word models from `vodis train`, in place of the neural model."),
]
LengthFlag = Annotated[
    int | None, Option(metavar="N", help="The number of words said. Implies --search levels.")
]
DurationsFlag = Annotated[
    bool,
    Option(
        "--durations",
        help="Charge for unlikely durations. Needs --models; implies --search levels.",
    ),
]
TransitionsFlag = Annotated[
    Path | None,
    Option(metavar="F", help="Lines of: word, next word, cost. Implies --search levels."),
]


def train(
    manifest: Annotated[
        Path, Argument(metavar="MANIFEST.jsonl", help='Lines with "audio" and its "words".')
    ],
    out: Annotated[Path, Option(metavar="DIR", help="Save the models here.")],
    kind: Annotated[
        Kind, Option(case_sensitive=False, help="Templates suit one speaker and few takes.")
    ] = Kind.HMM,
    gaussians: Annotated[int, Option(min=1, max=64, help="At most, in an HMM's state.")] = 8,
    templates: Annotated[int, Option(min=1, max=200, help="At most, for a word in DTW.")] = 24,
) -> None:
    """Train word models on your own recordings, for use with --models."""
    from app.train import train_models

    train_models(manifest, str(kind), out, gaussians, templates)
