"""Decodes a text file, however an editor saved it."""

from __future__ import annotations

import codecs
import errno
import os
import re

# UTF-32 comes first, because its little-endian mark starts like that of UTF-16.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_ESCAPED_BYTE = 0xDC00  # where the surrogateescape handler puts a byte that it cannot decode


def read_source(path: str | os.PathLike[str]) -> str:
    """The text of a file, with `\\n` for every line end. Raises OSError, also for a binary file."""
    with open(path, "rb") as file:
        text = decode(file.read())
    if text is None:
        raise OSError(errno.EILSEQ, "not a text file", os.fspath(path))
    if text.startswith("{\\rtf"):
        raise OSError(errno.EILSEQ, "rich text (RTF); save it as plain text", os.fspath(path))
    return text


def decode(data: bytes) -> str | None:
    """The text that the bytes hold, or None if they are not text."""
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding is not None:
            return None
        text = _decode_legacy(data)
    text = text.removeprefix("\ufeff").rstrip("\x1a")  # DOS editors end a file with Ctrl-Z
    sample = text[:4096]
    if "\0" in text or len(re.findall(r"[\x01-\x06\x0e-\x1a\x1c-\x1f]", sample)) > 2 + len(sample) // 50:
        return None
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero halves of its ASCII characters.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 8 and min(even, odd) * 8 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_legacy(data: bytes) -> str:
    """Whatever is not UTF-8 is Windows-1252, so a file that two editors wrote is read too."""
    table = {
        _ESCAPED_BYTE + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte)
        for byte in range(128, 256)
    }
    return data.decode("utf-8", "surrogateescape").translate(table)
