"""JSGF grammars: reading them, checking them, and choosing the rule subsets for a turn."""

from rules.checking import check_grammar, sample_sentences
from rules.errors import RuleError
from rules.grammar import Grammar
from rules.loading import Entry, load_grammar, parse_grammar
from rules.text import decode_text

__all__ = [
    "Entry",
    "Grammar",
    "RuleError",
    "check_grammar",
    "decode_text",
    "load_grammar",
    "parse_grammar",
    "sample_sentences",
]
