"""Counts what an archive holds, and finds the gaps in its notice numbers."""

from collections import defaultdict
from itertools import pairwise
from sqlite3 import Connection

from jse_notices.archive.feed.publishing import last_cursor
from jse_notices.archive.models import ArchiveStatus
from jse_notices.archive.storage.resolution_store import NEEDS_PERSON
from jse_notices.model.record import serial_and_year

_LIVE = "FROM summaries JOIN sources ON key = source WHERE NOT retired"


def read_status(sql: Connection) -> ArchiveStatus:
    """Returns the counts and the gaps. Sources that are retired are left out."""
    serials: dict[int, set[int]] = defaultdict(set)
    for (number,) in sql.execute(f"SELECT DISTINCT number {_LIVE}"):
        if numbered := serial_and_year(number):
            serials[numbered[1]].add(numbered[0])
    years = range(min(serials), max(serials) + 1) if serials else ()
    return ArchiveStatus(
        records=dict(sql.execute(f"SELECT status, count(*) {_LIVE} GROUP BY status ORDER BY status")),
        waiting=sql.execute(f"SELECT count(*) FROM standings WHERE {NEEDS_PERSON}").fetchone()[0],
        in_force=sql.execute("SELECT count(*) FROM published WHERE in_force").fetchone()[0],
        last_cursor=last_cursor(sql),
        unfinished=sql.execute("SELECT unpublished OR EXISTS (SELECT 1 FROM staged) FROM progress").fetchone()[0],
        gaps={year: _gaps(serials[year]) for year in years},
    )


def _gaps(serials: set[int]) -> list[str]:
    if not serials:
        return ["all"]
    ranges = [(low + 1, high - 1) for low, high in pairwise(sorted({0, *serials})) if high - low > 1]
    return [str(first) if first == last else f"{first}-{last}" for first, last in ranges]
