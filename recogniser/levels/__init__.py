"""Frame-synchronous level building (Lee and Rabiner, 1988): a search for whole word strings."""

from recogniser.levels.search import LevelBuilding
from recogniser.levels.strings import StringLattice, Strings, WordString
from recogniser.levels.transitions import read_transitions

__all__ = ["LevelBuilding", "StringLattice", "Strings", "WordString", "read_transitions"]
