"""Gives the body of an Outlook message as HTML, where Outlook kept it only as compressed RTF.

That RTF usually wraps the sender's HTML (Microsoft's MS-OXRTFEX). Otherwise its text, tables and marks are converted.
"""

import html
from typing import NamedTuple

import compressed_rtf
import regex

_TOKEN = regex.compile(
    r"\\(?P<word>[a-zA-Z]++)(?P<number>-?[0-9]{1,9})? ?|\\'(?P<hex>[0-9a-fA-F]{2})|\\(?P<sign>.)|(?P<brace>[{}])|"
    r"(?P<text>[^\\{}\r\n]++)",
    regex.S,
)
_NOT_TEXT = {"*", "fonttbl", "colortbl", "stylesheet", "info", "pict", "pntext", "listtext"}
_CHARACTERS = {
    "\\": "\\", "{": "{", "}": "}", "~": " ", "_": "-", "par": "\n", "line": "\n", "\n": "\n", "\r": "\n", "row": "\n",
    "tab": "\t", "cell": "\t", "endash": "–", "emdash": "—", "bullet": "•", "lquote": "‘", "rquote": "’",
    "ldblquote": "“", "rdblquote": "”",
}  # fmt: skip
_SWITCHES = {"htmlrtf": "is_rtf_only", "strike": "is_struck", "striked": "is_struck", "v": "is_hidden"}


class _Group(NamedTuple):
    is_text: bool = True
    is_tag: bool = False
    is_rtf_only: bool = False
    is_struck: bool = False
    is_hidden: bool = False


def html_of_rtf(compressed: bytes) -> str:
    rtf = compressed_rtf.decompress(compressed).decode("cp1252", "replace")
    wraps_html = "\\fromhtml" in rtf[:200]
    groups, pieces, has_stand_in = [_Group()], [] if wraps_html else ["<pre>"], False
    for token in _TOKEN.finditer(rtf):
        if token["brace"]:
            groups = [*groups, groups[-1]] if token["brace"] == "{" else groups[:-1] or groups
            continue
        group = groups[-1] = _after(token, groups[-1])
        # A Unicode character is followed by a stand-in for older readers.
        text = _characters(token)[has_stand_in and token["word"] != "u" :]
        has_stand_in = token["word"] == "u"
        if token["word"] in ("pict", "objattph") and not wraps_html:
            pieces.append("<img>")
        elif text and group.is_text and not group.is_rtf_only:
            pieces.append(text if group.is_tag else _marked_up(text, group))
    # A character past U+FFFF comes as two halves.
    return "".join(pieces).encode("utf-16", "surrogatepass").decode("utf-16", "replace").rstrip("\0")


def _after(token: regex.Match[str], group: _Group) -> _Group:
    word = token["word"] or token["sign"]
    if word == "htmltag":
        return _Group(is_tag=True)
    if word == "plain":
        return group._replace(is_struck=False, is_hidden=False)
    if word in _SWITCHES:
        return group._replace(**{_SWITCHES[word]: token["number"] != "0"})
    return group._replace(is_text=False) if word in _NOT_TEXT else group


def _characters(token: regex.Match[str]) -> str:
    if token["hex"]:
        return bytes.fromhex(token["hex"]).decode("cp1252", "replace")
    if token["word"] == "u" and token["number"]:
        return chr(int(token["number"]) % 0x10000)
    return token["text"] or _CHARACTERS.get(token["word"] or token["sign"], "")


def _marked_up(text: str, group: _Group) -> str:
    escaped = html.escape(text, quote=False)
    return f"<span hidden>{escaped}</span>" if group.is_hidden else f"<s>{escaped}</s>" if group.is_struck else escaped
