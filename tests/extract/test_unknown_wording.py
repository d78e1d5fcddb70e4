"""Every word of a notice is accounted for, or the notice says which were not."""

import re
from datetime import date

import pytest
from support.sample_pdfs import typeset
from support.samples import changed, codes, dividend, fixture, parse

from jse_notices import AdjustmentRefused, InputError, Options, adjust_event, parse_bytes, parse_text, read_wordings

WARN = Options(unknown_wording="warn")
DIRECTORS = (
    "JSE Limited Reg No: 2005/022939/06 Executive Directors: Dr A Sample (Group CEO), BC Example (CFO)\n"
    "Non-Executive Directors: D van der Sample (Chairman), EF Specimen,\nG Model Group Company Secretary: HI Sample\n"
)


def unknown(record):
    return [finding for finding in record.findings if finding.code == "unknown_wording"]


def test_the_finding_quotes_the_sentence_and_marks_what_departs():
    text = changed(dividend(), "are multiplied by this", "are seldom multiplied by this")
    record = parse(text)
    (finding,) = unknown(record)
    sentence = "Positions are seldom multiplied by this factor and rounded to the nearest whole contract"
    assert (record.status, record.evidence[finding.field].quote) == ("needs_review", sentence)
    assert finding.new_words == ["seldom"]
    assert record.events[0].dividends == parse(dividend()).events[0].dividends


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("MARKET NOTICE", "DRAFT MARKET NOTICE"),
        ("MARKET NOTICE", "EXAMPLE MARKET NOTICE"),
        ("- SPECIAL DIVIDEND", "- OPTION CONTRACTS - SPECIAL DIVIDEND"),
        ("Sample Signatory", "Sample Signatory Unsigned"),
        ("Sample Signatory", "DRAFT"),
        ("Sample Signatory", "Pending Review"),
        ("Sample Signatory", "Mokoena DRAFT"),
        ("is the underlying.", "is the underlying (Futures)."),
        ("Number:\t905/2024", "Number:\t905/2024 (for comment)"),
        ("TREATMENT OF KAROO", "TREATMENT OF HYPOTHETICAL KAROO"),
        ("- SPECIAL DIVIDEND", "- POSSIBLE SPECIAL DIVIDEND"),
        ("Derivatives Operations", "Derivatives Operations (unsigned copy)"),
        ("Karoo Coal Limited (KRC)", "Karoo Coal Will Not Confirm That It (KRC)"),
        ("Karoo Coal Limited (KRC)", "Karoo Coal Limited Preference (KRC)"),
        ("110P\tSingle Stock", "110P\tSingle Stock\nKRCD\tDividend Future"),
        ("19DEC24 KRC PHY\t", "KRCD\tDividend Future\n19DEC24 KRC PHY\t"),
        ("110P\tSingle Stock", "110P\tSingle Stock unadjusted"),
        ("KRC PHY 110P", "KRC PHY 110P EXCL"),
        ("this factor and", "this factor? And"),
        ("on Wednesday, 16 October 2024 (Ex-date)", "on <ex_date> (Ex-date)"),
        ("example.com.", "example.com. Obsolete"),
        ("The contracts are:", "Notice 905/2024 is withdrawn. The contracts are:"),
        ("The contracts are:", "Executive Directors: have changed their minds.\nThe contracts are:"),
    ],
)
def test_no_part_of_a_notice_is_passed_over(old, new):
    assert "unknown_wording" in codes(parse(changed(dividend(), old, new)))


def test_a_code_is_not_found_inside_a_word_of_the_letterhead():
    letterhead = "One Exchange Square Gwen Lane Sandown South Africa jse.co.za\n"
    assert parse(changed(dividend(code="OUT"), "MARKET NOTICE", f"{letterhead}MARKET NOTICE")).status == "verified"


def test_a_special_dividend_has_to_be_declared_as_one():
    record = parse(changed(dividend(), "pay a special dividend", "pay a dividend"))
    assert (codes(record), record.events[0].dividends[0].type) == ({"type_mismatch"}, "special")


@pytest.mark.parametrize(
    ("rule", "status"),
    [
        ("No adjustment will be made to futures. Option positions will remain unchanged.", "verified"),
        ("No adjustment will be made to options.", "needs_review"),
    ],
)
def test_no_adjustment_has_to_be_said_of_futures_and_of_options(rule, status):
    whole = "No adjustment will be made to futures or options on PKR."
    assert parse(changed(fixture("other-kinds/odd-lot-offer"), whole, rule)).status == status


@pytest.mark.parametrize(
    "name",
    ["Old Mutual Limited", "New Frontier Properties Ltd", "Mr Price Group Ltd", "E.ON SE", "A.B. Sample - Lines A/S"],
)
def test_a_name_may_hold_words_of_the_forms(name):
    record = parse(dividend().replace("Karoo Coal Limited", name).replace("KAROO COAL LTD", name.upper()))
    assert (record.status, record.events[0].underlying.name) == ("verified", name)


