"""The library's ways to parse."""

from collections.abc import Iterable, Iterator

from jse_notices.batch.pool import Pool
from jse_notices.model.options import Options
from jse_notices.model.record import Record
from jse_notices.read.inputs import Listing, PathLike, all_documents, documents_in_bytes, list_files


def parse_paths(
    paths: PathLike | Iterable[PathLike], *, options: Options | None = None, jobs: int | None = None
) -> Iterator[Record]:
    """The records of files, folders and ZIPs, in path order, read in `jobs` worker processes.

    Raises InputError at once for a path that does not exist. A bad file gives a record, never an exception.
    """
    listing = list_files(paths)
    pool = Pool(options or Options(), jobs)

    def records() -> Iterator[Record]:
        with pool:
            for _, parsed in pool.parse(all_documents(listing)):
                yield from parsed.records

    return records()


def parse_bytes(data: bytes, *, name: str = "-", options: Options | None = None) -> list[Record]:
    """A record for each notice in a file's content. Runs in this process, so `options.timeout` does not apply."""
    # Compiling the rules takes half a second, which a process that only directs workers should not pay.
    from jse_notices.pipeline import parse_document

    documents = documents_in_bytes(data, name, Listing())
    return [record for document in documents for record in parse_document(document, options or Options()).records]


def parse_text(text: str, *, name: str = "-", options: Options | None = None) -> list[Record]:
    """As `parse_bytes`, for text that is already decoded."""
    return parse_bytes(text.encode("utf-8", "replace"), name=name, options=options)
