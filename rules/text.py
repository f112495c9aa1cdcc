"""Turn the bytes of a text file into text, however its editor saved it."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes, fallback: str = "cp1252") -> str:
    """Decode UTF-8, UTF-16 or UTF-32, or else `fallback`. Every line then ends in "\\n"."""
    try:
        text = data.decode(_wide_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        text = _decode_legacy(data.removeprefix(codecs.BOM_UTF8), fallback)
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _decode_legacy(data: bytes, encoding: str) -> str:
    """UTF-8 with a stray byte pasted in, which shows by its other accents, stays UTF-8."""

    def legacy(stray: bytes) -> str:
        return stray.decode(encoding, errors="replace")

    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text))
    if 2 * strays > len(re.findall("[^\x00-\x7f]", text)):
        return legacy(data)
    return re.sub("[\udc80-\udcff]+", lambda m: legacy(m[0].encode(errors="surrogateescape")), text)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    head = data[:200]
    if head[1::2].count(0) > len(head) / 4:
        return "utf-16-le"
    if head[::2].count(0) > len(head) / 4:
        return "utf-16-be"
    return None
