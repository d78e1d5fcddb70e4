"""The desk without a browser: who is let in, the forms, and the marks on a PDF's page."""

import socket
import sys

import pytest
from support.commands import run
from support.sample_pdfs import HEIGHT, rewritten, scanned, typeset
from support.samples import dividend, fixture, parse

from jse_notices import Options
from jse_notices.desk import pdf_pages
from jse_notices.desk.app import create_app
from jse_notices.desk.comparison import compare
from jse_notices.desk.forms import changes_in, record_form
from jse_notices.desk.pdf_marks import marks_on
from jse_notices.model.text import Document, Span
from jse_notices.pipeline import parse_document

HOME = "http://127.0.0.1:8000"


@pytest.fixture
def client(deliver, tmp_path):
    deliver(a=dividend())
    return create_app(tmp_path / "archive.db", Options(), "secret", "").test_client()


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/secret/", {}, 200),
        ("GET", "/secret/", {"Host": "localhost:8000"}, 200),
        ("GET", "/", {}, 403),
        ("GET", "/secreté/", {}, 403),
        ("GET", "/wrong/assets/page.css", {}, 403),
        ("GET", "/secret/", {"Host": "desk.example:8000"}, 403),
        ("GET", "/secret/", {"Origin": "http://desk.example"}, 403),
        ("GET", "/secret/save", {}, 405),
        ("GET", "/secret/assets/case.html", {}, 404),
        ("GET", "/secret/record?id=999/2024", {}, 400),
        ("POST", "/secret/preview", {"Origin": HOME}, 200),
        ("POST", "/secret/save", {"Origin": HOME}, 400),
        ("POST", "/secret/preview", {}, 403),
        ("POST", "/secret/preview", {"Origin": "null"}, 403),
        ("POST", "/secret/preview", {"Origin": "http://127.0.0.1:8001"}, 403),
        ("POST", "/wrong/preview", {"Origin": HOME}, 403),
    ],
)
def test_only_the_desks_own_page_with_its_token_is_let_in(client, archive, method, path, headers, status):
    case = archive.case("905/2024")
    form = {"action": "dismiss", "record": case.id, "version": case.version} if method == "POST" else None
    response = client.open(path, HOME, method=method, headers=headers, data=form)
    assert response.status_code == status
    policy = response.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy
    assert status != 403 or "secret" not in response.text


def test_a_missing_archive_or_a_port_in_use_is_told_at_the_start(archive, tmp_path):
    missing = run("review", "serve", "--db", tmp_path / "none.db")
    assert (missing.returncode, "none.db" in missing.stderr) == (2, True)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("review", "serve", "--db", tmp_path / "archive.db", "--port", taken.getsockname()[1])
    assert (result.returncode, "Give another with --port" in result.stderr) == (2, True)


def filled(record, **typed):
    boxes = [box for rows in record_form(record).values() for row in rows.values() for box in row]
    form = {box.name: typed.get(box.name.removeprefix("set:events[0]."), box.value) for box in boxes}
    return list(changes_in(form, record.model_dump(mode="json")).items())


def test_a_form_gives_only_what_was_changed_and_adds_and_removes_whole_parts():
    record = parse(dividend())
    assert filled(record) == []
    assert filled(record, **{"contracts[0]": "", "contracts[2]": " ", "contracts[4]": "19JUN25 KRC PHY"}) == [
        ("events[0].contracts[4]", "19JUN25 KRC PHY"),
        ("events[0].contracts[2]", None),
        ("events[0].contracts[0]", None),
    ]
    emptied = {f"dividends[1].{part}": "" for part in ("type", "amount", "currency")}
    assert filled(record, **emptied) == [("events[0].dividends[1]", None)]
    assert filled(parse(fixture("other-kinds/split")), **{"price.amount": "5.00", "price.currency": "ZAR"}) == [
        ("events[0].price", {"amount": "5.00", "currency": "ZAR"})
    ]


def test_a_contract_that_one_rival_lacks_is_named():
    rows = ("19DEC24 {0} PHY\tSingle Stock", "20MAR25 {0} PHY\tSingle Stock")
    lines = compare([parse(dividend(rows=rows)), parse(dividend(rows=rows[:1]))])
    assert [[cell.text for cell in line.cells] for line in lines if line.differs] == [["2, with 20MAR25 KRC PHY", "1"]]


def marked(data, words, occurrence):
    text = parse_document(Document("a.pdf", data), Options()).text
    start = len(words.join(text.split(words)[: occurrence + 1]))
    (page,) = pdf_pages.paint(data, None, 1).pages
    (mark,) = marks_on(page, text, {Span(start, start + len(words)): "key"})
    return [side * HEIGHT / max(page.width, page.height) for side in mark.box]


def twice(canvas, x, y, text):
    for letter in text:
        canvas.drawString(x, y, letter)
        canvas.drawString(x + 0.3, y, letter)
        x += canvas.stringWidth(letter)


@pytest.mark.parametrize("traits", [{}, {"columns_apart": True}, {"draw": twice}], ids=["plain", "columns", "bold"])
def test_repeated_words_are_marked_in_their_own_row(traits):
    rows = "".join(f"Row {name}\tSingle Stock\n" for name in ("one", "two", "three"))
    left, top, right, bottom = marked(typeset(rows, **traits), "Single Stock", 1)
    assert (left, right) == pytest.approx((220, 276), abs=2)
    assert top < HEIGHT - (770 - 17) < bottom < top + 17


def test_words_on_a_scan_are_known_by_their_page_alone():
    (page,) = pdf_pages.paint(scanned(typeset("Row one")), None, 1).pages
    assert marks_on(page, "Row one\fRow two", {Span(4, 7): "here", Span(12, 15): "later"}) == [("here", None)]


def test_marks_turn_with_the_page():
    left, top, right, bottom = marked(rewritten(typeset("Row one\tSingle Stock"), rotate=90), "Single Stock", 0)
    assert (top, bottom) == pytest.approx((220, 276), abs=2)
    assert left < 770 < right


@pytest.mark.parametrize("fault", ["import os; os._exit(139)", "import time; time.sleep(60)"])
def test_a_pdf_that_crashes_or_hangs_the_painter_gives_no_picture(monkeypatch, fault):
    monkeypatch.setattr(pdf_pages, "_COMMAND", (sys.executable, "-c", fault))
    monkeypatch.setattr(pdf_pages, "_SECONDS", 0.5)
    assert pdf_pages.paint(fault.encode(), None, 1) is None
