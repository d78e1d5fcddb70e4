"""Reads a file of accepted sentences: one a line, with `#` opening a line of comment."""

from jse_notices.errors import InputError
from jse_notices.model.findings import Unreadable
from jse_notices.read.inputs import PathLike, file_bytes
from jse_notices.read.plain_text import decode


def read_wordings(path: PathLike) -> frozenset[str]:
    """Read the sentences to give as `Options.wordings`. Raises InputError where the file cannot be read."""
    try:
        lines = map(str.strip, decode(file_bytes(path)).splitlines())
    except Unreadable as cause:
        raise InputError(f"{path}: this is not a text file. Give one with a sentence on each line.") from cause
    return frozenset(line for line in lines if line and not line.startswith("#"))
