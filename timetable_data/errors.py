"""What this package raises."""


class TimetableError(ValueError):
    """A feed or a query that cannot be used. The message says why."""


class UnknownPlaceError(TimetableError):
    """Text that names no place, or more than one."""

    def __init__(self, message: str, suggestions: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.suggestions = suggestions
