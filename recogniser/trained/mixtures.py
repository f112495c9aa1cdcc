"""The units of an HMM: each is a mixture of Gaussians with diagonal covariance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from recogniser.settings import Settings
from recogniser.trained.cepstra import Values

ACOUSTIC_SCALE = 0.2
"""Neighbouring frames are far from independent, so their log likelihoods are scaled down."""

_FRAMES_PER_GAUSSIAN = 40
_PRIOR_FRAMES = 30.0
"""A variance is estimated as if this many frames had had the variance of all the states."""
_LEAST_VARIANCE = 0.1
"""As a share of that variance."""
_ROUNDS = 4
_MOST_FRAMES = 8000


@dataclass(frozen=True, eq=False)
class Mixtures:
    """`weights` is [unit, Gaussian], and zero for a Gaussian that is not used.

    `means` and `variances` are [unit, Gaussian, dimension].
    """

    weights: Values
    means: Values
    variances: Values

    kind: ClassVar[str] = "hmm"
    settings: ClassVar[Settings] = Settings(
        wildcard=4.0,
        wildcard_entry=0.0,
        rho=5.0,
        word_cost=16.0,
        beam=80.0,
        max_tokens=4000,
        lattice_beam=30.0,
        edges_per_second=40,
        reading_beam=30.0,
        longest_gap=320.0,
        reject_below=0.0,
    )

    def __len__(self) -> int:
        return len(self.weights)

    def costs(self, vectors: Values, units: NDArray[np.intp] | slice = slice(None)) -> Values:
        """The scaled negative log likelihood of each frame, as [frame, unit]."""
        terms = self._terms[:, :, units]
        scores = _powers(vectors) @ terms
        best = scores.max(axis=0)
        total = np.exp(np.maximum(scores - best, -30)).sum(axis=0)
        return np.asarray(-ACOUSTIC_SCALE * (best + np.log(total)), np.float32)

    @cached_property
    def _terms(self) -> Values:
        """As [Gaussian, power, unit]."""
        terms = _log_density_terms(self.weights, self.means, self.variances)
        return np.ascontiguousarray(terms.transpose(1, 2, 0))


def fit_mixtures(frames: Sequence[Values], gaussians: int) -> Mixtures:
    """A mixture for each unit's frames, with up to `gaussians` as far as the frames allow."""
    pooled = np.average([part.var(axis=0) for part in frames], 0, [len(part) for part in frames])
    spread = np.asarray(pooled + 1e-3, np.float32)
    weights = np.zeros((len(frames), gaussians), np.float32)
    means = np.zeros((*weights.shape, len(spread)), np.float32)
    variances = np.ones_like(means)
    for unit, own in enumerate(frames):
        own = own[:: 1 + len(own) // _MOST_FRAMES]
        wanted = min(gaussians, max(len(own) // _FRAMES_PER_GAUSSIAN, 1))
        fitted = _moments(own, _clusters(own, wanted, spread), spread)
        for whole, part in zip((weights, means, variances), fitted, strict=True):
            whole[unit, : len(part)] = part
    used = weights.any(axis=0)
    return Mixtures(weights[:, used], means[:, used], variances[:, used])


def _clusters(frames: Values, wanted: int, spread: Values) -> NDArray[np.intp]:
    """Label the frames by k-means, splitting the largest cluster until there are enough."""
    labels = np.zeros(len(frames), np.intp)
    scaled, powers = frames / np.sqrt(spread), _powers(frames)
    for new in range(1, wanted):
        members = np.flatnonzero(labels == np.bincount(labels).argmax())
        centred = scaled[members] - scaled[members].mean(axis=0)
        axis = np.linalg.eigh(centred.T @ centred).eigenvectors[:, -1]
        labels[members[centred @ axis > 0]] = new
    for _ in range(_ROUNDS if wanted > 1 else 0):
        labels = (powers @ _log_density_terms(*_moments(frames, labels, spread)).T).argmax(axis=1)
    return labels


def _moments(
    frames: Values, labels: NDArray[np.intp], spread: Values
) -> tuple[Values, Values, Values]:
    """The weight, mean and variance of each cluster that has any frames."""
    members = (np.unique(labels)[:, None] == labels).astype(np.float32)
    counts = members.sum(axis=1, keepdims=True)
    means = members @ frames / counts
    scatter = np.maximum(members @ frames**2 - counts * means**2, 0)
    variances = (scatter + _PRIOR_FRAMES * spread) / (counts + _PRIOR_FRAMES)
    return counts[:, 0] / len(frames), means, np.maximum(variances, _LEAST_VARIANCE * spread)


def _powers(vectors: Values) -> Values:
    return np.hstack([vectors**2, vectors, np.ones((len(vectors), 1), np.float32)])


def _log_density_terms(weights: Values, means: Values, variances: Values) -> Values:
    """What to multiply a frame's `_powers` by, for each Gaussian's weighted log density."""
    constant = -0.5 * (means**2 / variances + np.log(2 * np.pi * variances)).sum(axis=-1)
    constant += np.where(weights > 0, np.log(np.maximum(weights, 1e-30)), -1e30)
    terms = -0.5 / variances, means / variances, constant[..., None]
    return np.concatenate(terms, axis=-1).astype(np.float32)
