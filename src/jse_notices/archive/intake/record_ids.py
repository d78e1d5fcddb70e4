"""Keeps a record's id when its source is read again and gives more or fewer records than before."""

from collections.abc import Callable
from itertools import count
from sqlite3 import Connection

from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record

# These tell which stored record a fresh one is, from the surest to the least sure.
_MATCHES: tuple[Callable[[Record], object], ...] = (
    lambda record: (record.source.path, record.notice.number),
    lambda record: record.notice.number,
    lambda record: record.source.path,
)


def with_stored_parts(sql: Connection, key: str, parsed: Parsed) -> Parsed:
    """Gives each fresh record the `part`, and so the id, of the stored record of the same notice.

    Without this, a notice in an e-mail would take over the id and the dismissal of a banner that is now skipped.
    """
    query = "SELECT parsed FROM summaries JOIN records ON id = record WHERE source = ? ORDER BY record"
    stored = [Record.model_validate_json(text) for (text,) in sql.execute(query, (key,))]
    if not stored:
        return parsed
    parts: dict[int, int] = {}
    for match in _MATCHES:
        for index, record in enumerate(parsed.records):
            free = (old for old in stored if old.source.part not in parts.values())
            same = next((old for old in free if match(record) and match(old) == match(record)), None)
            if same and index not in parts:
                parts[index] = same.source.part
    unused = count(max(old.source.part for old in stored) + 1)
    sources = (r.source.model_copy(update={"part": parts.get(i) or next(unused)}) for i, r in enumerate(parsed.records))
    records = [r.model_copy(update={"source": source}) for r, source in zip(parsed.records, sources, strict=True)]
    return parsed._replace(records=records)
