"""Compare phoneme heads on the tuning half of the real recordings, with rejection off."""

import argparse
from dataclasses import replace
from pathlib import Path

from benchmarks import corpora
from benchmarks.listening import System, print_table, wholly_right
from recogniser import Settings
from recogniser.neural import PhonemeScorer
from recogniser.phoneme_model import PhonemeModel
from recogniser.word_models import Costs, Samples


class WithHead(PhonemeModel):
    def __init__(self, head: Path) -> None:
        super().__init__()
        self._scorer = PhonemeScorer.load(head)

    def log_probs(self, samples: Samples) -> Costs:
        return self._scorer.log_probs(samples)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("heads", nargs="+", type=Path)
    names = corpora.station_names()[::2]
    sets = {
        "names": names,
        "names, café 9 dB": corpora.in_noise(names, "coffee-shop", 9),
        "coffee, café 0 dB": corpora.in_noise(corpora.coffee()[::2], "coffee-shop", 0),
    }
    rows = []
    for head in parser.parse_args().heads:
        system = System(WithHead(head), settings=replace(Settings(), reject_below=0.0))
        rows.append([head.stem, *(wholly_right(system.hear(clips)) for clips in sets.values())])
    print_table(("head", *sets), rows)


if __name__ == "__main__":
    main()
