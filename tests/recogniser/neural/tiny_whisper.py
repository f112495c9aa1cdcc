"""A Whisper encoder of random weights, small enough to build in a moment."""

import json

import numpy as np

WIDTH = 128


def tiny_weights(layers=6):
    rng = np.random.default_rng(0)
    shapes = {"conv1": (WIDTH, 80, 3), "conv2": (WIDTH, WIDTH, 3)}
    for layer in range(layers):
        parts = {f"self_attn.{role}_proj": (WIDTH, WIDTH) for role in ("q", "k", "v", "out")}
        parts |= {"self_attn_layer_norm": (WIDTH,), "final_layer_norm": (WIDTH,)}
        parts |= {"fc1": (2 * WIDTH, WIDTH), "fc2": (WIDTH, 2 * WIDTH)}
        shapes |= {f"layers.{layer}.{name}": shape for name, shape in parts.items()}
    weights = {"embed_positions.weight": rng.normal(0, 0.5, (100, WIDTH))}
    for name, shape in shapes.items():
        weights[f"{name}.weight"] = rng.normal(0, np.prod(shape[1:]) ** -0.5, shape)
        weights[f"{name}.bias"] = rng.normal(0, 0.2, shape[0])
    return {name: tensor.astype("<f4") for name, tensor in weights.items()}


def safetensors(weights):
    header, body = {}, b""
    for name, tensor in weights.items():
        offsets = [len(body), len(body) + tensor.nbytes]
        header[f"model.encoder.{name}"] = {
            "dtype": "F32",
            "shape": tensor.shape,
            "data_offsets": offsets,
        }
        body += tensor.tobytes()
    text = json.dumps(header).encode()
    return len(text).to_bytes(8, "little") + text + body
