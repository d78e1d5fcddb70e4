"""What a caller can set about parsing."""

from dataclasses import dataclass, field
from datetime import date

from jse_notices.model import limits


@dataclass(frozen=True, kw_only=True)
class Options:
    """`password` opens locked PDFs, `closures` adds days on which the JSE was shut, and `timeout` is in seconds."""

    password: str | None = field(default=None, repr=False)
    closures: frozenset[date] = frozenset()
    timeout: float = limits.SECONDS_PER_DOCUMENT
