"""Reads the members of a ZIP in memory. Nothing is written to disk, so a name such as ../x can do no harm."""

import bz2
import copy
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from io import BytesIO
from typing import IO

from jse_notices.model import limits
from jse_notices.model.findings import Unreadable, error
from jse_notices.model.text import Document
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.file_types import NOTICE_SUFFIXES, ZIP_MAGIC, office_type, too_large, unsupported

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError, OverflowError)
_ENCRYPTED_FLAG = 1
_LZMA_HEADER = 9


class ZipReader:
    """Reads a ZIP and the ZIPs inside it on one budget. `wanted` tells by a member's name whether to read it."""

    def __init__(self, budget: UnpackBudget, wanted: Callable[[str], bool]) -> None:
        self._budget = budget
        self._wanted = wanted

    def documents(self, file: IO[bytes], name: str, depth: int = 1) -> Iterator[Document | None]:
        """Yield the members in name order, with None for each one that is skipped."""
        try:
            with zipfile.ZipFile(file) as archive:
                members = [member for member in archive.infolist() if not member.filename.endswith("/")]
                self._admit(members, depth)
                for member in sorted(members, key=lambda member: member.filename):
                    if self._is_wanted(member):
                        yield from self._read(archive, member, f"{name}/{member.filename}", depth)
                    else:
                        yield None
        except Unreadable as refusal:
            yield Document(name, problem=refusal.finding)
        except _DAMAGE as cause:
            yield Document(name, problem=error("damaged_file", f"The ZIP is damaged ({cause}). Fetch it again."))

    def _is_wanted(self, member: zipfile.ZipInfo) -> bool:
        return self._wanted(member.filename) and not member.filename.startswith("__MACOSX/")

    def _admit(self, members: list[zipfile.ZipInfo], depth: int) -> None:
        if description := office_type({member.filename for member in members}):
            raise unsupported(description)
        sizes = [member.file_size for member in members if self._is_wanted(member)]
        if not sizes:
            message = f"The ZIP holds no file that ends in {', '.join(NOTICE_SUFFIXES)}. Check what was packed."
            raise Unreadable("empty_file", message)
        self._budget.admit(len(members), sum(sizes), depth)

    def _read(
        self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str, depth: int
    ) -> Iterator[Document | None]:
        if member.flag_bits & _ENCRYPTED_FLAG:
            yield Document(name, problem=error("password_required", "The ZIP is encrypted. Unpack it first."))
            return
        if max(member.file_size, member.compress_size) > limits.DOCUMENT_BYTES:
            yield Document(name, problem=too_large())
            return
        try:
            data = _unpacked(archive, member)
        except _DAMAGE as cause:
            message = f"It cannot be unpacked ({cause}). Fetch the ZIP again."
            yield Document(name, problem=error("damaged_file", message))
            return
        if data.startswith(ZIP_MAGIC):
            yield from self.documents(BytesIO(data), name, depth + 1)
        else:
            yield Document(name, data)


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Unpack a member no further than its declared size. zipfile itself goes past that for bzip2 and LZMA."""
    as_stored = copy.copy(member)
    as_stored.compress_type, as_stored.file_size = zipfile.ZIP_STORED, member.compress_size
    del as_stored.CRC  # It is the checksum of the unpacked bytes.
    with archive.open(as_stored) as file:
        packed = file.read()
    data = _decompressed(packed, member.compress_type, member.file_size + 1)
    if len(data) != member.file_size or zlib.crc32(data) != member.CRC:
        raise zipfile.BadZipFile("its size or checksum is not the declared one")
    return data


def _decompressed(packed: bytes, method: int, most: int) -> bytes:
    match method:
        case zipfile.ZIP_STORED:
            return packed
        case zipfile.ZIP_DEFLATED:
            return zlib.decompressobj(-zlib.MAX_WBITS).decompress(packed, most)
        case zipfile.ZIP_BZIP2:
            return bz2.BZ2Decompressor().decompress(packed, most)
        case zipfile.ZIP_LZMA:
            # This makes a .lzma header from the member's settings, with a limited dictionary and an unknown size.
            header = packed[4:5] + (1 << most.bit_length()).to_bytes(4, "little") + b"\xff" * 8
            return lzma.LZMADecompressor(lzma.FORMAT_ALONE).decompress(header + packed[_LZMA_HEADER:], most)
    raise zipfile.BadZipFile(f"compression method {method} is not supported")
