"""Tries again the sources that failed for a temporary reason, without trying a hopeless file for ever."""

import os
from collections.abc import Callable, Iterator, Mapping
from sqlite3 import Connection

from jse_notices.archive.storage import store
from jse_notices.archive.storage.database import Database
from jse_notices.model.options import Options
from jse_notices.model.text import Document
from jse_notices.read.pdf import ocr

_MOST_TRIES = 3


def worth_another_try(database: Database, options: Options) -> Iterator[Document]:
    """Yields the stored sources that this run may be able to read."""
    # A worker that could not start says nothing of the file, so that try is not counted.
    query = """
        SELECT key FROM sources WHERE retry_when IS NOT NULL AND NOT retired AND CASE retry_when
            WHEN 'ocr_unavailable' THEN :ocr
            WHEN 'password_required' THEN :password
            WHEN 'worker_unavailable' THEN 1
            WHEN 'parser_failed' THEN tries < :tries
            WHEN 'timed_out' THEN tries < :tries OR timeout < :timeout
        END AND EXISTS (SELECT 1 FROM summaries JOIN records ON id = record WHERE source = key AND decided IS NULL)
    """
    now = {"ocr": ocr.is_installed(), "password": bool(options.password), "timeout": options.timeout}
    documents = stored_documents(database, query, {**now, "tries": _MOST_TRIES})
    return (document for document in documents if document.data is not None)


def stored_documents(
    database: Database, key_query: str, parameters: Mapping[str, object] | None = None
) -> Iterator[Document]:
    """Yields the sources that a query selects. Each has its own transaction, so the caller may write between them."""
    with database.transaction(write=False) as sql:
        keys = sql.execute(key_query, parameters or {}).fetchall()
    for (key,) in keys:
        with database.transaction(write=False) as sql:
            document = store.load_document(sql, key)
        yield document


def retire_cleared_failures(sql: Connection, is_ours: Callable[[str], bool]) -> None:
    """Drops the failure of a folder that can be listed again, or of a file that has gone. No run sees either again."""
    query = (
        "SELECT key, files.path FROM sources JOIN files ON files.source = key JOIN contents USING (source) "
        "WHERE retry_when = 'file_unreadable' AND data IS NULL AND NOT retired"
    )
    for key, path in sql.execute(query).fetchall():
        if is_ours(path) and _is_listed_or_gone(path):
            sql.execute("DELETE FROM files WHERE source = ? AND path = ?", (key, path))
            sql.execute("UPDATE sources SET retired = 1 WHERE key = ?", (key,))
            store.mark_unpublished(sql)


def _is_listed_or_gone(path: str) -> bool:
    try:
        os.scandir(path).close()
    except FileNotFoundError:
        # A broken link is still there, and so is a name that was stored with escapes.
        return not os.path.lexists(path) and "\\x" not in path
    except OSError:
        return False
    return True
