"""Converts an Outlook message to the Internet's format, so that one reader serves both.

Outlook keeps a message as numbered MAPI properties, in a .msg file and in a winmail.dat file alike.
"""

from dataclasses import dataclass, field
from email.header import Header
from email.message import EmailMessage

import compressed_rtf

from jse_notices.model.findings import Unreadable
from jse_notices.read import plain_text
from jse_notices.read.mail.mime import DAMAGE_HEADER
from jse_notices.read.mail.rtf import html_of_rtf

# The numbers are from Microsoft's MS-OXPROPS.
SUBJECT, PLAIN_BODY, FILE_CONTENT, SHORT_FILE_NAME = 0x0037, 0x1000, 0x3701, 0x3704
_RTF_BODY, _HTML_BODY, _CONTENT_ID = 0x1009, 0x1013, 0x3712
_HEADERS = {"From": 0x0C1A, "To": 0x0E04, "Subject": SUBJECT}
_FILE_NAMES = (0x3707, SHORT_FILE_NAME, 0x3001)
USED_PROPERTIES = {*_HEADERS.values(), *_FILE_NAMES, PLAIN_BODY, _RTF_BODY, _HTML_BODY, FILE_CONTENT, _CONTENT_ID}
UNICODE_TYPE, EIGHT_BIT_TYPE, BINARY_TYPE, OBJECT_TYPE = 0x001F, 0x001E, 0x0102, 0x000D


@dataclass
class MapiObject:
    """A message or one of its attachments."""

    properties: dict[int, bytes | str] = field(default_factory=dict)
    attachments: list["MapiObject"] = field(default_factory=list)
    embedded: "MapiObject | None" = None
    """The forwarded message that this attachment holds."""
    is_damaged: bool = False

    def set(self, number: int, kind: int, value: bytes) -> None:
        """Store a property. An empty value never takes the place of another."""
        if value.strip(b"\0") and number in USED_PROPERTIES:
            self.properties[number] = value.decode("utf-16-le", "replace") if kind == UNICODE_TYPE else value

    def data(self, number: int) -> bytes:
        value = self.properties.get(number, b"")
        return value if isinstance(value, bytes) else value.encode()

    def text(self, number: int) -> str:
        value = self.properties.get(number, "")
        try:
            return value.rstrip("\0") if isinstance(value, str) else plain_text.decode(value.rstrip(b"\0"))
        except Unreadable:
            self.is_damaged = True
            return ""

    def line(self, number: int) -> str:
        return " ".join(self.text(number).replace("\0", " ").split())


def as_internet_mail(stored: MapiObject) -> bytes:
    message = EmailMessage()
    for label, number in _HEADERS.items():
        words = stored.line(number)
        message.set_raw(label, Header(words, "utf-8").encode() if words else "")
    message.set_content(stored.text(PLAIN_BODY), cte="base64")
    for page in filter(None, (_html_of_rtf_body(stored), stored.text(_HTML_BODY))):
        message.add_alternative(page, subtype="html", cte="base64")
        # A random boundary would give the same input another record each time.
        message.set_boundary("=_version")
    for attachment in stored.attachments:
        name = next(filter(None, map(attachment.line, _FILE_NAMES)), "attachment")
        content = attachment.data(FILE_CONTENT)
        if attachment.embedded:
            name, content = f"{name.removesuffix('.msg')}.msg", as_internet_mail(attachment.embedded)
        identity = [f"Content-ID: <{attachment.line(_CONTENT_ID)}>"] if attachment.line(_CONTENT_ID).isascii() else []
        message.add_attachment(content, "application", "octet-stream", filename=name, headers=identity)
        message.set_boundary("=_part")
    if any(part.is_damaged for part in (stored, *stored.attachments)):
        message[DAMAGE_HEADER] = "yes"
    return message.as_bytes()


def _html_of_rtf_body(stored: MapiObject) -> str:
    compressed = stored.data(_RTF_BODY)
    try:
        return html_of_rtf(compressed_rtf.decompress(compressed)) if compressed else ""
    except Exception:  # compressed_rtf raises a bare Exception for a wrong checksum.
        stored.is_damaged = True
        return ""
