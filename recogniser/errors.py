"""The recogniser's one exception."""


class RecogniserError(ValueError):
    """Audio, text, a word or a model cannot be used. The message is fit to show to a user."""
