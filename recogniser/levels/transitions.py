"""*Transition costs*: what it costs, in nats, for one word to follow another."""

import csv
import math
import re
from collections.abc import Mapping
from pathlib import Path

from recogniser.errors import RecogniserError
from rules import decode_text

START = "<s>"
"""Stands for the word before the first."""
MAX_WORDS = 2000
MAX_MEGABYTES = 16

Transitions = Mapping[tuple[str, str], float]
"""By the pair of words. A pair that is not listed is free, and infinity forbids one."""


def read_transitions(path: Path | str) -> Transitions:
    """Read lines of `before after cost`, parted by spaces, commas, semicolons or tabs.

    A line that starts with `#` is a comment, and the first may be a header.
    """
    try:
        with Path(path).open("rb") as file:
            data = file.read((MAX_MEGABYTES << 20) + 1)
    except OSError as error:
        raise RecogniserError(f"{path}: {error.strerror}") from None
    if len(data) > MAX_MEGABYTES << 20:
        raise RecogniserError(f"{path}: larger than the limit of {MAX_MEGABYTES} MB")

    transitions: dict[tuple[str, str], float] = {}
    for number, line in enumerate(decode_text(data).lower().split("\n"), 1):
        try:
            fields = _fields(line)
            is_header = not transitions and fields[2:] == ["cost"]
            if fields and not is_header:
                cost = _cost(fields)
                if transitions.setdefault((fields[0], fields[1]), cost) != cost:
                    raise ValueError("this pair of words already has another cost")
        except (ValueError, csv.Error) as error:
            raise RecogniserError(f"{path}:{number}: {error}") from None
    if not transitions:
        raise RecogniserError(f"{path}: lists no transitions")
    return transitions


def _fields(line: str) -> list[str]:
    line = line.strip()
    if re.match(r'"?#|"?sep=', line):
        return []
    separator = next((mark for mark in "\t;," if line.count(mark) >= 2), None)
    if separator is None:
        line, separator = " ".join(line.split()), " "
    fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [" ".join(field.split()) for field in fields if field.strip()]


def _cost(fields: list[str]) -> float:
    if len(fields) != 3:
        raise ValueError("expected a word, the word after it, and a cost")
    try:
        cost = float(fields[2].replace(",", "."))
    except ValueError:
        cost = math.nan
    if not cost >= 0:
        raise ValueError(f"the cost {fields[2][:40]!r} must be a number, 0 or more, or inf")
    return cost
