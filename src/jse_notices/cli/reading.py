"""Runs the parser for a command, with a progress bar and a tally."""

from collections import Counter
from collections.abc import Generator, Iterable, Iterator

from jse_notices.batch.pool import Pool
from jse_notices.cli.console import by_status, counted, progress_bar
from jse_notices.model.options import Options
from jse_notices.model.record import UNATTENDED, Reviewable, Status
from jse_notices.model.text import Document
from jse_notices.read.inputs import documents_in, list_files


class Reading:
    def __init__(self, paths: Iterable[str], options: Options, jobs: int | None) -> None:
        self.counts: Counter[Status] = Counter()
        self._listing = list_files(paths)
        self._pool = Pool(options, jobs)

    def items(self, show_progress: bool = True) -> Generator[Reviewable, None, None]:
        listing = self._listing
        with self._pool, progress_bar(show_progress) as advance:

            def documents() -> Iterator[Document]:
                for path in listing.files:
                    yield from documents_in(path, listing)
                    advance(len(listing.files))

            for _, parsed in self._pool.parse(documents()):
                for record in parsed.records:
                    self.counts[record.status] += 1
                    yield Reviewable(record, parsed.text, record.status not in UNATTENDED)

    def summary(self) -> str:
        skipped = self._listing.skipped
        return by_status(self.counts) + (f". Skipped {counted(skipped, 'file')} of other types." if skipped else ".")
