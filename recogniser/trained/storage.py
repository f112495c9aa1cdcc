"""Models on disk: a folder of `models.json` and `arrays.npz`, with no pickle in either.

The JSON gives the format's version, the kind, the chains and a checksum of the arrays, so a
damaged or half-replaced pair is noticed.
"""

import hashlib
import io
import json
import os
import zipfile
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from recogniser.durations import Durations
from recogniser.errors import RecogniserError
from recogniser.trained.cepstra import DIMENSIONS, Values
from recogniser.trained.mixtures import Mixtures
from recogniser.trained.models import Chain, TrainedModels
from recogniser.trained.templates import Templates
from rules import decode_text

FORMAT = 1
DESCRIPTION, ARRAYS = "models.json", "arrays.npz"
MAX_MEGABYTES = 512

_LARGEST_VALUE = 1e6
_LEAST_VARIANCE = 1e-6


def save_models(models: TrainedModels, folder: Path | str) -> None:
    """Make the folder if need be, and replace any models in it."""
    folder, packed = Path(folder), io.BytesIO()
    arrays = {field.name: getattr(models.units, field.name) for field in fields(models.units)}
    states, words = models.durations
    np.savez(packed, moves=models.moves, state_durations=states, word_durations=words, **arrays)
    description = {
        "format": FORMAT,
        "kind": models.kind,
        "sha256": hashlib.sha256(packed.getvalue()).hexdigest(),
        "chains": models.chains,
    }
    contents = {ARRAYS: packed.getvalue(), DESCRIPTION: json.dumps(description).encode() + b"\n"}
    drafts = {name: folder / f".{name}.{os.getpid()}" for name in contents}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            for name, draft in drafts.items():
                draft.write_bytes(contents[name])
            for name, draft in drafts.items():
                draft.replace(folder / name)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise RecogniserError(f"{folder}: models cannot be saved here: {error.strerror}") from None


def load_models(folder: Path | str) -> TrainedModels:
    """Open what `save_models` wrote, in this version or any before it."""
    folder = Path(folder)
    if not folder.is_dir():
        cause = "is a file, not a folder of models" if folder.exists() else "no such folder"
        raise RecogniserError(f"{folder}: {cause}")
    description = _description(folder / DESCRIPTION)
    try:
        packed = _read(folder / ARRAYS)
        if hashlib.sha256(packed).hexdigest() != description["sha256"]:
            raise ValueError(f"{ARRAYS} is not the one that was saved with {DESCRIPTION}")
        return _assemble(description["kind"], description["chains"], _unpack(packed))
    except RecogniserError:
        raise
    except (KeyError, TypeError, ValueError, EOFError, MemoryError, zipfile.BadZipFile) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise RecogniserError(f"{folder}: the models are damaged ({cause}); train again") from None


def _read(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_MEGABYTES << 20:
            raise RecogniserError(f"{path}: larger than the limit of {MAX_MEGABYTES} MB")
        return path.read_bytes()
    except FileNotFoundError:
        raise RecogniserError(
            f"{path.parent}: has no {path.name}; make models with `vodis train`"
        ) from None
    except OSError as error:
        raise RecogniserError(f"{path}: {error.strerror}") from None


def _description(path: Path) -> dict[str, Any]:
    text = decode_text(_read(path))
    try:
        description = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise RecogniserError(f"{path}: is damaged ({error}); train again") from None
    version = description.get("format") if isinstance(description, dict) else None
    if type(version) is not int or version < 1:
        raise RecogniserError(f"{path}: was not written by `vodis train`")
    if version > FORMAT:
        raise RecogniserError(
            f"{path}: is in format {version}, and this vodis reads up to format {FORMAT};"
            " upgrade vodis, or train again"
        )
    return dict(description)


def _unpack(packed: bytes) -> dict[str, Values]:
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_MEGABYTES << 20:
            raise ValueError(f"the arrays unpack to more than {MAX_MEGABYTES} MB")
    with np.load(io.BytesIO(packed), allow_pickle=False) as arrays:
        return {name: np.asarray(arrays[name], np.float32) for name in arrays}


def _assemble(kind: object, listed: Any, arrays: dict[str, Values]) -> TrainedModels:
    """Check everything, as the compiled search checks nothing."""
    chains = tuple(Chain(*chain) for chain in listed)
    if not chains or not all(type(w) is str and type(n) is int and n > 0 for w, n in chains):
        raise ValueError("each chain must be a word and its number of units")
    size = 1 + sum(chain.units for chain in chains)

    def array(name: str, *shape: int, least: float = -_LARGEST_VALUE) -> Values:
        values = arrays[name]
        if values.shape != (size, *shape) or not values.size:
            raise ValueError(f"{name} has the wrong shape")
        allowed = (least <= values) & (values <= _LARGEST_VALUE)
        if not (allowed | (np.isposinf(values) & (name == "moves"))).all():
            raise ValueError(f"{name} has an impossible value")
        return values

    units: Templates | Mixtures
    if kind == Templates.kind:
        units = Templates(array("frames", DIMENSIONS))
    elif kind == Mixtures.kind:
        gaussians = arrays["weights"].size // size
        units = Mixtures(
            array("weights", gaussians, least=0),
            array("means", gaussians, DIMENSIONS),
            array("variances", gaussians, DIMENSIONS, least=_LEAST_VARIANCE),
        )
    else:
        raise ValueError(f"there is no kind of model {kind!r}")
    durations = Durations(array("state_durations", 2, least=0), array("word_durations", 2, least=0))
    return TrainedModels(chains, units, array("moves", 3, least=0), durations)
