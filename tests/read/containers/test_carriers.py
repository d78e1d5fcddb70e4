"""E-mails, and PDFs that carry files."""

import base64
import hashlib
from io import BytesIO

import pytest
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject, TextStringObject
from support.commands import lines, run
from support.sample_mail import (
    COVER,
    carrying_pdf,
    eml,
    msg,
    only,
    picture,
    read,
    stored_message,
    zipped,
)
from support.samples import ROOT, codes, dividend, notice

from jse_notices import Options, parse_bytes
from jse_notices.model import limits
from jse_notices.model.text import Document
from jse_notices.pipeline import parse_document

PDF = (ROOT / "notices/sample-special-dividend.pdf").read_bytes()
ORDINARY = notice("SATURDAY TESTING", "Testing starts soon.", number="7/2024")


@pytest.mark.parametrize("carry", [eml, msg, carrying_pdf])
def test_an_attachment_reads_as_it_would_alone(carry):
    record = only(carry({"notice.pdf": PDF, "image001.png": picture(600, 90), "list.xlsx": b"cells"}))
    assert record == parse_bytes(PDF, name="in/notice.pdf")[0]
    assert record.status == "verified"


def test_each_record_has_its_own_text_and_bytes():
    files = {"a.pdf": PDF, "b.txt": ORDINARY.encode()}
    parsed = parse_document(Document("in", bytes(eml(files, dividend("906/2024"), "Notices"))), Options())
    assert [(r.source.part, r.notice.number) for r in parsed.records] == [
        (1, "906/2024"),
        (2, "905/2024"),
        (3, "7/2024"),
    ]
    for record in parsed.records:
        assert record.evidence
        assert all(parsed.text_of(record)[e.start : e.end] == e.quote for e in record.evidence.values())
    assert {key: kept.data for key, kept in parsed.attachments.items()} == {
        hashlib.sha256(data).hexdigest(): data for data in files.values()
    }


def test_carriers_inside_carriers():
    forwarded = eml({"notices.zip": zipped(**{"a.txt": dividend()})})
    assert read(eml({"": forwarded}, "FYI")) == [("/forwarded.eml/notices.zip/a.txt", "verified")]
    assert read(zipped(**{"a.MSG": msg({"b.pdf": carrying_pdf({"c.pdf": PDF})})})) == [
        ("/a.MSG/b.pdf/c.pdf", "verified")
    ]
    assert read(eml({"": eml(body=dividend())}, "FYI")) == [("/forwarded.eml", "verified")]


def test_a_forwarded_message_that_was_encoded():
    head = (
        b"From: a@example.com\nMIME-Version: 1.0\nContent-Type: message/rfc822\nContent-Transfer-Encoding: base64\n\n"
    )
    assert read(head + base64.encodebytes(bytes(eml({"a.pdf": PDF})))) == [("/forwarded.eml/a.pdf", "verified")]


def test_a_message_embedded_in_an_outlook_message():
    inner = {"1000001E": dividend().encode("cp1252")}
    attachment = {"3001001F": "Notice".encode("utf-16-le"), "3701000D": inner}
    data = stored_message(**{"__attach_version1.0_#00000000": attachment})
    assert read(data) == [("/Notice.msg", "verified")]
    assert only(data) == only(data)


def test_a_paper_clip_on_a_page():
    writer, out, stream = PdfWriter(clone_from=BytesIO(carrying_pdf({}, COVER))), BytesIO(), DecodedStreamObject()
    stream.set_data(PDF)
    content = DictionaryObject({NameObject("/F"): writer._add_object(stream)})
    file = DictionaryObject({NameObject("/F"): TextStringObject("a.pdf"), NameObject("/EF"): content})
    clip = writer.add_annotation(0, {"/Subtype": "/FileAttachment", "/Rect": [10, 10, 30, 30]})
    clip[NameObject("/FS")] = file
    writer.write(out)
    assert read(out.getvalue()) == [("/a.pdf", "verified")]


def test_a_notice_that_has_attachments_of_its_own():
    writer, out = PdfWriter(clone_from=BytesIO(PDF)), BytesIO()
    writer.add_attachment("margins.txt", ORDINARY.encode())
    writer.write(out)
    assert read(out.getvalue()) == [("", "verified"), ("/margins.txt", "no_event")]


