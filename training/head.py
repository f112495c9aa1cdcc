"""The phoneme head in torch, and its export to the ONNX file that vodis ships."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from recogniser.neural.graph import Graph
from recogniser.phonemes import PHONEMES
from training.features import LIMIT
from training.voices import Samples

KERNEL = 5
"""Frames that each block's convolution spans."""


@dataclass(frozen=True)
class Shape:
    """The size of a head, in channels and residual blocks."""

    inputs: int = 2048
    width: int = 256
    blocks: int = 4


class Block(nn.Module):
    """A convolution over time in each channel, then a perceptron over channels."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.mix = nn.Conv1d(width, width, KERNEL, groups=width)
        self.norm = nn.LayerNorm(width)
        self.widen = nn.Linear(width, 2 * width)
        self.narrow = nn.Linear(2 * width, width)

    def forward(self, state: Tensor) -> Tensor:
        """[frames, width] to the same."""
        # Shifted products: several times faster to differentiate than torch's own convolution.
        padded = functional.pad(state, (0, 0, KERNEL // 2, KERNEL // 2))
        assert self.mix.bias is not None
        mixed = self.mix.bias.to(state.dtype)
        for shift, tap in enumerate(self.mix.weight[:, 0].T.contiguous().to(state.dtype)):
            mixed = mixed + padded[shift : shift + len(state)] * tap
        change: Tensor = self.narrow(functional.gelu(self.widen(self.norm(mixed))))
        return state + change


class Head(nn.Module):
    """Standardised features to log probabilities of blank and each phoneme."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.enter = nn.Linear(shape.inputs, shape.width)
        self.blocks = nn.ModuleList(Block(shape.width) for _ in range(shape.blocks))
        self.norm = nn.LayerNorm(shape.width)
        self.leave = nn.Linear(shape.width, 1 + len(PHONEMES))

    def forward(self, features: Tensor, inside: Tensor) -> Tensor:
        """Utterances lie end to end. `inside` is 0 in the gaps that keep them apart, else 1."""
        state = self.enter(features)
        for block in self.blocks:
            state = block(state * inside)
        return functional.log_softmax(self.leave(self.norm(state)).float(), dim=-1)


def export(heads: Sequence[Head], scale: Samples, sharpness: float = 1.0) -> bytes:
    """An ONNX model from the encoder's raw features to log probabilities.

    It takes the mean of the heads' scores, times `sharpness`.
    """
    graph = Graph()
    state = graph.apply("Sub", graph.input("features", scale.shape[1]), scale[0])
    state = graph.apply("Mul", state, 1 / scale[1])
    state = graph.apply("Clip", state, np.array(-LIMIT, np.float32), np.array(LIMIT, np.float32))
    total = graph.apply("Sum", *(_scores(graph, head, state) for head in heads))
    scores = graph.apply("Mul", total, np.array(sharpness / len(heads), np.float32))
    return graph.serialise([graph.apply("LogSoftmax", scores)])


def _scores(graph: Graph, head: Head, features: str) -> str:
    state = graph.linear(features, *_arrays(head.enter))
    for block in head.blocks:
        assert isinstance(block, Block)
        kernel, bias = _arrays(block.mix)
        hidden = graph.convolve(state, kernel, bias, group=len(bias))
        hidden = graph.linear(graph.normalise(hidden, *_arrays(block.norm)), *_arrays(block.widen))
        hidden = graph.linear(graph.apply("FastGelu", hidden), *_arrays(block.narrow))
        state = graph.apply("Add", state, hidden)
    return graph.linear(graph.normalise(state, *_arrays(head.norm)), *_arrays(head.leave))


def _arrays(layer: nn.Module) -> tuple[Samples, Samples]:
    weight, bias = (each.detach().to(torch.float32).numpy() for each in layer.parameters())
    return weight, bias
