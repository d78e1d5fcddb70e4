import csv
from datetime import date
from itertools import permutations

import pytest
from support.commands import run
from support.sample_mail import eml
from support.sample_pdfs import rewritten, scanned, typeset
from support.samples import changed, dividend, fixture, notice

from jse_notices import Archive, Options
from jse_notices.read.pdf import ocr

ORIGINAL = dividend("901/2024")
REPLACEMENT = dividend("902/2024", cents=75, ldt=date(2024, 10, 22), extra="This replaces Notice 901/2024.")
SECOND_REPLACEMENT = dividend("903/2024", cents=80, extra="This replaces Notice 902/2024.")
WITHDRAWAL = notice("WITHDRAWAL", "Notice 902/2024 is withdrawn.", number="904/2024")
FAULTY_REPLACEMENT = changed(REPLACEMENT, "of 75 cents", "of 57 cents")


def feed(archive, **filters):
    return [(entry.action, entry.notice.number) for entry in archive.events(**filters)]


def test_one_notice_in_many_files_is_one_entry(archive, deliver):
    deliver(a=ORIGINAL, b=ORIGINAL, c=typeset(ORIGINAL))
    summary = deliver(d=ORIGINAL.upper(), e=" ".join(ORIGINAL.split()), cut=ORIGINAL[:900])
    assert feed(archive) == [("new", "901/2024")]
    assert (summary.unchanged, summary.fed, summary.waiting) == (3, 0, 0)


def test_replacement_then_withdrawal(archive, deliver):
    for name, text in {"a": ORIGINAL, "b": REPLACEMENT, "c": WITHDRAWAL}.items():
        deliver(**{name: text})
    new, amended, withdrawn = archive.events()
    assert feed(archive) == [("new", "901/2024"), ("amended", "902/2024"), ("withdrawn", "902/2024")]
    assert (amended.supersedes.cursor, amended.supersedes.event_id) == (new.cursor, new.event.id)
    assert amended.event.id != new.event.id
    assert withdrawn.reason == "Notice 904/2024 withdraws notice 902/2024."
    assert feed(archive, after=amended.cursor) == [("withdrawn", "902/2024")]
    assert feed(archive, in_force=True) == []


@pytest.mark.parametrize(
    ("texts", "in_force"),
    [
        ([ORIGINAL, REPLACEMENT, SECOND_REPLACEMENT], ["903/2024"]),
        ([ORIGINAL, REPLACEMENT, WITHDRAWAL], []),
        ([ORIGINAL, FAULTY_REPLACEMENT, dividend("910/2024", "ABC")], ["910/2024"]),
        ([ORIGINAL, dividend("901/2024", cents=61), REPLACEMENT], ["902/2024"]),
        ([ORIGINAL, dividend("901/2024", cents=61)], []),
        ([ORIGINAL, changed(ORIGINAL, "of 60 cents", "of 61 cents")], []),
        ([ORIGINAL, dividend("911/2024")], []),
        ([ORIGINAL, dividend("901A/2024", ldt=date(2024, 10, 22))], []),
        ([ORIGINAL, changed(dividend("912/2024", ldt=date(2024, 10, 22)), "TREATMENT", "REVISED TREATMENT")], []),
        ([ORIGINAL, notice("CORRECTION", "This corrects Notice 901/2024.", number="913/2024")], []),
        ([REPLACEMENT, dividend("914/2024", extra="This replaces Notice 901/2024.")], []),
        ([REPLACEMENT, dividend("901/2024", extra="This replaces Notice 902/2024.")], []),
        ([ORIGINAL, changed(REPLACEMENT, "Notice 901", "Notice 109")], []),
        ([ORIGINAL, notice("KAROO COAL (KRC) CORPORATE ACTION", "The ex-date may be postponed.")], []),
    ],
    ids=["chain", "withdrawn", "faulty replacement", "dispute replaced", "sources disagree", "faulty copy", "unlinked",
         "lettered reissue", "unnamed update", "bare correction", "fork", "loop", "mistyped number", "postponed"],
)  # fmt: skip
def test_what_is_in_force_does_not_depend_on_the_order(texts, in_force, tmp_path, no_workers):
    for index, text in enumerate(texts):
        (tmp_path / f"{index}.txt").write_text(text)
    for attempt, order in enumerate(permutations(range(len(texts)))):
        with Archive(tmp_path / f"{attempt}.db", create=True) as archive:
            archive._database.sql.execute("PRAGMA synchronous = OFF")
            for index in order:
                archive.ingest(tmp_path / f"{index}.txt")
            assert [number for _, number in feed(archive, in_force=True)] == in_force
            assert replay(archive) == {entry.cursor for entry in archive.events(in_force=True)}
            assert in_force or WITHDRAWAL in texts or archive.waiting()


def replay(archive):
    """What a consumer holds after following the feed. It must never hold one event twice."""
    held = {}
    for entry in archive.events():
        if entry.supersedes:
            held.pop(entry.supersedes.cursor, None)
        if entry.action != "withdrawn":
            assert entry.event.id not in held.values()
            held[entry.cursor] = entry.event.id
    return set(held)


def test_one_notice_may_withdraw_several(archive, deliver):
    deliver(a=ORIGINAL, b=dividend("910/2024", "ABC"))
    deliver(c=notice("WITHDRAWAL", "Notices 901/2024 and 910/2024 are withdrawn."))
    assert feed(archive, after=2) == [("withdrawn", "910/2024"), ("withdrawn", "901/2024")]


