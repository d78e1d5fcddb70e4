"""The same notice gives the same event, whatever its PDF is like."""

import socket

import pytest
from support.pdf_reading import TEXT, assert_same_notice, read
from support.sample_pdfs import SIZE, plain, rewritten, scanned, typeset
from support.samples import changed, codes, dividend, parse

from jse_notices.model import limits
from jse_notices.read.pdf import ocr
from jse_notices.read.pdf.legibility import is_garbage
from jse_notices.read.pdf.page import annotations, render_diff
from jse_notices.read.source import read_source


def line_twice(canvas, x, y, text):
    canvas.drawString(x, y, text)
    canvas.drawString(x + 0.4, y + 0.2, text)


def each_letter_twice(canvas, x, y, text):
    for letter in text:
        canvas.drawString(x, y, letter)
        canvas.drawString(x + 0.9, y, letter)
        x += canvas.stringWidth(letter)


def words_backwards(canvas, x, y, text):
    words = text.split(" ")
    for index in reversed(range(len(words))):
        canvas.drawString(x + canvas.stringWidth(" ".join([*words[:index], ""])), y, words[index])


def raised(after, mark, by_rise, size=6.5):
    def draw(canvas, x, y, text):
        before, found, rest = text.partition(after)
        line = canvas.beginText(x, y)
        line.textOut(before + found)
        if found:
            line.setFont("Helvetica", size)
            line.setRise(3.5) if by_rise else line.setTextOrigin(line.getX(), y + 3.5)
            line.textOut(mark)
            line.setRise(0) if by_rise else line.setTextOrigin(line.getX(), y)
            line.setFont("Helvetica", SIZE)
            line.textOut(rest)
        canvas.drawText(line)

    return draw


def labels_a_line_low(canvas, x, y, text):
    """As in a table that centres each label on its value."""
    plain(canvas, x, y - 17 * (text in ("SUBJECT:", "Relates to:")), text)


def boxes(tick):
    def draw(canvas, x, y, text):
        if text.startswith(("Equity", "X Equity", "Commodity", "Interest")):
            tick(canvas, x, y, text.startswith("X "))
            x, text = x + 16, text.removeprefix("X ")
        plain(canvas, x, y, text)

    return draw


def form_field(canvas, x, y, ticked):
    canvas.acroForm.checkbox(name=f"box{y}", x=x, y=y - 2, size=10, checked=ticked)


def dingbat(canvas, x, y, ticked):
    canvas.setFont("ZapfDingbats", SIZE)
    canvas.drawString(x, y, "✔" if ticked else "❏")
    canvas.setFont("Helvetica", SIZE)


@pytest.mark.parametrize(
    "traits",
    [
        {"columns_apart": True},
        {"sideways": True},
        {"draw": line_twice},
        {"draw": each_letter_twice},
        {"draw": words_backwards},
        {"draw": raised("Tuesday, 15", "th", by_rise=True)},
        {"draw": labels_a_line_low},
        {"draw": boxes(form_field)},
        {"draw": boxes(dingbat)},
    ],
)
def test_awkward_layouts(traits):
    assert_same_notice(read(typeset(TEXT, **traits)))


@pytest.mark.parametrize(
    ("after", "mark", "how", "read_as"),
    [
        ("of 66", "1", {"by_rise": True}, "¹"),
        ("of 66", "1", {"by_rise": False}, "¹"),
        ("of 66", "1", {"by_rise": True, "size": SIZE}, "¹"),
        ("= 126.60", "2", {"by_rise": True}, "²"),
        ("Karoo Coal Limited", "a", {"by_rise": True}, "†"),
        ("of 66", "(1)", {"by_rise": True}, "†"),
    ],
)
def test_a_footnote_mark_never_joins_its_word_or_figure(after, mark, how, read_as):
    data = typeset(TEXT, draw=raised(after, mark, **how))
    assert after + read_as in read_source(data, None).text
    assert read(data).events == parse(TEXT).events


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_rotation(degrees):
    assert_same_notice(read(rewritten(typeset(TEXT, draw=boxes(form_field)), rotate=degrees)))


@pytest.mark.parametrize("per_page", range(12, 39))
def test_a_page_may_break_anywhere(per_page):
    assert_same_notice(read(typeset(TEXT, per_page=per_page)))


