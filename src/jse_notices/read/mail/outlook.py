"""Reads an Outlook .msg file, which is a tree of streams named for their properties (Microsoft's MS-OXMSG)."""

from io import BytesIO
from typing import Any

import olefile
import regex

from jse_notices.model.findings import Unreadable
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.mail.mapi import FILE_CONTENT, OBJECT_TYPE, USED_PROPERTIES, MapiObject
from jse_notices.read.mail.mime import damaged_mail

_PROPERTIES = "__properties_version1.0"
_ATTACHMENT = "__attach_version1.0_"
_PROPERTY = regex.compile(r"__substg1\.0_(?P<number>[0-9a-f]{4})(?P<kind>[0-9a-f]{4})")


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
