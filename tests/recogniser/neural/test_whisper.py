import numpy as np
import pytest

from recogniser.neural.scorer import Network
from recogniser.neural.whisper import build_encoder, read_weights
from tests.recogniser.neural.tiny_whisper import safetensors, tiny_weights


def gelu(x):
    return x / 2 * (1 + np.tanh(np.sqrt(2 / np.pi) * (x + 0.044715 * x**3)))


def plain_encoder(weights, mel, layers):
    """Whisper's encoder in floating point, with none of the graph's tricks."""

    def convolve(x, name, stride):
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(x, ((1, 1), (0, 0))), 3, axis=0)
        products = np.einsum("tck,ock->to", windows[::stride], weights[f"{name}.weight"])
        return gelu(products + weights[f"{name}.bias"])

    def linear(x, name):
        return x @ weights[f"{name}.weight"].T + weights[f"{name}.bias"]

    def norm(x, name):
        standard = (x - x.mean(1, keepdims=True)) / x.std(1, keepdims=True)
        return standard * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def attend(x, name):
        q, k, v = (linear(x, f"{name}.{role}_proj").reshape(len(x), -1, 64) for role in "qkv")
        shares = np.exp(np.einsum("thc,shc->hts", q, k) / 8)
        mixed = np.einsum("hts,shc->thc", shares / shares.sum(2, keepdims=True), v)
        return linear(mixed.reshape(x.shape), f"{name}.out_proj")

    x = convolve(convolve(mel, "conv1", 1), "conv2", 2)
    x = x + weights["embed_positions.weight"][: len(x)]
    for at in (f"layers.{layer}" for layer in range(layers)):
        x = x + attend(norm(x, f"{at}.self_attn_layer_norm"), f"{at}.self_attn")
        x = x + linear(gelu(linear(norm(x, f"{at}.final_layer_norm"), f"{at}.fc1")), f"{at}.fc2")
    return x


@pytest.mark.parametrize("hops", [4, 24, 160])
def test_the_integer_graph_agrees_with_plain_arithmetic_at_any_length(tmp_path, hops):
    weights = tiny_weights(layers=2)
    (path := tmp_path / "model.safetensors").write_bytes(safetensors(weights))
    mel = np.random.default_rng(1).normal(size=(hops, 80)).astype(np.float32)

    found = Network(build_encoder(read_weights(path), layers=(1, 2)))(mel)

    expected = np.hstack([plain_encoder(weights, mel, layers) for layers in (1, 2)])
    assert found.shape == expected.shape
    assert np.std(found - expected) < 0.05 * np.std(expected)
