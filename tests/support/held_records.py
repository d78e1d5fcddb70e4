"""Puts the held notices of a sweep through everything that shows a record to a person."""

from jse_notices import Archive
from jse_notices.desk.app import create_app
from jse_notices.model.options import Options
from support.commands import run
from support.samples import codes


class HeldRecords:
    """Keeps one notice for each different set of faults, since the rest would take the same path."""

    def __init__(self):
        self._texts = {}

    def add(self, text, record):
        if record.status == "needs_review":
            self._texts.setdefault(frozenset(codes(record)), text)
        return record

    def show_everywhere(self, folder):
        inbox, db, alerts = folder / "held", folder / "held.db", []
        inbox.mkdir()
        for index, text in enumerate(self._texts.values()):
            (inbox / f"{index}.txt").write_text(text, encoding="utf-8")
        with Archive(db, create=True) as archive:
            assert archive.ingest(inbox, notify=alerts.append).read == {"needs_review": len(self._texts)}
            waiting = [item.id for item in archive.waiting()]
        assert waiting and alerts[0].started_waiting == len(waiting)
        desk = create_app(db, Options(), "token", "Operations").test_client()
        for page in ("", "held", "calendar", "sentences", *(f"record?id={identity}" for identity in waiting)):
            assert desk.get(f"/token/{page}", base_url="http://localhost:8000").status_code == 200, page
        assert run("report", "--db", db, "--out", folder / "held.html").returncode == 1
