"""The default acoustic model: Whisper's frozen encoder under a small phoneme head."""

from recogniser.neural.scorer import PhonemeScorer

__all__ = ["PhonemeScorer"]
