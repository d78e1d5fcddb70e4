"""Folders, ZIPs, files of other types, and limits."""

import os
import struct
import sys
import tracemalloc
import zipfile
from pathlib import Path

import pytest
from support.sample_mail import zipped
from support.samples import codes, dividend, notice

from jse_notices import InputError, parse_bytes, parse_paths
from jse_notices.model import limits
from jse_notices.read.inputs import Listing, documents_in_bytes

ORDINARY = notice("SATURDAY TESTING", "Testing starts soon.")


@pytest.mark.parametrize(
    ("data", "code", "words"),
    [
        (b"", "empty_file", "empty"),
        (b" \n", "empty_file", "blank"),
        (zipped(**{"word/document.xml": ""}), "unsupported_type", "DOCX"),
        (zipped(**{"xl/workbook.xml": ""}), "unsupported_type", "XLSX"),
        (b"<!DOCTYPE html><html><body>403 Forbidden</body></html>", "unsupported_type", "web page"),
        (b"\x89PNG\r\n", "unsupported_type", "PNG"),
        (bytes(range(256)), "unsupported_type", "binary"),
        (zipped(**{"a.txt": ORDINARY})[:60], "damaged_file", "ZIP"),
        (zipped(**{"a.png": ""}), "empty_file", "ZIP"),
        (b"word " * 300_000, "limit_exceeded", "characters"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_finding_says_what_the_file_is(data, code, words):
    (record,) = parse_bytes(data, name="notice.pdf")
    assert (record.status, codes(record)) == ("unreadable", {code})
    assert words in record.findings[0].message


def test_type_is_told_by_content():
    assert parse_bytes(dividend().encode(), name="notice.pdf")[0].status == "verified"


def test_zip_members_come_in_name_order():
    data = zipped(
        **{"b.TXT": dividend(), "a/in.zip": zipped(**{"c.md": ORDINARY}), "logo.png": "", "__MACOSX/._b.txt": "x"}
    )
    found = [(record.source.path, record.status) for record in parse_bytes(data, name="all.zip")]
    assert found == [("all.zip/a/in.zip/c.md", "no_event"), ("all.zip/b.TXT", "verified")]


def test_a_damaged_member_costs_only_itself():
    data = bytearray(zipped(**{"a.txt": ORDINARY, "b.txt": ORDINARY}))
    data[60] ^= 0xFF
    assert [record.status for record in parse_bytes(bytes(data))] == ["unreadable", "no_event"]


@pytest.mark.parametrize(
    ("limit", "value"), [("ZIP_EXPANDED_BYTES", 9999), ("ZIP_MEMBERS", 1), ("ZIP_DEPTH", 1), ("DOCUMENT_BYTES", 9999)]
)
def test_zip_limits(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    (record,) = parse_bytes(zipped(**{"in.zip": zipped(**{"a.txt": " " * 10_000})}))
    assert codes(record) == {"limit_exceeded"}


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_each_way_to_pack(method):
    assert [record.status for record in parse_bytes(zipped(method, **{"a.txt": ORDINARY}))] == ["no_event"]


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_member_is_not_expanded_past_its_declared_size(method):
    data = bytearray(zipped(method, **{"a.txt": bytes(10 * limits.MEGABYTE)}))
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 100)
    tracemalloc.start()
    (document,) = documents_in_bytes(bytes(data), "bomb.zip", Listing())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (document.problem.code, peak < limits.MEGABYTE) == ("damaged_file", True)


def test_a_messy_folder_gives_one_record_for_each_document(inbox):
    (inbox / "sub").mkdir()
    (inbox / "sub/up").symlink_to(inbox)
    (inbox / "dangling.pdf").symlink_to("nowhere")
    (inbox / "loop.pdf").symlink_to("loop.pdf")
    os.mkfifo(inbox / "pipe.txt")
    (inbox / "photo.jpg").write_text("")
    (inbox / "sub/-new\nline.TXT").write_text(ORDINARY)
    records = list(parse_paths([inbox, inbox / "sub"]))
    assert [(r.source.path.removeprefix(f"{inbox}/"), r.status) for r in records] == [
        ("dangling.pdf", "unreadable"),
        ("loop.pdf", "unreadable"),
        ("pipe.txt", "unreadable"),
        ("sub/-new\nline.TXT", "no_event"),
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_a_name_that_is_not_utf8(inbox):
    (inbox / os.fsdecode(b"caf\xe9.txt")).write_text(ORDINARY)
    (record,) = parse_paths(inbox)
    assert record.source.path.endswith("caf\\xe9.txt")


def test_a_missing_path_is_a_wrong_call(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        parse_paths(tmp_path / "absent")


def test_subfolders_are_read_on_a_drive_without_inode_numbers(inbox, monkeypatch, no_workers):
    for name in ("a", "b"):
        (inbox / name).mkdir()
        (inbox / name / "notice.txt").write_text(ORDINARY)
    (inbox / "b/up").symlink_to(inbox)
    real = Path.stat
    monkeypatch.setattr(Path, "stat", lambda path, **how: os.stat_result((real(path, **how)[0], 0, *real(path)[2:])))
    assert [Path(record.source.path).parent.name for record in parse_paths(inbox)] == ["a", "b"]
