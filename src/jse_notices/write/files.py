"""Writes files that appear whole or not at all."""

import hashlib
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

import regex

from jse_notices.errors import InputError
from jse_notices.model.parsed import CARRIER_FIELD
from jse_notices.model.record import Record
from jse_notices.write.json_output import as_json

_SAFE_NUMBER = regex.compile(r"[A-Z0-9]{1,8}(?:/[0-9]{4})?")


@contextmanager
def whole_file(target: Path) -> Iterator[TextIO]:
    """Open a temporary file, which replaces the target once the block has ended without an error."""
    staging = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        try:
            with staging.open("x", encoding="utf-8", newline="") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            staging.replace(target)
        finally:
            staging.unlink(missing_ok=True)
    except OSError as cause:
        raise InputError(
            f"{target}: cannot be written ({cause.strerror}). "
            "Check its folder and the free space, and that no other program has it open."
        ) from cause


def write_whole(target: Path, chunks: Iterable[str]) -> None:
    with whole_file(target) as file:
        file.writelines(chunks)


def write_record(record: Record, folder: Path) -> Path:
    """Write a record as a file. Its name has the source's hash, so only a record of the same bytes replaces it."""
    source, number = record.source, record.notice.number or ""
    stem = number.replace("/", "-") if _SAFE_NUMBER.fullmatch(number) else "unnumbered"
    digest = source.sha256 or hashlib.sha256(source.path.encode()).hexdigest()
    # The same attachment may also come without the cover note that holds it here.
    if any(finding.field == CARRIER_FIELD for finding in record.findings):
        digest = hashlib.sha256(f"{digest} {source.path}".encode()).hexdigest()
    target = folder / f"{stem}-{digest[:20]}{f'-{source.part}' if source.part > 1 else ''}.json"
    write_whole(target, [as_json(record, indent=2), "\n"])
    return target
