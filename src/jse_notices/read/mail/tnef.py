"""Reads a winmail.dat file, in which Outlook packs a message's body and attachments (Microsoft's MS-OXTNEF).

The tnefparse package is not used, since it passes over damage and the words lost with it in silence.
"""

from collections.abc import Iterator

from jse_notices.model import limits
from jse_notices.read.mail import mapi
from jse_notices.read.mail.mapi import MapiObject

_SIGNATURE = b"x\x9f>\x22"
_ATTACHMENT_LEVEL = 2
_ATTACHMENT_START, _MESSAGE_CLASS = 0x9002, 0x8008
_PROPERTY_LISTS = (0x9003, 0x9005)
# The attributes that are older than MAPI, with the properties that they stand for.
_PROPERTY_OF = {0x8004: mapi.SUBJECT, 0x800C: mapi.PLAIN_BODY, 0x800F: mapi.FILE_CONTENT, 0x8010: mapi.SHORT_FILE_NAME}
_VARIABLE_TYPES = (mapi.UNICODE_TYPE, mapi.EIGHT_BIT_TYPE, mapi.BINARY_TYPE, mapi.OBJECT_TYPE)
_FIXED_SIZES = {1: 4, 2: 2, 3: 4, 4: 4, 5: 8, 6: 8, 7: 8, 0x0A: 4, 0x0B: 2, 0x14: 8, 0x40: 8, 0x48: 16}
_MANY_VALUES, _FIRST_NAMED_PROPERTY, _GUID_SIZE = 0x1000, 0x8000, 16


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
        owner.set(_PROPERTY_OF[attribute], mapi.BINARY_TYPE, content)
    try:
        for number, kind, value in _properties(_Stream(content)) if attribute in _PROPERTY_LISTS else ():
            # An object starts with the id of its interface.
            value = value[_GUID_SIZE:] if kind == mapi.OBJECT_TYPE else value
            if kind == mapi.OBJECT_TYPE and is_tnef(value) and depth < limits.ZIP_DEPTH:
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