@pytest.mark.parametrize("before", ["by this factor", "20MAR25 KRC CSH CFD", "2. OPTION"])
def test_a_foot_on_one_page_only_may_fall_anywhere(before):
    record = parse(changed(dividend(), before, f"\n{DIRECTORS}{before}"))
    assert (record.status, record.events) == ("verified", parse(dividend()).events)


def test_a_line_that_runs_on_every_page_is_accounted_for():
    lines = dividend().splitlines()
    text = "\n".join([*lines[:20], "Not for release", "\f", *lines[20:], "Not for release"])
    (finding,) = unknown(record := parse(text))
    assert record.evidence[finding.field].quote.strip() == finding.wording == "Not for release"


@pytest.mark.parametrize(
    ("word", "slip", "status"),
    [
        ("multiplied", "multipleid", "verified"),
        ("underlying", "undelying", "verified"),
        ("underlying", "under-lying", "verified"),
        ("nearest", "dearest", "needs_review"),
        ("nearest", "neatrest", "needs_review"),
    ],
)
def test_a_typo_is_forgiven_only_where_it_can_be_no_other_word(word, slip, status):
    assert parse(changed(dividend(), word, slip)).status == status


@pytest.mark.parametrize("stand_in", ["", " ", "\ufffd", "O", "b"])
def test_lost_ligatures_are_mended(stand_in):
    text = dividend().replace("Karoo Coal", "Baltic Cotton").replace("KAROO COAL", "BALTIC COTTON")
    record = parse(re.sub("ti|tt|ft", stand_in, text))
    assert (record.status, record.events[0].underlying.name) == ("verified", "Baltic Cotton Limited")


def test_an_accepted_sentence_has_the_events_own_terms_as_slots():
    said = "Karoo Coal ({code}) thanks holders, who get {cents} cents after {day} October 2024."
    first = parse(dividend(extra=said.format(code="KRC", cents=60, day=15)))
    (finding,) = unknown(first)
    assert finding.wording == "{name} ({code}) thanks holders, who get {special_dividend} after {ldt}"
    accepted = Options(wordings=frozenset({finding.wording.upper()}))

    def later(**words):
        extra = said.format(**{"code": "ABC", "cents": 75, "day": 22, **words})
        return parse(dividend("910/2024", "ABC", 75, date(2024, 10, 22), extra), options=accepted).status

    assert [later(), later(cents=76), later(day=23)] == ["verified", "needs_review", "needs_review"]


@pytest.mark.parametrize("before", ["This covers", "1. FUTURES", "Spot price = 130", "Options factor", "Send any"])
def test_a_sentence_has_one_wording_wherever_it_stands(before):
    record = parse(changed(dividend(), before, f"Our desk closes early on Fridays.\n{before}"))
    assert [finding.wording for finding in unknown(record)] == ["Our desk closes early on Fridays"]


def test_accepting_a_sentence_also_answers_the_warning_sign_in_it():
    text = dividend(extra="The roadshow was postponed.")
    assert codes(parse(text)) == {"unknown_wording", "unread_instruction"}
    assert parse(text, options=Options(wordings=frozenset({"The roadshow was postponed."}))).status == "verified"


def test_warn_keeps_the_warning_signs_as_errors():
    harmless = parse(dividend(extra="Our desk closes early."), options=WARN)
    assert (harmless.status, codes(harmless, "warning")) == ("verified", {"unknown_wording"})
    assert codes(parse(dividend(extra="The dividend was postponed."), options=WARN)) >= {"unread_instruction"}


def test_a_file_of_wordings(tmp_path):
    (tmp_path / "w.txt").write_text("# Accepted\r\n\r\nOur desk closes early.\r\n", encoding="utf-16")
    options = Options(wordings=read_wordings(tmp_path / "w.txt"))
    assert parse_bytes(typeset(dividend(extra="Our desk closes early.")), options=options)[0].status == "verified"
    with pytest.raises(InputError, match="missing"):
        read_wordings(tmp_path / "missing.txt")


def test_an_unknown_sentence_holds_only_its_own_notice():
    texts = [dividend(), dividend("907/2024", "ABC", extra="Our desk closes early."), dividend("908/2024", "DEF")]
    records = parse_text("\n".join(texts))
    assert [record.status for record in records] == ["verified", "needs_review", "verified"]
    with pytest.raises(AdjustmentRefused, match="closes early"):
        adjust_event(records[1], close="130")


@pytest.mark.parametrize(
    ("sentence", "regardless"),
    [("The JSE will not reverse the adjustment should the vote fail.", True), ("", None)],
)
def test_adjusts_regardless(sentence, regardless):
    text = changed(fixture("dividends/special-usd-conditional"), "had passed.", f"had passed. {sentence}")
    record = parse(text)
    (warning,) = (finding for finding in record.findings if finding.code == "conditional_event")
    assert (record.status, record.events[0].adjusts_regardless) == ("verified", regardless)
    assert ("Do not wait" in warning.message) == bool(regardless)
