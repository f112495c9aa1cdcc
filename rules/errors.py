"""The package's one exception, and the place in a file that it points at."""

from dataclasses import dataclass


class RuleError(ValueError):
    """A grammar cannot be used. The message names the file, the line and the cause."""


@dataclass(frozen=True, slots=True)
class Source:
    """Where something was written."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"

    def error(self, cause: str) -> RuleError:
        return RuleError(f"{self}: {cause}")
