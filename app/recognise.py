"""What `vodis recognise` shows and writes of one recording."""

import json
from pathlib import Path

from rich.table import Column, Table

from app.display import plain_console, slot_line
from app.listener import Understood
from app.options import Parser
from app.word_strings import string_rows
from recogniser import Recognition, explain


def explanation(recognition: Recognition, parser: Parser) -> str:
    """Why the best reading won, or why there is none."""
    if parser != Parser.LIKELIHOOD:
        return explain(recognition)
    from recogniser.active_chart import explain_likelihoods

    return f"{explain(recognition)}\n\n{explain_likelihoods(recognition)}"


def save_lattice(recognition: Recognition, slf: Path | None, plot: Path | None) -> None:
    if slf:
        from recogniser.slf import format_slf

        slf.write_text(format_slf(recognition.lattice), encoding="utf-8")
    if plot:
        from recogniser.lattice_plot import plot_lattice

        plot_lattice(recognition, plot)


def print_understood(understood: Understood, why: str | None, as_json: bool) -> None:
    if as_json:
        print(json.dumps(understood.to_json() | ({} if why is None else {"explanation": why})))
        return
    table = Table.grid(Column(style="dim"), Column(), padding=(0, 2))
    table.add_row("Words", understood.words or "none")
    table.add_row("Slots", slot_line(understood.slots) or "none")
    table.add_row("Confidence", f"{understood.confidence:.2f}")
    for number, slots in enumerate(understood.alternatives):
        table.add_row("" if number else "Alternatives", slot_line(slots))
    for row in string_rows(understood.recognition):
        table.add_row(*row)
    plain_console().print(table)
    if why:
        print(f"\n{why}")
