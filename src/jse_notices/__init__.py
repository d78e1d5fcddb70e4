"""Turns Johannesburg Stock Exchange market notices into checked event records.

The names here are the whole public API. The modules below are not part of it.
"""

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
