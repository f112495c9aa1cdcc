"""Make the enquiry's background n-gram."""

import argparse
from collections import Counter
from pathlib import Path
from random import Random

from dialogue.understanding.listener import RULE_FILES
from recogniser.background.ngram import Gram, NGram
from recogniser.lexicon.dictionary import look_up
from rules import Entry, Grammar, load_grammar
from training.background import texts
from training.background.mixing import Mixture
from training.background.sources import TOWNS, Counted, General, Source, commonest_words
from training.background.symbols import PLACE, Symbols

_GENERAL_WORDS = 4000
_HELD_OUT = 8
"""One caller's line in so many chooses the weights of the mixture."""
_RUDE = ("fuck", "shit", "bitch", "nigg", "cunt", "whore", "asshole", "rape", "bullshit", "fag")
"""A word that begins so is left out, for a mishearing must not put it on the screen."""


def general_words() -> list[str]:
    words = commonest_words(_GENERAL_WORDS)
    return [word for word in words if word not in TOWNS and not word.startswith(_RUDE)]


def enquiry_ngram(grammar: Grammar) -> NGram:
    chance = Random(0)
    callers = [*texts.caller_lines(chance), *texts.call_turns(chance)]
    typed = texts.typed_enquiries(chance)
    rule_words = grammar.subsets().a_posteriori.written_words
    counts = Counter(word for line in typed for word in line)
    symbols = Symbols(
        [
            *general_words(),
            *(word for line in callers for word in line),
            *(word for word, count in counts.items() if count > 2 and look_up(word)),
            *(word for word in sorted(rule_words) if look_up(word)),
        ]
    )
    lines, size = [symbols.encode(line) for line in callers], len(symbols.names)
    others: list[Source] = [
        Counted(map(symbols.encode, typed), size),
        Counted(map(symbols.encode, texts.rule_phrases(grammar, chance)), size),
        General(symbols),
    ]

    def mixture(sentences: list[Gram]) -> Mixture:
        own = Counted(sentences, size)

        def familiarity(history: Gram) -> int:
            return sum(
                own.totals[history[n:]] > least for n in range(len(history)) for least in (0, 5)
            )

        return Mixture([own, *others], familiarity)

    trial = mixture([line for n, line in enumerate(lines) if n % _HELD_OUT])
    print(f"{len(lines)} callers' lines; held-out perplexity {trial.fit(lines[::_HELD_OUT]):.1f}")
    whole = mixture(lines)
    whole.weights = trial.weights
    return whole.ngram(symbols)


def main() -> None:
    places = {"station": [Entry(PLACE, PLACE)], "elsewhere": []}
    grammar = load_grammar(*RULE_FILES, lists=places)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=grammar.background)
    path = parser.parse_args().output
    ngram = enquiry_ngram(grammar)
    ngram.save(path)
    print(f"{path}: {len(ngram.words):,} words, {len(ngram.arcs):,} n-grams")


if __name__ == "__main__":
    main()
