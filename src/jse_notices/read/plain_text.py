"""Decodes a text file. Line ends are kept, so that offsets count the file's own characters."""

import codecs

import regex

from jse_notices.read.file_types import unsupported

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = regex.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f\ufffd]")
_UTF8_SEQUENCE = regex.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_SAMPLE = 4096


def decode(data: bytes) -> str:
    text = data.decode(_encoding(data), "replace")
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > len(sample) / 20:
        raise unsupported("binary data, neither text nor a PDF")
    return text


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    # Without its mark, UTF-16 shows as a zero in every other byte.
    for zeros, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    # A few broken bytes in UTF-8 should not turn every dash into three letters.
    broken = data.decode("utf-8", "replace").count("\ufffd")
    return "cp1252" if broken and broken > len(_UTF8_SEQUENCE.findall(data)) else "utf-8"
