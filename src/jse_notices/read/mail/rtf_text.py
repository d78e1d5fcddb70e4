"""Cuts RTF into control words and decoded text, by its code page, its fonts' character sets and `\\ucN`."""

import codecs
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import regex

_TOKEN = regex.compile(
    rb"\\(?P<word>[a-zA-Z]++)(?P<number>-?[0-9]{1,10})? ?|\\'(?P<hex>[0-9a-fA-F]{2})|\\(?P<escaped>[\\{}])|"
    rb"\\(?P<symbol>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n\0]++)",
    regex.S,
)
_SYMBOL_FONT = "symbol"
_DOCUMENT_ENCODINGS = {"mac": "mac_roman", "pc": "cp437", "pca": "cp850"}
# The code page of each \fcharsetN, from the RTF specification. Set 1 means the document's own.
_FONT_ENCODINGS = {
    0: "cp1252", 2: _SYMBOL_FONT, 77: "mac_roman", 128: "cp932", 129: "cp949", 130: "johab", 134: "cp936",
    136: "cp950", 161: "cp1253", 162: "cp1254", 163: "cp1258", 177: "cp1255", 178: "cp1256", 186: "cp1257",
    204: "cp1251", 222: "cp874", 238: "cp1250", 254: "cp437", 255: "cp850",
}  # fmt: skip
# Word writes the characters of Symbol and Wingdings at this place in Unicode's private use area.
_PRIVATE_USE = 0xF000


class Control(NamedTuple):
    """A control word with its number, a control symbol, or a brace."""

    name: str
    number: int | None = None


@dataclass
class _Group:
    font: int | None = None
    fallback_length: int = 1
    """How many characters follow each Unicode character, for readers that lack Unicode."""


def rtf_tokens(rtf: bytes) -> Iterator[Control | str]:
    """Yield the controls and the text in order. Raises ValueError if the RTF is cut short."""
    decoder = _Decoder()
    pending = bytearray()
    to_skip = 0
    for token in _raw_tokens(rtf):
        if isinstance(token, bytes):
            pending += token[to_skip:]
            to_skip = max(0, to_skip - len(token))
        elif to_skip and token.name not in ("{", "}", "u"):
            to_skip -= 1
        else:
            # Bytes are decoded together, since one character may take several.
            if pending:
                yield decoder.decode(bytes(pending))
                pending.clear()
            decoder.follow(token)
            is_unicode = token.name == "u" and token.number is not None
            to_skip = decoder.groups[-1].fallback_length if is_unicode else 0
            yield chr((token.number or 0) % 0x10000) if is_unicode else token
    yield decoder.decode(bytes(pending))
    if len(decoder.groups) > 1:
        raise ValueError("the RTF is cut short")


def _raw_tokens(rtf: bytes) -> Iterator[Control | bytes]:
    at = 0
    while match := _TOKEN.search(rtf, at):
        at = match.end()
        name = match["word"] or match["symbol"] or match["brace"]
        if name is None:
            yield match["text"] or match["escaped"] or bytes([int(match["hex"], 16)])
        elif name == b"bin":
            at += max(0, int(match["number"] or 0))
        else:
            yield Control(name.decode("latin-1"), int(match["number"]) if match["number"] else None)


class _Decoder:
    """Follows the controls that say how text is encoded."""

    def __init__(self) -> None:
        self.groups = [_Group()]
        self._document_encoding = "cp1252"
        self._font_encodings: dict[int | None, str] = {}
        self._default_font: int | None = None

    def follow(self, control: Control) -> None:
        group = self.groups[-1]
        match control:
            case ("{", _):
                self.groups.append(replace(group))
            case ("}", _) if len(self.groups) > 1:
                self.groups.pop()
            case ("uc", int(length)):
                group.fallback_length = max(0, length)
            case ("f" | "plain", font):
                group.font = font
            case ("deff", font):
                self._default_font = font
            case ("fcharset", int(number)) if number in _FONT_ENCODINGS:
                self._font_encodings[group.font] = _FONT_ENCODINGS[number]
            case ("cpg", int(page)):
                self._font_encodings[group.font] = _encoding_of(page)
            case ("ansicpg", int(page)):
                self._document_encoding = _encoding_of(page)
            case (name, _) if name in _DOCUMENT_ENCODINGS:
                self._document_encoding = _DOCUMENT_ENCODINGS[name]

    def decode(self, data: bytes) -> str:
        font = self.groups[-1].font
        encoding = self._font_encodings.get(self._default_font if font is None else font, self._document_encoding)
        if encoding == _SYMBOL_FONT:
            # The letters stay letters, so that no choice of font can keep words from being read.
            return "".join(chr(byte if byte < 0x80 else _PRIVATE_USE + byte) for byte in data)
        # Programs that write UTF-8 go on calling their fonts ANSI.
        is_utf8 = self._document_encoding == "utf-8" and encoding == "cp1252"
        return data.decode("utf-8" if is_utf8 else encoding, "replace")


def _encoding_of(code_page: int) -> str:
    name = f"iso8859-{code_page - 28590}" if 28590 < code_page < 28607 else f"cp{code_page}"
    try:
        return codecs.lookup(name).name
    except LookupError:
        return "cp1252"