@pytest.mark.parametrize(
    ("note", "status"), [("¹ Gross of dividends tax.", "verified"), ("¹ Less 5c a share.", "needs_review")]
)
def test_a_footnote_below_half_a_table(note, status):
    def draw(canvas, x, y, text):
        raised("of 66", "1", by_rise=True)(canvas, x, y, text)
        if text == "19DEC24 KRC PHY":
            plain(canvas, 50, 60, note)

    record = read(typeset(TEXT, per_page=20, draw=draw))
    assert [record.evidence[f"events[0].contracts[{row}]"].page for row in (0, 3)] == [1, 2]
    assert record.status == status


def test_a_plain_pdf_needs_neither_pdfplumber_nor_rendering(monkeypatch):
    monkeypatch.delattr(annotations.FormFields, "on_page")
    monkeypatch.delattr(render_diff, "render")
    assert_same_notice(read(typeset(TEXT)))


def test_hyphens_at_line_ends_and_ligatures():
    text = changed(changed(TEXT, "(Ex-date)", "(Ex-\ndate)"), "a special dividend", "a special divi-\ndend")
    assert_same_notice(read(typeset(text)))
    assert parse(changed(changed(TEXT, "Ex-date", "Ex\x02date"), "official", "oﬃcial")).events == parse(TEXT).events


def test_evidence_points_into_the_pages():
    data = typeset(TEXT)
    record, pages = read(data), read_source(data, None).text.split("\f")
    assert record.evidence["events[0].worked_example.new_strike"].page == 2
    for evidence in record.evidence.values():
        assert "\f".join(pages)[evidence.start : evidence.end] == evidence.quote
        assert evidence.quote.partition("\f")[0] in pages[evidence.page - 1]


@pytest.mark.parametrize("page", [1, 2, 3, 4])
@pytest.mark.parametrize("numbered", [True, False])
def test_a_missing_page_holds_the_notice(page, numbered):
    assert read(rewritten(typeset(TEXT, per_page=11, numbered=numbered), without_page=page)).status == "needs_review"


def test_a_missing_page_of_table_rows_shows_in_the_page_numbers():
    text = dividend(rows=[f"20MAR25 {{0}} PHY {strike}C\tSingle Stock" for strike in range(100, 160)])
    assert codes(read(rewritten(typeset(text), without_page=2))) == {"missing_page"}


def test_passwords():
    restricted, locked = (rewritten(typeset(TEXT, columns_apart=True), user_password=word) for word in ("", "sesame"))
    assert_same_notice(read(restricted))
    assert_same_notice(read(restricted, password="sesame"))
    assert_same_notice(read(locked, password="sesame"))
    assert codes(read(locked)) == codes(read(locked, password="wrong")) == {"password_required"}


def test_a_file_cut_short_is_unreadable():
    record = read(typeset(TEXT)[:1500])
    assert (record.status, codes(record)) == ("unreadable", {"damaged_file"})


@pytest.mark.parametrize("stamp", ["WITHDRAWN", "Void", "Public"])
def test_text_at_an_angle_holds_the_notice_whatever_it_says(stamp):
    assert codes(read(typeset(TEXT, stamp=stamp))) == {"stray_text"}


def test_too_many_pages(monkeypatch):
    monkeypatch.setattr(limits, "PAGES", 1)
    assert codes(read(typeset(TEXT))) == {"limit_exceeded"}


def test_garbage_is_told_from_tables():
    assert is_garbage("(cid:44)(cid:71)(cid:3) " * 30)
    assert is_garbage("".join(chr(ord(c) - 29) if c.isalpha() else c for c in TEXT))
    assert is_garbage("".join(chr(ord(c) + 1) if c.isalpha() else c for c in TEXT))
    assert not is_garbage(TEXT)
    assert not is_garbage("\n".join(f"AB{n}Q {n * 130}.50 12%" for n in range(60)))


def test_a_scan_is_read_with_no_network_call(monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("OCR tried to connect"))
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_: pytest.fail("OCR tried to look up a host"))
    record = read(scanned(typeset(TEXT, per_page=45)))
    event, expected = record.events[0], parse(TEXT).events[0]
    assert record.source.ocr
    assert "ocr_used" in codes(record, "warning")
    assert codes(record) <= {"ocr_doubt"}
    assert (event.id, event.dividends, event.contracts) == (expected.id, expected.dividends, expected.contracts)


def test_a_scan_without_the_extra_gives_the_install_command(monkeypatch):
    monkeypatch.setattr(ocr, "is_installed", lambda: False)
    record = read(scanned(typeset(TEXT)))
    assert (record.status, codes(record)) == ("unreadable", {"ocr_unavailable"})
    assert "pip install 'jse-notices[ocr]'" in record.findings[0].message
