"""Runs the parser for a command, with a progress bar and a tally."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from jse_notices.batch.answer import Answer
from jse_notices.batch.pool import Pool
from jse_notices.cli.console import ALL_WELL, NEEDS_PERSON, by_status, counted, nothing_read, progress_bar
from jse_notices.model.options import Options
from jse_notices.model.record import UNATTENDED, Reviewable, Status
from jse_notices.model.text import Document
from jse_notices.read.inputs import Listing, documents_in, list_files


@contextmanager
def reading_of(
    paths: Iterable[str], options: Options, jobs: int | None, show_progress: bool = True
) -> Iterator["Reading"]:
    """Lists the files and starts a pool of workers, which is stopped when the block ends."""
    listing = list_files(paths)
    with Pool(options, jobs) as pool, progress_bar(show_progress) as advance:
        yield Reading(listing, pool, advance)


class Reading:
    """One run of the parser over a command's files. It counts the records of each status as they are taken."""

    def __init__(self, listing: Listing, pool: Pool, advance: Callable[[int], None]) -> None:
        self.counts: Counter[Status] = Counter()
        self._listing = listing
        self._pool = pool
        self._advance = advance

    def _documents(self) -> Iterator[Document]:
        for path in self._listing.files:
            yield from documents_in(path, self._listing)
            self._advance(len(self._listing.files))

    def answers(self) -> Iterator[Answer]:
        """Yields each document's answer, with its records still as JSON."""
        for _, answer in self._pool.answers(self._documents()):
            self.counts.update(answer.statuses)
            self._listing.skipped += answer.without_records.skipped
            yield answer

    def items(self) -> Iterator[Reviewable]:
        """Yields each record with its source text."""
        for answer in self.answers():
            parsed = answer.parsed()
            for record in parsed.records:
                yield Reviewable(record, parsed.text_of(record), record.status not in UNATTENDED)

    @property
    def read_nothing(self) -> bool:
        """Whether there were files, and all were skipped. An empty folder is only a quiet day."""
        return bool(self._listing.skipped) and not self.counts

    def exit_code(self) -> int:
        return NEEDS_PERSON if self.read_nothing or not set(self.counts) <= set(UNATTENDED) else ALL_WELL

    def summary(self) -> str:
        skipped = self._listing.skipped
        if self.read_nothing:
            return nothing_read(skipped)
        return by_status(self.counts) + (f". Skipped {counted(skipped, 'file')} of other types." if skipped else ".")
