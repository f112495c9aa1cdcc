"""Keep what is slow to make between runs: synthetic speech, and the neural model's scores."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
import platformdirs

import recogniser.neural
from recogniser.phoneme_model import PhonemeModel
from recogniser.word_models import Costs, Samples
from training.voices import synthesise

FOLDER = Path(os.environ.get("VODIS_CACHE") or platformdirs.user_cache_dir("vodis"), "benchmarks")


def remembered(kind: str, key: bytes, make: Callable[[], Samples]) -> Samples:
    path = FOLDER / kind / f"{hashlib.sha1(key).hexdigest()}.npy"
    try:
        array: Samples = np.load(path)
    except (OSError, ValueError, EOFError):
        array = make()
        path.parent.mkdir(parents=True, exist_ok=True)
        np.save(path, array)
    return array


def synthesised(text: str, voice: str) -> Samples:
    return remembered("speech", f"{voice} {text}".encode(), lambda: synthesise(text, voice))


class CachedModel(PhonemeModel):
    """The default model. Its scores are made again only when its code or its weights change."""

    def log_probs(self, samples: Samples) -> Costs:
        score = super().log_probs
        return remembered(f"scores-{_model_version()}", samples.tobytes(), lambda: score(samples))


@cache
def _model_version() -> str:
    files = sorted(p for p in Path(recogniser.neural.__file__).parent.iterdir() if p.is_file())
    return hashlib.sha1(b"".join(path.read_bytes() for path in files)).hexdigest()[:12]
