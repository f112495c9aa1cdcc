"""A toy voice at 8 kHz: each letter is a chord, and no two takes are alike."""

import numpy as np
import soxr

from recogniser.trained import Recording

WORDS = ("one", "two", "six", "nine")
_RATE = 8000


def say(text, seed=0, pause=0.1, pace=1.0, noise=0.002):
    """Samples at 16 kHz, with `pause` seconds at each end and a shorter one between words."""
    random = np.random.default_rng(seed)
    parts = [np.zeros(int(pause * _RATE))]
    for letter in text.lower():
        times = np.arange(int(random.uniform(0.07, 0.11) * pace * _RATE)) / _RATE
        place = ord(letter) - ord("a")
        chord = np.array([300 + 170 * (place % 5), 1300 + 400 * (place // 5)])
        tones = np.sin(2 * np.pi * np.outer(chord * random.uniform(0.98, 1.02), times))
        parts.append(0.2 * tones.sum(axis=0) * letter.isalpha())
    samples = np.concatenate([*parts, parts[0]])
    samples += noise * random.standard_normal(len(samples))
    return soxr.resample(samples, _RATE, 2 * _RATE).astype(np.float32)


def single_words(words=WORDS, takes=3):
    return [Recording(say(word, 100 + take), word) for word in words for take in range(takes)]


def sentences(count=16):
    random = np.random.default_rng(0)
    texts = [" ".join(random.choice(WORDS, random.integers(2, 5))) for _ in range(count)]
    return [Recording(say(text, 100 + take), text) for take, text in enumerate(texts)]
