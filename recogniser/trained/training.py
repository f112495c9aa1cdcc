"""From recordings to models of either kind."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import count

import numpy as np

from recogniser.durations import WORD_DEVIATION, Durations, fit_duration
from recogniser.errors import RecogniserError
from recogniser.trained import templates
from recogniser.trained.cepstra import COEFFICIENTS, Values, analyse
from recogniser.trained.models import Chain, TrainedModels
from recogniser.trained.recordings import Example, Recording
from recogniser.word_models import SAMPLE_RATE

KINDS = ("dtw", "hmm")
MAX_VOCABULARY = 2000
MAX_HOURS = 10

_PAUSE = SAMPLE_RATE // 8
_NOISE_DB = 15.0, 40.0
"""The range of the noise in a spoilt copy, below the speech."""
_WARPS = 0.9, 0.95, 1.05, 1.1
_COLOURING = 2 / np.sqrt(np.arange(1, COEFFICIENTS))
"""The deviation of the constant that another microphone adds to each coefficient."""


def train(
    recordings: Iterable[Recording],
    kind: str,
    *,
    gaussians: int = 8,
    most_templates: int = 24,
    on_progress: Callable[[float], object] = lambda share: None,
) -> TrainedModels:
    """Learn a model of every word in the transcripts. The same recordings give the same models.

    `kind` is "hmm", with up to `gaussians` in each state, or "dtw", with up to `most_templates`
    of each word. `on_progress` is told what share of the work is done.
    """
    # Imported late, as it loads numba.
    from recogniser.trained.segmental import PASSES, segmental_k_means

    if kind not in KINDS:
        raise RecogniserError(f"there is no kind of model {kind!r}; there are {', '.join(KINDS)}")
    if min(gaussians, most_templates) < 1:
        raise RecogniserError("a model needs at least one Gaussian or template")
    clean, spoilt = _examples(recordings)
    passes = count(1)
    hmms, spans = segmental_k_means(
        clean + spoilt,
        gaussians if kind == "hmm" else 1,
        lambda: on_progress(next(passes) / PASSES),
    )
    if kind == "hmm":
        return hmms
    takes = defaultdict(list)
    for example, own in zip(clean, spans, strict=False):
        for word, (start, end) in zip(example.words, own, strict=True):
            takes[word].append(example.cepstra.vectors[start:end])
    return _enrol(takes, most_templates)


def _examples(recordings: Iterable[Recording]) -> tuple[list[Example], list[Example]]:
    """Each recording as it is, and a spoilt copy of it."""
    clean, spoilt, samples = [], [], 0
    vocabulary: set[str] = set()
    random = np.random.default_rng(0)
    for number, recording in enumerate(recordings, 1):
        try:
            clean.append(recording.example())
        except RecogniserError as error:
            raise RecogniserError(f"recording {number}: {error}") from None
        vocabulary.update(clean[-1].words)
        samples += len(recording.samples)
        if len(vocabulary) > MAX_VOCABULARY or samples > MAX_HOURS * 3600 * SAMPLE_RATE:
            raise RecogniserError(
                f"training takes {MAX_VOCABULARY} different words and {MAX_HOURS} hours at most"
            )
        copy = _spoil(recording, clean[-1], random)
        if copy.cepstra.loudness.max() > 0:
            spoilt.append(copy)
    if not clean:
        raise RecogniserError("there are no recordings to train on")
    return clean, spoilt


def _spoil(recording: Recording, example: Example, random: np.random.Generator) -> Example:
    """The words by another voice and microphone, with a pause at each end and some noise."""
    samples = np.pad(recording.samples, _PAUSE)
    noise = np.convolve(random.standard_normal(len(samples)), (1, random.uniform(0, 1)), "same")
    gain = recording.samples.std() / noise.std() * 10 ** (-random.uniform(*_NOISE_DB) / 20)
    noisy = (samples + gain * noise).astype(np.float32)
    cepstra = analyse(noisy, float(random.choice(_WARPS)))
    cepstra.vectors[:, 1:COEFFICIENTS] += random.normal(0, _COLOURING)
    return Example(cepstra, example.words)


def _enrol(takes: dict[str, list[Values]], most: int) -> TrainedModels:
    """Unit 0 is far from every sound, as silence is taken from the recording in hand."""
    kept = [(w, t) for w in sorted(takes) for t in templates.choose_templates(takes[w], most)]
    frames = np.vstack([np.full_like(kept[0][1][:1], -100), *(take for _, take in kept)])
    penalties = templates.HORIZONTAL_PENALTY, 0.0, templates.VERTICAL_PENALTY
    moves = np.tile(np.array(penalties, np.float32), (len(frames), 1))
    durations = Durations(*np.zeros((2, len(frames), 2), np.float32))
    last = 0
    for word, take in kept:
        moves[last + 1, 2] = np.inf
        last += len(take)
        durations.words[last] = fit_duration([len(t) for t in takes[word]], WORD_DEVIATION)
    chains = tuple(Chain(word, len(take)) for word, take in kept)
    return TrainedModels(chains, templates.Templates(frames), moves, durations)
