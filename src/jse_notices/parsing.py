"""The library's functions that parse files, bytes and text."""

import threading
from collections.abc import Iterable, Iterator

from jse_notices.batch.pool import Pool
from jse_notices.model.options import Options
from jse_notices.model.record import Record
from jse_notices.read.inputs import Listing, PathLike, all_documents, documents_in_bytes, list_files

# Threads take turns. spaCy's vocabulary, the compiled rules and several libraries are loaded on first use, and none of
# that is safe to do twice at once. Parsing is bound by the interpreter's own lock, so little speed is lost.
_PARSE_LOCK = threading.Lock()


def parse_paths(
    paths: PathLike | Iterable[PathLike], *, options: Options | None = None, jobs: int | None = None
) -> Iterator[Record]:
    """Yields the records of files, folders and ZIPs in path order, and reads them in `jobs` worker processes.

    It raises InputError at once for a path that does not exist. A bad file gives a record, never an exception.
    """
    listing = list_files(paths)
    pool = Pool(options or Options(), jobs)

    def records() -> Iterator[Record]:
        with pool:
            for _, parsed in pool.parse(all_documents(listing)):
                yield from parsed.records

    return records()


def parse_bytes(data: bytes, *, name: str = "-", options: Options | None = None) -> list[Record]:
    """Returns a record for each notice in a file's content.

    It runs in the caller's process, so `options.timeout` does not apply.
    """
    with _PARSE_LOCK:
        # Compiling the rules takes half a second, which a process that only directs workers should not pay.
        from jse_notices.pipeline import parse_document

        documents = documents_in_bytes(data, name, Listing())
        return [record for document in documents for record in parse_document(document, options or Options()).records]


def parse_text(text: str, *, name: str = "-", options: Options | None = None) -> list[Record]:
    """Returns a record for each notice in text that is already decoded, as `parse_bytes` does for bytes."""
    return parse_bytes(text.encode("utf-8", "replace"), name=name, options=options)
