"""Converts Outlook's .msg and winmail.dat files to the Internet's format, so that one reader serves them all.

Both keep a message as numbered MAPI properties. The formats are Microsoft's MS-OXMSG and MS-OXTNEF.
The tnefparse package is not used, since it passes over damage and the words lost with it in silence.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from email.header import Header
from email.message import EmailMessage
from io import BytesIO
from typing import Any

import compressed_rtf
import olefile
import regex

from jse_notices.model import limits
from jse_notices.model.findings import Unreadable
from jse_notices.read import plain_text
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.mail.mime import DAMAGE_HEADER, damaged_mail
from jse_notices.read.mail.rtf import html_of_rtf

# The numbers are from Microsoft's MS-OXPROPS.
SUBJECT, PLAIN_BODY, FILE_CONTENT, SHORT_FILE_NAME = 0x0037, 0x1000, 0x3701, 0x3704
_RTF_BODY, _HTML_BODY, _CONTENT_ID = 0x1009, 0x1013, 0x3712
_HEADERS = {"From": 0x0C1A, "To": 0x0E04, "Subject": SUBJECT}
_FILE_NAMES = (0x3707, SHORT_FILE_NAME, 0x3001)
USED_PROPERTIES = {*_HEADERS.values(), *_FILE_NAMES, PLAIN_BODY, _RTF_BODY, _HTML_BODY, FILE_CONTENT, _CONTENT_ID}
UNICODE_TYPE, EIGHT_BIT_TYPE, BINARY_TYPE, OBJECT_TYPE = 0x001F, 0x001E, 0x0102, 0x000D

_PROPERTIES = "__properties_version1.0"
_ATTACHMENT = "__attach_version1.0_"
_PROPERTY = regex.compile(r"__substg1\.0_(?P<number>[0-9a-f]{4})(?P<kind>[0-9a-f]{4})")

_SIGNATURE = b"x\x9f>\x22"
_ATTACHMENT_LEVEL = 2
_ATTACHMENT_START, _MESSAGE_CLASS = 0x9002, 0x8008
_PROPERTY_LISTS = (0x9003, 0x9005)
# The attributes that are older than MAPI, with the properties that they stand for.
_PROPERTY_OF = {0x8004: SUBJECT, 0x800C: PLAIN_BODY, 0x800F: FILE_CONTENT, 0x8010: SHORT_FILE_NAME}
_VARIABLE_TYPES = (UNICODE_TYPE, EIGHT_BIT_TYPE, BINARY_TYPE, OBJECT_TYPE)
_FIXED_SIZES = {1: 4, 2: 2, 3: 4, 4: 4, 5: 8, 6: 8, 7: 8, 0x0A: 4, 0x0B: 2, 0x14: 8, 0x40: 8, 0x48: 16}
_MANY_VALUES, _FIRST_NAMED_PROPERTY, _GUID_SIZE = 0x1000, 0x8000, 16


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


def is_outlook(data: bytes, name: str) -> bool:
    """Tell a .msg file from the older Word and Excel files, which use the same container."""
    return data.startswith(olefile.MAGIC) and (_PROPERTIES.encode("utf-16-le") in data or name.lower().endswith(".msg"))


def read_outlook(data: bytes, budget: UnpackBudget, depth: int) -> MapiObject:
    """Read what is intact, and note any damage. Raises Unreadable if nothing is."""
    try:
        try:
            container, is_damaged = olefile.OleFileIO(BytesIO(data), raise_defects=olefile.DEFECT_INCORRECT), False
        except OSError:
            container, is_damaged = olefile.OleFileIO(BytesIO(data)), True
        with container:
            message = _StorageReader(container, len(data), budget).read(container.root, [], depth)
    except Unreadable:
        raise
    except Exception as cause:  # olefile has no one class of error.
        raise damaged_mail() from cause
    message.is_damaged |= is_damaged
    if not (message.properties or message.attachments):
        raise damaged_mail()
    return message


class _StorageReader:
    def __init__(self, container: Any, file_size: int, budget: UnpackBudget) -> None:
        self._container = container
        self._bytes_left = file_size
        self._budget = budget

    def read(self, storage: Any, path: list[str], depth: int) -> MapiObject:
        self._budget.admit(0, 0, depth)
        found = MapiObject()
        # Sorting puts a property's Unicode stream after its 8-bit one, so that the Unicode is kept.
        for entry in sorted(storage.kids, key=lambda entry: entry.name.lower()):
            name = entry.name.lower()
            match = _PROPERTY.fullmatch(name)
            number, kind = (int(match["number"], 16), int(match["kind"], 16)) if match else (0, 0)
            if name.startswith(_ATTACHMENT):
                found.attachments.append(self.read(entry, [*path, name], depth))
            elif (number, kind) == (FILE_CONTENT, OBJECT_TYPE):
                if any(child.name.lower() == _PROPERTIES for child in entry.kids):
                    found.embedded = self.read(entry, [*path, name], depth + 1)
            # Some programs give an empty stream a first sector, which olefile takes for damage.
            elif number in USED_PROPERTIES and entry.size:
                content = self._stream([*path, name], entry.size)
                found.set(number, kind, content)
                found.is_damaged |= not content
        return found

    def _stream(self, path: list[str], size: int) -> bytes:
        """Return the whole stream, or nothing if it is damaged."""
        # Streams that overlap could expand without bound.
        if size > self._bytes_left:
            return b""
        self._bytes_left -= size
        try:
            content = bytes(self._container.openstream(path).read())
        except OSError:
            return b""
        return content if len(content) == size else b""


def is_tnef(data: bytes) -> bool:
    return data.startswith(_SIGNATURE)


def read_tnef(data: bytes, depth: int = 1) -> MapiObject:
    """Read what is intact, and note any damage."""
    message = MapiObject()
    stream = _Stream(data)
    end = len(data.rstrip(b"\r\n\0"))
    try:
        stream.take(len(_SIGNATURE) + 2)
        while stream.at < end:
            level, attribute = stream.number(1), stream.number(4) & 0xFFFF
            content = stream.take(stream.number(4))
            # Older programs get the checksum of the message's class wrong.
            message.is_damaged |= stream.number(2) != sum(content) & 0xFFFF and attribute != _MESSAGE_CLASS
            if attribute == _ATTACHMENT_START or (level == _ATTACHMENT_LEVEL and not message.attachments):
                message.attachments.append(MapiObject())
            _store(message.attachments[-1] if level == _ATTACHMENT_LEVEL else message, attribute, content, depth)
    except ValueError:
        message.is_damaged = True
    return message


class _Stream:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self.at = 0

    def take(self, size: int) -> bytes:
        if self.at + size > len(self._data):
            raise ValueError("the data is cut short")
        self.at += size
        return self._data[self.at - size : self.at]

    def take_padded(self, size: int) -> bytes:
        return self.take(size + -size % 4)[:size]

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size), "little")


def _store(owner: MapiObject, attribute: int, content: bytes, depth: int) -> None:
    if attribute in _PROPERTY_OF:
        owner.set(_PROPERTY_OF[attribute], BINARY_TYPE, content)
    try:
        for number, kind, value in _properties(_Stream(content)) if attribute in _PROPERTY_LISTS else ():
            # An object starts with the id of its interface.
            value = value[_GUID_SIZE:] if kind == OBJECT_TYPE else value
            if kind == OBJECT_TYPE and is_tnef(value) and depth < limits.ZIP_DEPTH:
                owner.embedded = read_tnef(value, depth + 1)
            else:
                owner.set(number, kind, value)
    except (ValueError, KeyError):
        owner.is_damaged = True


def _properties(stream: _Stream) -> Iterator[tuple[int, int, bytes]]:
    """Yield the number, the type and the value of each property in a list."""
    for _ in range(stream.number(4)):
        flagged_kind, number = stream.number(2), stream.number(2)
        kind = flagged_kind & ~_MANY_VALUES
        if number >= _FIRST_NAMED_PROPERTY:
            stream.take(_GUID_SIZE)
            is_named_by_text = stream.number(4)
            stream.take_padded(stream.number(4) if is_named_by_text else 4)
        is_counted = kind in _VARIABLE_TYPES or flagged_kind & _MANY_VALUES
        for _ in range(stream.number(4) if is_counted else 1):
            yield number, kind, stream.take_padded(stream.number(4) if kind in _VARIABLE_TYPES else _FIXED_SIZES[kind])
