"""What a caller can set about parsing."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from jse_notices.model import limits


@dataclass(frozen=True, kw_only=True)
class Options:
    """`password` opens locked PDFs, `closures` adds days on which the JSE was shut, and `timeout` is in seconds.

    `unknown_wording` says whether an unknown sentence holds a notice, and `wordings` are those accepted as harmless.
    """

    password: str | None = field(default=None, repr=False)
    closures: frozenset[date] = frozenset()
    timeout: float = limits.SECONDS_PER_DOCUMENT
    unknown_wording: Literal["hold", "warn"] = "hold"
    wordings: frozenset[str] = frozenset()
