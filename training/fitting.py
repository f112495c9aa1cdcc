"""Fitting the head with the CTC loss, from a checkpoint if there is one."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from training.features import STEP, Example
from training.head import KERNEL, Head

_GAP = KERNEL // 2
_CHECKPOINT_STEPS = 250
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Schedule:
    """How long and how hard to train."""

    epochs: float = 1.0
    batch_frames: int = 3072
    learning_rate: float = 2e-3
    weight_decay: float = 0.05
    dropped_channels: float = 0.2
    """The share of features hidden from the head, drawn anew for each utterance."""
    dropped_frames: float = 0.05
    """The share of frames hidden from it."""
    muon: bool = True
    """Whether the matrices learn by Muon, as opposed to AdamW like everything else."""


def fit(head: Head, examples: Sequence[Example], schedule: Schedule, checkpoint: Path) -> None:
    """Train `head` in place. A run that was interrupted ends with the same weights."""
    batches = list(_batches(examples, schedule))
    optimisers = _optimisers(head, schedule)
    done = _restore(checkpoint, head, optimisers)
    losses = []
    for step, batch in islice(enumerate(batches), done, None):
        with torch.autocast("cpu", torch.bfloat16):
            loss = _loss(head, batch, schedule, np.random.default_rng(step))
        head.zero_grad()
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(head.parameters(), 1.0)
        for optimiser in optimisers:
            for group in optimiser.param_groups:
                group["lr"] = schedule.learning_rate * _ramp((step + 0.5) / len(batches))
            optimiser.step()
        losses.append(loss.item())
        if (step + 1) % _CHECKPOINT_STEPS == 0 or step + 1 == len(batches):
            _log.info("step %d of %d: %.3f nats a phoneme", step + 1, len(batches), np.mean(losses))
            _save(checkpoint, step + 1, head, optimisers)
            losses.clear()


def _ramp(progress: float) -> float:
    """Up quickly, level for a while, then steadily down to nothing."""
    return min(progress / 0.04, 1.0, (1 - progress) / 0.7)


def _batches(examples: Sequence[Example], schedule: Schedule) -> Iterator[list[Example]]:
    rng = np.random.default_rng(0)
    order = np.concatenate(
        [rng.permutation(len(examples)) for _ in range(int(schedule.epochs) + 1)]
    )
    batch: list[Example] = []
    used = 0
    for index in order[: int(schedule.epochs * len(examples))]:
        length = len(examples[index].features) + _GAP
        if used + length > schedule.batch_frames:
            yield batch
            batch, used = [], 0
        batch.append(examples[index])
        used += length


def _loss(head: Head, batch: list[Example], schedule: Schedule, rng: Generator) -> Tensor:
    lengths = torch.tensor([len(example.features) for example in batch])
    starts = (lengths + _GAP).cumsum(0) - lengths - _GAP
    features = np.zeros((schedule.batch_frames, head.enter.in_features), np.int8)
    inside = torch.zeros(schedule.batch_frames, 1, dtype=torch.bfloat16)
    for example, start in zip(batch, starts.tolist(), strict=True):
        rows = slice(start, start + len(example.features))
        kept = rng.random(features.shape[1] // 2) >= schedule.dropped_channels
        np.multiply(example.features, np.tile(kept, 2).view(np.int8), out=features[rows])
        inside[rows] = 1
    features[rng.random(len(features)) < schedule.dropped_frames] = 0
    standardised = (
        torch.from_numpy(features).bfloat16().mul_(STEP / (1 - schedule.dropped_channels))
    )
    log_probs = head(standardised, inside)
    frames = (torch.arange(int(lengths.max()))[:, None] + starts).clamp(max=len(features) - 1)
    units = torch.from_numpy(np.concatenate([example.units for example in batch]))
    counts = torch.tensor([len(example.units) for example in batch])
    by_utterance = functional.embedding(frames, log_probs)
    total = functional.ctc_loss(
        by_utterance, units, lengths, counts, reduction="sum", zero_infinity=True
    )
    return total / max(len(units), 1)


def _optimisers(head: Head, schedule: Schedule) -> list[torch.optim.Optimizer]:
    inner = [each for each in head.parameters() if each.ndim == 2 and each is not head.leave.weight]
    rest = [each for each in head.parameters() if all(each is not other for other in inner)]
    decay = schedule.weight_decay
    return [
        torch.optim.Muon(inner, weight_decay=decay, ns_steps=4, adjust_lr_fn="match_rms_adamw")
        if schedule.muon
        else torch.optim.AdamW(inner, betas=(0.9, 0.98), weight_decay=decay, fused=True),
        torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0, fused=True),
    ]


def _save(path: Path, step: int, head: Head, optimisers: list[torch.optim.Optimizer]) -> None:
    partial = path.with_suffix(".partial")
    states = [optimiser.state_dict() for optimiser in optimisers]
    torch.save({"step": step, "head": head.state_dict(), "optimisers": states}, partial)
    partial.replace(path)


def _restore(path: Path, head: Head, optimisers: list[torch.optim.Optimizer]) -> int:
    if not path.exists():
        return 0
    saved = torch.load(path, weights_only=True)
    head.load_state_dict(saved["head"])
    for optimiser, state in zip(optimisers, saved["optimisers"], strict=True):
        optimiser.load_state_dict(state)
    return int(saved["step"])
