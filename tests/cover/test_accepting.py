"""Accepting the sentences of a cover note, singly and as a footer. All are samples."""

import pytest
from support.sample_mail import SMALL_PRINT, eml, only, record_under_note
from support.samples import dividend

from jse_notices import Options, parse_bytes


def test_any_notice_number_is_a_slot():
    (finding,) = record_under_note("Our ticket for 905/2024 also tracks 871/2024.").findings
    assert finding.wording == "In a cover note: Our ticket for {number} also tracks {notice}."
    as_released = "In a cover note: Our ticket for {number} also tracks 871/2024."
    for accepted in (finding.wording, as_released):
        assert (
            record_under_note("Our ticket for 905/2024 also tracks 12/2023.", wordings={accepted}).status == "verified"
        )


FOOTER = "Regards\nPieter\nT: 021 555 0100\n\nBanking made simple.\n\nWe have moved to new premises in Rosebank.\n"


@pytest.mark.parametrize(
    "carry", [lambda note: eml({"a.txt": dividend()}, note), lambda note: eml(body=f"{dividend()}\n{note}")]
)
def test_the_lines_of_a_footer_are_accepted_together(carry):
    findings = only(carry(FOOTER)).findings
    assert len(findings) == 2
    assert findings[0].wording_group == findings[1].wording_group is not None
    (record,) = parse_bytes(bytes(carry(FOOTER)), options=Options(wordings={found.wording for found in findings}))
    assert record.status == "verified"


@pytest.mark.parametrize(
    "note",
    [
        f"The board has second thoughts.\n\n{FOOTER}",
        f"Thanks.\n\nThe board has second thoughts.\n\n{FOOTER}",
        f"The board has second thoughts. {SMALL_PRINT}\n{FOOTER}",
        f"The board has second thoughts.\n\n{SMALL_PRINT}\nBanking made simple.",
        f"{FOOTER}\nPS the board has second thoughts.",
        f"{FOOTER}\nThey have second thoughts.",
        f"{FOOTER}\nKRC has second thoughts.",
        f"{FOOTER}\nFrom: JSE\nTo: Ops\n\nThe board has second thoughts.",
    ],
)
def test_a_sentence_of_the_message_is_never_in_the_footers_group(note):
    groups = {"second thoughts" in f.message: bool(f.wording_group) for f in record_under_note(note).findings}
    assert groups == {True: False, False: True}


def test_a_sentence_is_accepted_once_for_all_notices():
    (finding,) = record_under_note("KRC is one for the pension book.").findings
    other = dividend(code="OLF")
    assert (
        record_under_note("OLF is one for the pension book.", attached=other, wordings={finding.wording}).status
        == "verified"
    )
