"""A record keeps its id, and its decisions, when a new reading of its file gives other records."""

import pytest
from support.sample_records import FIRST, WHO

from jse_notices import Record
from jse_notices.batch import pool
from jse_notices.batch.answer import answer_of
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Source


def reading_gives(monkeypatch, **attachments):
    def parse(_worker, document, _options):
        records = [
            record.model_copy(update={"source": Source(path=f"{document.path}/{name}", part=part)})
            for part, (name, record) in enumerate(attachments.items(), 1)
        ]
        return answer_of(Parsed(records))

    monkeypatch.setattr(pool.WorkerProcess, "parse", parse)


def test_a_notice_does_not_inherit_the_dismissal_of_a_banner(clerk):
    with pytest.MonkeyPatch.context() as patch:
        reading_gives(patch, banner=Record(status="unreadable", source=Source(path="-")), notice=FIRST)
        archive = clerk.take(FIRST).archive
        archive.dismiss(archive.waiting()[0].id, **WHO)
        before = archive.case("901/2024").id
        reading_gives(patch, notice=FIRST)
        archive.reread(apply=True)
    assert (archive.case("901/2024").id, clerk.actions(), clerk.waiting()) == (before, ["new"], [])
