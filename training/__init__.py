"""The recipe for the phoneme head. It is not installed with vodis; see docs/model.md."""
