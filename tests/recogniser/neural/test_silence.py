import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recogniser.neural.silence import sounding_frames
from recogniser.neural.spectrum import FRAME, RATE, mel_power


def kept(*stretches):
    """The frames kept from stretches of (frames, level in dB) of white noise."""
    gains = np.concatenate([np.full(frames * FRAME, 10 ** (db / 20)) for frames, db in stretches])
    samples = gains * np.random.default_rng(0).normal(size=len(gains))
    return set(sounding_frames(mel_power(samples.astype(np.float32))).tolist())


def test_quiet_round_a_sound_is_skipped_but_for_a_margin():
    assert set(range(45, 80)) <= kept((50, -50), (25, 0), (50, -50)) <= set(range(42, 83))


def test_a_long_pause_is_skipped_and_a_short_one_is_not():
    frames = kept((10, 0), (10, -60), (10, 0), (50, -60), (10, 0))
    assert frames >= set(range(30))
    assert not frames & set(range(40, 70))


def test_nothing_is_skipped_in_strong_noise():
    assert kept((50, -15), (25, 0), (50, -15)) == set(range(125))


def test_quiet_speech_after_a_loud_bang_is_kept():
    assert kept((2, 0), (50, -60), (25, -35), (50, -60)) >= set(range(52, 77))


@given(st.lists(st.tuples(st.integers(1, 20), st.integers(-80, 0)), min_size=1, max_size=6))
def test_a_frame_within_15_db_of_the_loudest_is_always_kept(stretches):
    levels = np.concatenate([np.full(frames, db) for frames, db in stretches])
    assert (
        set(np.flatnonzero(levels >= levels.max() - 15))
        <= kept(*stretches)
        <= set(range(len(levels)))
    )


@pytest.mark.parametrize(("hertz", "band"), [(300, 7), (1000, 26), (4000, 62)])
def test_a_tone_falls_in_its_band_of_slaneys_scale(hertz, band):
    tone = np.sin(2 * np.pi * hertz * np.arange(RATE) / RATE).astype(np.float32)
    assert mel_power(tone).sum(axis=0).argmax() == band
