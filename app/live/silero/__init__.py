"""Silero's voice activity network, at 16 kHz: a spectrum, four convolutions and an LSTM cell.

It runs on every frame of every call. The network is so small that onnxruntime spends most of its
time between the layers, so it is compiled here as one function.

The weights are the Silero Team's: see LICENSE, and `training.silero_weights`. Each *layer* is a
matrix with a row for each input and a last row for the bias.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from recogniser.compiled import compiled

WEIGHTS = Path(__file__).with_name("weights.npz")

_WINDOW, _HOP, _HOPS, _BINS = 256, 128, 4, 129
_OVERLAP = 64  # samples of the frame before, which are heard again with each frame
_STRIDES = (1, 2, 2, 1)
_WIDTH = 128

Floats = NDArray[np.float32]


class Silero:
    """One stream's state. Give it frames of 512 samples, each with the one before."""

    def __init__(self) -> None:
        self._layers = _layers()
        self._state = np.zeros((2, _WIDTH), np.float32)

    def __call__(self, before: Floats, frame: Floats) -> float:
        sound = np.concatenate([before[-_OVERLAP:], frame], dtype=np.float32)
        return _speech_probability(sound, self._state, self._layers)


@cache
def _layers() -> tuple[Floats, ...]:
    with np.load(WEIGHTS) as stored:
        return tuple(stored.values())


@compiled
def _speech_probability(sound: Floats, state: Floats, layers: tuple[Floats, ...]) -> float:
    rows = _spectrum(sound, layers[0])
    for number, stride in enumerate(_STRIDES):
        rows = _convolved(rows, layers[1 + number], stride)
    gates = layers[5][-1].copy()
    _add_product(gates, rows[0], layers[5], 0)
    _add_product(gates, state[0], layers[5], _WIDTH)
    logit = layers[6][-1, 0]
    for unit in range(_WIDTH):
        enter, keep, new, leave = gates[unit::_WIDTH]
        state[1, unit] = _sigmoid(keep) * state[1, unit] + _sigmoid(enter) * np.tanh(new)
        state[0, unit] = _sigmoid(leave) * np.tanh(state[1, unit])
        logit += max(state[0, unit], 0) * layers[6][unit, 0]
    return _sigmoid(logit)


@compiled
def _spectrum(sound: Floats, basis: Floats) -> Floats:
    """Magnitudes by hop and bin. The last window runs on into a reflection of the sound."""
    padded = np.empty(len(sound) + _OVERLAP, np.float32)
    for place in range(len(padded)):
        padded[place] = sound[min(place, 2 * len(sound) - 2 - place)]
    rows = np.empty((_HOPS, _BINS), np.float32)
    for hop in range(_HOPS):
        parts = basis[-1].copy()
        _add_product(parts, padded[hop * _HOP : hop * _HOP + _WINDOW], basis, 0)
        for band in range(_BINS):
            rows[hop, band] = np.sqrt(parts[band] ** 2 + parts[_BINS + band] ** 2)
    return rows


@compiled
def _convolved(rows: Floats, layer: Floats, stride: int) -> Floats:
    """Over three rows at a time, and rectified."""
    result = np.empty(((len(rows) - 1) // stride + 1, layer.shape[1]), np.float32)
    for place in range(len(result)):
        total = layer[-1].copy()
        for tap in range(3):
            row = place * stride + tap - 1
            if 0 <= row < len(rows):
                _add_product(total, rows[row], layer, tap * rows.shape[1])
        for channel in range(len(total)):
            result[place, channel] = max(total[channel], 0)
    return result


@compiled
def _add_product(total: Floats, inputs: Floats, layer: Floats, first_row: int) -> None:
    for row in range(len(inputs)):
        value, weights = inputs[row], layer[first_row + row]
        if value != 0:
            for column in range(len(total)):
                total[column] += value * weights[column]


@compiled
def _sigmoid(value: float) -> float:
    return float(1 / (1 + np.exp(-value)))
