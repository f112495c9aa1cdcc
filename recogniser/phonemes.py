"""The sounds that pronunciations are written in: ARPAbet, without stress."""

PHONEMES = (
    *("AA", "AE", "AH", "AO", "AW", "AY", "B", "CH", "D", "DH", "EH", "ER", "EY"),
    *("F", "G", "HH", "IH", "IY", "JH", "K", "L", "M", "N", "NG", "OW", "OY"),
    *("P", "R", "S", "SH", "T", "TH", "UH", "UW", "V", "W", "Y", "Z", "ZH"),
)

BLANK = 0
"""The acoustic unit for "no new sound in this frame"."""

UNITS = {phoneme: index for index, phoneme in enumerate(PHONEMES, start=1)}
"""Each phoneme's column in a table of acoustic scores."""
