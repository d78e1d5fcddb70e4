"""Reads the members of a ZIP in memory. Nothing is written to disk, so a member's name steers nothing."""

import lzma
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from typing import IO

from jse_notices.model import limits
from jse_notices.model.findings import Unreadable, error
from jse_notices.model.text import Document
from jse_notices.read.file_types import ZIP_MAGIC, has_notice_suffix, office_type, too_large, unsupported

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError, OverflowError)
_ENCRYPTED_FLAG = 1


@dataclass
class _Allowance:
    """Shared by a ZIP and the ZIPs inside it."""

    expanded_bytes: int
    members: int


def documents_in_zip(file: IO[bytes], name: str) -> Iterator[Document | None]:
    """The members in name order, with None for each one that is skipped."""
    return _members(file, name, _Allowance(limits.ZIP_EXPANDED_BYTES, limits.ZIP_MEMBERS), depth=1)


def _members(file: IO[bytes], name: str, allowance: _Allowance, depth: int) -> Iterator[Document | None]:
    try:
        with zipfile.ZipFile(file) as archive:
            members = sorted((m for m in archive.infolist() if not m.filename.endswith("/")), key=lambda m: m.filename)
            _admit(members, allowance, depth)
            for member in members:
                if _is_notice(member):
                    yield from _read(archive, member, f"{name}/{member.filename}", allowance, depth)
                else:
                    yield None
    except Unreadable as refusal:
        yield Document(name, problem=refusal.finding)
    except _DAMAGE as cause:
        yield Document(name, problem=error("damaged_file", f"The ZIP is damaged ({cause}). Fetch it again."))


def _is_notice(member: zipfile.ZipInfo) -> bool:
    return has_notice_suffix(member.filename) and not member.filename.startswith("__MACOSX/")


def _admit(members: list[zipfile.ZipInfo], allowance: _Allowance, depth: int) -> None:
    if description := office_type({member.filename for member in members}):
        raise unsupported(description)
    if not any(map(_is_notice, members)):
        raise Unreadable("empty_file", "The ZIP holds no .pdf, .txt, .md or .zip file. Check what was packed.")
    allowance.members -= len(members)
    allowance.expanded_bytes -= sum(member.file_size for member in members if _is_notice(member))
    if allowance.members < 0 or allowance.expanded_bytes < 0 or depth > limits.ZIP_DEPTH:
        raise Unreadable(
            "limit_exceeded",
            f"The ZIP is over a limit: {limits.ZIP_MEMBERS} members, {limits.ZIP_EXPANDED_BYTES // limits.MEGABYTE} MB "
            f"unpacked, or {limits.ZIP_DEPTH} ZIPs deep. Unpack it and give the folder.",
        )


def _read(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str, allowance: _Allowance, depth: int
) -> Iterator[Document | None]:
    if member.flag_bits & _ENCRYPTED_FLAG:
        yield Document(name, problem=error("password_required", "The ZIP is encrypted. Unpack it first."))
        return
    if member.file_size > limits.DOCUMENT_BYTES:
        yield Document(name, problem=too_large())
        return
    try:
        with archive.open(member) as file:
            # A bounded read, since the declared size may be a lie.
            data = file.read(member.file_size + 1)
    except _DAMAGE as cause:
        yield Document(name, problem=error("damaged_file", f"It cannot be unpacked ({cause}). Fetch the ZIP again."))
        return
    if data.startswith(ZIP_MAGIC):
        yield from _members(BytesIO(data), name, allowance, depth + 1)
    else:
        yield Document(name, data)
