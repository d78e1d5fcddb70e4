"""Tests the pages that only show the archive: home, the calendar, search and the log. They need no browser."""

import html
import re
import shutil
import sys
from datetime import date

import pytest
from support.backfill import follow_up
from support.marked_pdfs import with_unknown_logo
from support.sample_pdfs import typeset
from support.samples import FIXTURES, dividend

from jse_notices import Archive, Options
from jse_notices.desk import pages, pdf_pages, state
from jse_notices.desk.app import create_app

HOME = "http://127.0.0.1:8000"
WHO = {"by": "Operations", "reason": "The issuer said so"}


class Visitor:
    def __init__(self, db):
        self.client = create_app(db, Options(), "secret", "").test_client()

    def source(self, path, status=200, form=None):
        method = "POST" if form else "GET"
        response = self.client.open(f"/secret/{path}", HOME, method=method, headers={"Origin": HOME}, data=form)
        assert response.status_code == status, path
        return response.text

    def text(self, *arguments, **settings):
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", self.source(*arguments, **settings))).split())


@pytest.fixture
def visitor(archive, db):
    return Visitor(db)


@pytest.fixture
def three_events(deliver, archive):
    """KRC is called off, OLF is in force, and TWC is held."""
    olifants = dividend("906/2024", "OLF", ldt=date(2024, 10, 22)).replace("Karoo Coal", "Olifants Farming")
    deliver(
        a=dividend(),
        b=olifants.replace("KAROO COAL", "OLIFANTS FARMING"),
        c=dividend("907/2024", "TWC", ldt=date(2024, 11, 5), extra="Our offices are painted green on Fridays."),
    )
    deliver(d=follow_up("910/2024", "905/2024"))
    archive.settle("910/2024", "called_off", **WHO)


def test_home_and_the_calendar_give_each_event_its_terms_and_standing(visitor, three_events, monkeypatch):
    class OctoberDate(date):
        @classmethod
        def today(cls):
            return date(2024, 10, 17)

    for module in (pages, state):
        monkeypatch.setattr(module, "date", OctoberDate)
    held, coming, past = re.split("Coming ex-dates|The past week", visitor.text(""))
    assert "Held for a person (1)" in held and "TWC" in held
    assert re.search("23 Oct 2024 OLF Special dividend R0.60.* in force .*6 Nov 2024 TWC .* held$", coming.strip())
    assert re.search("16 Oct 2024 KRC .* called off", past)
    assert re.search("16 KRC called off .* 23 OLF in force", visitor.text("calendar?month=2024-10"))
    assert "The nearest with any: November 2024" in visitor.text("calendar?month=2025-03")


def test_search_finds_a_shares_history_by_code_name_or_number(visitor, three_events):
    history = visitor.text("search?q=krc")
    assert re.search("called off .*905/2024 .*910/2024 .*Settled as called off by Operations: The issuer said", history)
    assert "OLF" not in history
    assert "906/2024" in visitor.text("search?q=olifants farm")
    assert "OLF" in visitor.text("search?q=906/2024")
    assert "Nothing was found for “%”" in visitor.text("search?q=%25")


def test_an_empty_archive_and_a_wrong_address_are_explained(visitor):
    assert "The archive is empty" in visitor.text("")
    assert "Nothing is held" in visitor.text("held")
    assert "No decision is logged" in visitor.text("log?skip=x")
    assert "Nothing has been accepted" in visitor.text("sentences")
    assert "The desk has no such page" in visitor.text("nowhere", 404)
    for month in ("2024-13", "9999-12"):
        assert "is no month" in visitor.text(f"calendar?month={month}", 400)
    assert "Nothing is ticked" in visitor.text("preview", 400, {"action": "approve"})
    assert "The form is incomplete" in visitor.text("preview", 400, {"action": "shred"})


def test_a_page_that_failed_to_draw_is_tried_again_and_its_picture_waits_until_then(visitor, deliver, archive):
    deliver(a=with_unknown_logo(typeset(dividend("977/2024"), per_page=50)))
    accept = {"action": "accept", "wording": archive.wordings()[0].id}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdf_pages, "_COMMAND", (sys.executable, "-c", "raise SystemExit(1)"))
        failed = visitor.text("record?id=977/2024")
        assert "The PDF could not be drawn" in failed and "Accept this" not in failed and "Dismiss" in failed
        assert "cannot be accepted here" in visitor.text("preview", 400, accept)
    assert "<svg" in visitor.source("record?id=977/2024")
    assert "<img" in visitor.source("preview", form=accept)


@pytest.mark.parametrize("stored", sorted((FIXTURES / "released").glob("*.db")), ids=lambda path: path.stem)
def test_every_page_of_a_released_archive_opens(stored, tmp_path):
    visitor = Visitor(db := tmp_path / stored.name)
    shutil.copy(stored, db)
    with Archive(db) as archive:
        entries, waiting, decisions = list(archive.events(in_force=True)), archive.waiting(), archive.decisions()
    unseen, seen = {"", *(f"search?q={entry.event.underlying.code}" for entry in entries)}, set()
    while unseen:
        seen.add(path := unseen.pop())
        links = re.findall(r'<a [^>]*href="/secret/([^"#]*)', visitor.source(path))
        # The calendar's months go on for ever.
        unseen |= {html.unescape(link) for link in links if "month=" not in link} - seen
    records = {entry.record_id for entry in entries} | {item.id for item in waiting}
    assert visitor.source("log").count("<tr><td>") == len(decisions)
    assert records and {f"record?id={record}" for record in records} <= seen
