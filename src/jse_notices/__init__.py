"""Turns Johannesburg Stock Exchange market notices into checked event records.

The names here are the whole public API. The modules below are not part of it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from jse_notices.adjust.adjuster import adjust_event
    from jse_notices.adjust.day import adjust_book
    from jse_notices.adjust.files.positions_file import read_positions
    from jse_notices.adjust.models import AdjustedBook, AdjustmentResult, ClosingPrice, Position
    from jse_notices.archive.archive import Archive
    from jse_notices.archive.models import FeedEntry
    from jse_notices.errors import AdjustmentRefused, ArchiveError, InputError, JseNoticesError, RecordChanged
    from jse_notices.model.event import Event
    from jse_notices.model.options import Options
    from jse_notices.model.record import Record
    from jse_notices.parsing import parse_bytes, parse_paths, parse_text
    from jse_notices.read.wordings_file import read_wordings

__all__ = [
    "AdjustedBook",
    "AdjustmentRefused",
    "AdjustmentResult",
    "Archive",
    "ArchiveError",
    "ClosingPrice",
    "Event",
    "FeedEntry",
    "InputError",
    "JseNoticesError",
    "Options",
    "Position",
    "Record",
    "RecordChanged",
    "adjust_book",
    "adjust_event",
    "parse_bytes",
    "parse_paths",
    "parse_text",
    "read_positions",
    "read_wordings",
]

# Each name is imported when it is first used, so that a command or a worker loads only the modules that it needs.
_NAMES_BY_MODULE = {
    "adjust.adjuster": "adjust_event",
    "adjust.day": "adjust_book",
    "adjust.files.positions_file": "read_positions",
    "adjust.models": "AdjustedBook AdjustmentResult ClosingPrice Position",
    "archive.archive": "Archive",
    "archive.models": "FeedEntry",
    "errors": "AdjustmentRefused ArchiveError InputError JseNoticesError RecordChanged",
    "model.event": "Event",
    "model.options": "Options",
    "model.record": "Record",
    "parsing": "parse_bytes parse_paths parse_text",
    "read.wordings_file": "read_wordings",
}

if not TYPE_CHECKING:  # A type checker would take any misspelt name for an attribute.

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *(name for name in globals() if name.startswith("__"))]
