"""Tiny grammars, a toy acoustic model, and random ones for the property tests."""

import math
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from recogniser import RecogniserError, Settings
from recogniser.word_models import State, WordModel
from rules import parse_grammar

TOY = Settings(
    wildcard=4.0,
    wildcard_entry=0.0,
    rho=5.0,
    word_cost=0.0,
    beam=30.0,
    lattice_beam=16.0,
    edges_per_second=40,
    reading_beam=20.0,
    longest_gap=80.0,
    reject_below=0.0,
)
"""Settings for `LetterModel`."""

EXACT = replace(
    TOY,
    beam=math.inf,
    lattice_beam=math.inf,
    edges_per_second=10_000,
    reading_beam=math.inf,
    longest_gap=math.inf,
)
"""Settings that prune nothing."""


def grammar(rules, **lists):
    return parse_grammar(f"#JSGF V1.0;\ngrammar test;\n{rules}", lists)


class LetterModel:
    """Hears spelling. Each letter is a unit, and each sample of `spoken` is a frame."""

    frame_seconds = 0.04
    silence = State(0)
    settings = TOY

    def word_models(self, word):
        if not word.replace(" ", "").isalpha():
            raise RecogniserError(f"{word!r} has no pronunciation")
        return [WordModel(tuple(State(_unit(letter)) for letter in word.replace(" ", "")))]

    def local_costs(self, samples):
        costs = np.full((len(samples), 27), 9.0, np.float32)
        costs[np.arange(len(samples)), samples.astype(int)] = 0.0
        return costs


def spoken(text):
    """Audio for `LetterModel`. A space is a frame of silence."""
    return np.array([_unit(letter) for letter in text], np.float32)


def _unit(letter):
    return 0 if letter == " " else ord(letter) - ord("a") + 1


@st.composite
def random_rules(draw, recursive=False, garbage=True):
    """JSGF for three rules over the words a, b and c, of which <r0> is public."""

    def expansion(rule):
        others = [f"<r{n}>" for n in range(0 if recursive else rule + 1, 3)]
        leaves = ["a", "b", "c", "a", "b", "<NULL>", *others * 2, *["<GARBAGE>"] * garbage]
        return st.recursive(
            st.sampled_from(leaves),
            lambda inner: st.one_of(
                st.builds("{} {}".format, inner, inner),
                st.builds("({} | {})".format, inner, inner),
                st.builds("(/3/ {} | /1/ {})".format, inner, inner),
                st.builds("[{}]".format, inner),
                st.builds("({})+".format, inner),
                st.builds("({}) {{{}}}".format, inner, st.sampled_from(["x", "y=1"])),
            ),
            max_leaves=5,
        )

    return "public " + "\n".join(f"<r{n}> = {draw(expansion(n))};" for n in range(3))
