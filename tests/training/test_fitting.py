"""These need the `train` extra."""

import numpy as np
import pytest

torch = pytest.importorskip("torch")
pytest.importorskip("scipy")
pytest.importorskip("pocketsphinx")

from recogniser.neural.scorer import Network  # noqa: E402
from training import fitting  # noqa: E402
from training.features import STEP, Example  # noqa: E402
from training.head import Head, Shape, export  # noqa: E402

SCHEDULE = fitting.Schedule(epochs=6, batch_frames=128, learning_rate=0.02)


def examples():
    """Each of four units is a pattern held for two frames."""
    rng = np.random.default_rng(0)
    patterns = rng.integers(-40, 40, (5, 32), dtype=np.int8)
    strings = [rng.permutation(4)[:3] + 1 for _ in range(160)]
    return [Example(patterns[np.repeat(units, 2)], units) for units in strings]


def new_head():
    torch.manual_seed(0)
    return Head(Shape(inputs=32, width=32, blocks=1))


def test_a_head_learns_and_its_export_hears_the_same(tmp_path):
    fitting.fit(head := new_head(), examples(), SCHEDULE, tmp_path / "checkpoint.pt")
    scale = np.array([np.full(32, 3.0), np.full(32, 2.0)], np.float32)
    shipped = Network(export([head, head], scale))
    for example in examples()[:10]:
        standard = example.features * np.float32(STEP)
        log_probs = shipped(standard * 2 + 3)
        expected = head(torch.from_numpy(standard), torch.ones(1)).detach().numpy()
        assert np.allclose(np.exp(log_probs), np.exp(expected), atol=0.05)
        assert list(dict.fromkeys(filter(None, log_probs.argmax(axis=1)))) == list(example.units)


def test_an_interrupted_run_ends_with_the_same_weights(tmp_path, monkeypatch):
    fitting.fit(whole := new_head(), examples(), SCHEDULE, tmp_path / "whole.pt")
    save = fitting._save

    def save_and_stop(*arguments):
        save(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(fitting, "_CHECKPOINT_STEPS", 20)
        patch.setattr(fitting, "_save", save_and_stop)
        fitting.fit(new_head(), examples(), SCHEDULE, tmp_path / "broken.pt")
    fitting.fit(resumed := new_head(), examples(), SCHEDULE, tmp_path / "broken.pt")
    assert all(map(torch.equal, whole.parameters(), resumed.parameters()))