@pytest.mark.parametrize(
    "carrier",
    [
        eml(),
        eml({"logo.png": picture(200, 80), "menu.txt": "Soup", "": eml()}),
        eml(body="From: JSE\nSubject: JSE Market Notice 905/2024\nDate: 9 October 2024\n\nSee https://example.com"),
        msg(),
        carrying_pdf({"menu.txt": "Soup"}, COVER),
    ],
    ids=["eml", "other files", "a link", "msg", "pdf"],
)
def test_a_carrier_with_no_notice_gets_one_record(carrier):
    record = only(carrier)
    assert (record.source.path, record.status, codes(record)) == ("in", "not_a_notice", {"no_notice_inside"})


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("notice.docx", zipped(**{"word/document.xml": ""})),
        ("scan.png", picture(1200, 1700)),
        ("notice.pdf", PDF[:900]),
        ("notice.pdf", b""),
    ],
    ids=["docx", "scan", "damaged", "empty"],
)
def test_an_attachment_that_may_be_the_notice_is_never_passed_over(name, content):
    assert read(eml({name: content})) == [(f"/{name}", "unreadable")]
    assert read(eml({"a.pdf": PDF, name: content})) == [("/a.pdf", "verified"), (f"/{name}", "unreadable")]


@pytest.mark.parametrize("carry", [eml, msg])
def test_the_rest_of_a_body_that_exchange_made_a_file(carry):
    for words, status in (("Regards", "verified"), ("This one is off.", "needs_review")):
        files = {"a.txt": dividend(), "ATT00001.htm": f"<html><body>{words}</body></html>"}
        assert read(carry(files)) == [("/a.txt", status)]


def test_a_name_cannot_leave_its_carrier_and_each_path_is_distinct():
    files = {"../../a.txt": dividend(), "C:\\x\\a.txt": ORDINARY, "copy.txt": dividend()}
    assert read(eml(files)) == [("/a.txt", "verified"), ("/a.txt (2)", "no_event")]


@pytest.mark.parametrize("size", [(1920, 480), (1200, 600), (600, 90)])
def test_a_banner_needs_no_person(size):
    assert read(eml({"a.pdf": PDF, "banner.png": picture(*size)})) == [("/a.pdf", "verified")]


def test_a_picture_is_judged_at_the_size_at_which_it_is_shown():
    for width, records in ((200, 1), (900, 2)):
        message = eml({"a.pdf": PDF, "logo.png": picture(900, 900)}, html_body=f'<img width={width} src="cid:logo">')
        message.get_payload()[-1]["Content-ID"] = "<logo>"
        assert len(read(message)) == records


@pytest.mark.parametrize("carry", [eml, msg, carrying_pdf])
@pytest.mark.parametrize(("limit", "value"), [("ATTACHED_BYTES", 9999), ("ZIP_MEMBERS", 1), ("ZIP_DEPTH", 1)])
def test_the_limits_count_across_carriers(monkeypatch, carry, limit, value):
    monkeypatch.setattr(limits, limit, value)
    assert codes(only(carry({"in.zip": zipped(**{"a.txt": " " * 10_000})}))) == {"limit_exceeded"}


def test_the_commands_take_a_mail(inbox, tmp_path):
    (inbox / "a.eml").write_bytes(bytes(eml({"notice.txt": dividend(), "logo.png": picture(90, 90)})))
    (inbox / "b.eml").write_bytes(bytes(eml({"notice.txt": dividend()}, "Please disregard.")))
    result = run("parse", inbox, "--out", tmp_path / "out")
    assert [record["status"] for record in lines(result)] == ["verified", "needs_review"]
    assert "Skipped 1 file" in result.stderr
    assert len(list((tmp_path / "out").iterdir())) == 2
    assert run("explain", inbox / "a.eml", "--source").stdout == dividend()
    assert "position_factor" in run("adjust", inbox / "a.eml", "--close", "131.10").stdout


def test_an_archive_keeps_the_cover_note_with_the_notice(archive, inbox):
    (inbox / "a.msg").write_bytes(msg({"a.txt": dividend(), "b.txt": dividend("906/2024", "OLF")}))
    (inbox / "b.eml").write_bytes(bytes(eml({"c.txt": dividend("907/2024", "GRV")}, "Please disregard.", "Notice")))
    archive.ingest(inbox)
    assert archive.reread(apply=True) == []
    assert sorted(entry.event.underlying.code for entry in archive.events()) == ["KRC", "OLF"]
    assert len(archive.waiting()) == 1