def test_a_notice_number_names_all_its_like_copies(archive, deliver):
    deliver(a=FAULTY_REPLACEMENT, b=typeset(FAULTY_REPLACEMENT))
    assert archive.record("902/2024").status == "needs_review"
    archive.correct("902/2024", {"events[0].dividends[0].amount": "0.75"}, by="Desk", reason="Typo")
    assert (feed(archive), archive.waiting()) == ([("new", "902/2024")], [])
    deliver(c=typeset(REPLACEMENT))
    archive.dismiss("902/2024", by="Desk", reason="Test")
    assert feed(archive, in_force=True) == []


def test_an_attachment_keeps_its_own_text_and_bytes(archive, inbox):
    pdf = typeset(ORIGINAL)
    (inbox / "a.eml").write_bytes(bytes(eml({"a.pdf": pdf}, body="")))
    archive.ingest(inbox)
    case = archive.case("901/2024")
    number = case.record.evidence["notice.number"]
    assert (case.text[number.start : number.end], archive.source(case.id)) == (number.quote, pdf)


def test_a_finding_code_of_a_later_release_is_passed_on(archive, deliver):
    deliver(a=ORIGINAL)
    finding = '[{"code": "not_yet_invented", "severity": "warning", "message": "New."}]'
    archive._database.sql.execute("UPDATE feed SET entry = json_set(entry, '$.warnings', json(?))", (finding,))
    archive._database.sql.execute("UPDATE records SET parsed = json_set(parsed, '$.findings', json(?))", (finding,))
    assert next(archive.events()).warnings == archive.record("901/2024").findings != []


def test_history_is_readable_and_mentions_what_waits(deliver, tmp_path):
    deliver(a=ORIGINAL, b=changed(dividend("910/2024", "ABC"), "Tuesday", "Monday"))
    deliver(c=REPLACEMENT)
    db = ["--db", tmp_path / "archive.db"]
    table = run("events", *db, "--format", "table", "--ex-from", "2024-10-14", "--ex-to", "2024-10-18")
    assert [row.split()[:4] for row in table.stdout.splitlines()[2:]] == [
        ["2024-10-16", "KRC", "new", "901/2024"],
        ["2024-10-23", "KRC", "amended", "902/2024"],
    ]
    assert "Notice 910/2024, ABC, ex-date 2024-10-16" in table.stderr
    sheet = run("events", *db, "--format", "csv", "--underlying", "KRC")
    rows = csv.DictReader(sheet.stdout.lstrip("\ufeff").splitlines())
    assert [(row["cursor"], row["supersedes"], row["special_dividend"]) for row in rows] == [
        ("1", "", "0.60"),
        ("2", "1", "0.75"),
    ]
    assert sheet.stderr == ""


def test_a_file_overwritten_with_other_terms_is_held(archive, deliver):
    deliver(a=ORIGINAL)
    deliver(a=dividend("901/2024", cents=61))
    assert feed(archive) == [("new", "901/2024"), ("withdrawn", "901/2024")]
    assert [item.held for item in archive.waiting()] == [True, True]


def test_filters(archive, deliver):
    deliver(a=ORIGINAL, b=fixture("other-kinds/split"))
    deliver(c=REPLACEMENT)
    old_day = {"ex_from": date(2024, 10, 16), "ex_to": date(2024, 10, 16)}
    assert [entry.event.underlying.code for entry in archive.events(type="share_split")] == ["GRV"]
    assert feed(archive, underlying="krc") == [("new", "901/2024"), ("amended", "902/2024")]
    assert feed(archive, **old_day) == [("new", "901/2024"), ("amended", "902/2024")]
    assert feed(archive, in_force=True, **old_day) == []


@pytest.mark.parametrize(
    "false_start", [b"", typeset(ORIGINAL)[:900], ORIGINAL[:200].encode()], ids=["empty", "pdf", "text"]
)
def test_a_half_written_file_stops_waiting_once_it_is_whole(archive, deliver, false_start):
    assert deliver(a=false_start).waiting == 1
    assert deliver(a=ORIGINAL).waiting == 0
    assert (feed(archive), archive.status().records) == ([("new", "901/2024")], {"verified": 1})


def test_a_scan_is_tried_again_once_ocr_is_installed(archive, deliver, monkeypatch):
    monkeypatch.setattr(ocr, "is_installed", lambda: False)
    assert deliver(a=scanned(typeset(ORIGINAL, per_page=45))).read == {"unreadable": 1}
    assert deliver().read == {}
    monkeypatch.setattr(ocr, "is_installed", lambda: True)
    monkeypatch.setattr(ocr, "recognise", lambda page, number: ocr.Scan(ORIGINAL, [], []))
    assert deliver().read == {"verified": 1}
    assert (feed(archive), archive.waiting(), deliver().read) == ([("new", "901/2024")], [], {})


def test_a_locked_pdf_is_tried_again_with_a_password(archive, deliver, inbox, tmp_path):
    deliver(a=rewritten(typeset(ORIGINAL), user_password="sesame"))
    with Archive(tmp_path / "archive.db", options=Options(password="sesame")) as again:
        assert again.ingest(inbox).fed == 1
    assert archive.reread(apply=True)[0].kept
    assert feed(archive, in_force=True) == [("new", "901/2024")]


def test_status_counts_and_gaps(archive, deliver):
    numbers = ["2/2022", "1/2024", "2A/2024", "4/2024", "9/2024", "F708"]
    deliver(**{f"n{index}": notice("TESTING", "Soon.", number=number) for index, number in enumerate(numbers)}, bad="")
    status = archive.status()
    assert (status.records, status.waiting) == ({"no_event": 6, "unreadable": 1}, 1)
    assert status.gaps == {2022: ["1"], 2023: ["all"], 2024: ["3", "5-8"]}
