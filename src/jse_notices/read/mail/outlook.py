"""Turns an Outlook .msg file into the same message in the Internet's format, so that one reader serves both.

A .msg file is a tree of streams, each named for the property that it holds (Microsoft's MS-OXMSG).
"""

from email.header import Header
from email.message import EmailMessage
from io import BytesIO
from typing import Any

import olefile

from jse_notices.model.findings import Unreadable
from jse_notices.read import plain_text
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.mail.message import damaged_mail
from jse_notices.read.mail.rtf import html_of_rtf

_PROPERTIES = "__properties_version1.0"
_ATTACHMENT = "__attach_version1.0_"
_HEADERS = {"From": "0C1A", "To": "0E04", "Subject": "0037"}
_PLAIN_BODY, _RTF_BODY, _HTML_BODY = "1000", "1009", "1013"
_FILE_CONTENT, _CONTENT_ID = "3701", "3712"
_FILE_NAMES = ("3707", "3704", "3001")
_UNICODE, _EIGHT_BIT, _BINARY, _OBJECT = "001F", "001E", "0102", "000D"


def is_outlook(data: bytes, name: str) -> bool:
    """Word and Excel once used the same container."""
    return data.startswith(olefile.MAGIC) and (_PROPERTIES.encode("utf-16-le") in data or name.lower().endswith(".msg"))


def as_internet_mail(data: bytes, budget: UnpackBudget, depth: int) -> bytes:
    try:
        with olefile.OleFileIO(BytesIO(data), raise_defects=olefile.DEFECT_INCORRECT) as container:
            # Streams that overlap could expand without bound.
            if sum(entry.size for entry in container.direntries[1:] if entry) > len(data):
                raise damaged_mail()
            return _converted(_Storage(container, container.root, []), budget, depth)
    except Unreadable:
        raise
    except Exception as cause:  # olefile and compressed_rtf have no one class of error.
        raise damaged_mail() from cause


class _Storage:
    """A message or an attachment."""

    def __init__(self, container: Any, entry: Any, path: list[str]) -> None:
        self._container, self._path = container, path
        self._children = {child.name.lower(): child for child in entry.kids}

    def is_message(self) -> bool:
        return _PROPERTIES in self._children

    def storages(self, prefix: str) -> list["_Storage"]:
        children = sorted(item for item in self._children.items() if item[0].startswith(prefix.lower()))
        return [_Storage(self._container, child, [*self._path, name]) for name, child in children]

    def stream(self, tag: str, kind: str = _BINARY) -> bytes:
        name = f"__substg1.0_{tag}{kind}".lower()
        return bytes(self._container.openstream([*self._path, name]).read()) if name in self._children else b""

    def text(self, tag: str) -> str:
        narrow = self.stream(tag, _EIGHT_BIT) or self.stream(tag)
        wide = self.stream(tag, _UNICODE).decode("utf-16-le", "replace")
        return wide.rstrip("\0") or plain_text.decode(narrow.rstrip(b"\0"))

    def line(self, tag: str) -> str:
        return " ".join(self.text(tag).split())


def _converted(stored: _Storage, budget: UnpackBudget, depth: int) -> bytes:
    budget.admit(0, 0, depth)
    if not stored.is_message():
        raise damaged_mail()
    message = EmailMessage()
    for label, tag in _HEADERS.items():
        message.set_raw(label, _encoded(stored.line(tag)))
    rtf = stored.stream(_RTF_BODY)
    html = stored.text(_HTML_BODY) or (html_of_rtf(rtf) if rtf else "")
    message.set_content(html or stored.text(_PLAIN_BODY), subtype="html" if html else "plain", cte="base64")
    for attachment in stored.storages(_ATTACHMENT):
        name = next(filter(None, map(attachment.line, _FILE_NAMES)), "attachment")
        content = attachment.stream(_FILE_CONTENT)
        for inner in attachment.storages(f"__substg1.0_{_FILE_CONTENT}{_OBJECT}"):
            if inner.is_message():
                name, content = f"{name.removesuffix('.msg')}.msg", _converted(inner, budget, depth + 1)
        identity = [f"Content-ID: <{attachment.line(_CONTENT_ID)}>"] if attachment.line(_CONTENT_ID) else []
        message.add_attachment(content, "application", "octet-stream", filename=name, headers=identity)
        message.set_boundary("=_part")  # Not a random one: the same input gives the same record.
    return message.as_bytes()


def _encoded(words: str) -> str:
    return Header(words, "utf-8").encode() if words else ""
