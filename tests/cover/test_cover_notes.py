"""What a subject or a cover note may say, and what holds the notice that it came with. All are samples."""

import pytest
from support.sample_mail import carrying_pdf, eml
from support.samples import codes, dividend, notice

from jse_notices import Options, parse_bytes
from jse_notices.cover.unknown_sentences import footer_start

SMALL_PRINT = """\
This message and any attachments are confidential and may be legally privileged. If you are not the intended
recipient, please disregard it and notify the sender. Delete it from your system. Sample Bank accepts no liability for
any virus that it may carry.
"""
HARMLESS = [
    "",
    "FYI",
    "Hi Sarah,\n\nCould you please load the attached before Friday? Let me know once done.\n\nThanks,\nPieter",
    "Good morning all\n\nAttached is notice 905/2024 on the Karoo Coal (KRC) special dividend of 60 cents per share.",
    "The LDT is Tuesday, 15 October 2024 and the ex-date is 16 October.",
    "Please find attached the treatment of the KRC special dividend. Futures positions will be adjusted.",
    "Should you have any queries, please do not hesitate to contact clearops@example.com or +27 11 555 0100.",
    "See attached.\n\nRegards\nJohn Smith\nHead of Fund Accounting\n1 Sample Street, Cape Town\nT: 021 555 0100",
    f"See attached.\n\n{SMALL_PRINT}",
    "CAUTION: This email originated from outside the organisation. Do not click links unless you know the sender.",
    "-----Original Message-----\nFrom: JSE\nSent: 10 October 2024\nTo: Ops\nSubject: Notice 905/2024\n\nAttached.",
    "Sent from my iPhone",
    "Looping in the middle office. Can you set it up in Murex? Give me a ring with any questions.",
]
MATERIAL = [
    "Please disregard the attached.",
    "Hold off for now.",
    "This is the old one.",
    "The board has pulled it.",
    "Gekanselleer.",
    "Cancelled",
    "Trading is prohibited on the day.",
    "Please load this after the vote.",
    "Please find attached the shelved notice.",
    "Please see attached, which the board disowns.",
    "Please bin the attached.",
    "The regulator blocks the payment.",
    "See attached.\n\nRegards\nPieter\n\nEvent Scrapped",
    "Hi All, Withdrawn",
    "A new notice will follow.",
    "This applies to futures only.",
    "Please process if the vote passes.",
    "The ex-date is 15 October 2024.",
    "The ex-date is Thursday.",
    "The special dividend is 70 cents.",
    "Please see notice 906/2024.",
    "Please see the revised notice.",
    "See attached ❌",
    "See attached.\n\nRegards\nPieter\n\nPS they have shelved it",
    "See attached.\n\nRegards\nPieter\nWITHDRAWN",
    "Date: moved to next month",
    "This is confidential and was sent in error.",
    f"{SMALL_PRINT.strip()} The notice is out of date.",
    "From: JSE\nTo: Ops\nSubject: RECALL: Notice 905/2024",
]


def record_of(body="", subject="FW: Market Notice 905/2024", attached=None, **settings):
    (record,) = parse_bytes(bytes(eml({"a.txt": attached or dividend()}, body, subject)), options=Options(**settings))
    return record


@pytest.mark.parametrize("note", HARMLESS)
def test_a_plain_cover_note_needs_no_person(note):
    assert record_of(note).findings == []


@pytest.mark.parametrize("note", MATERIAL)
def test_any_other_holds_the_notice(note):
    record = record_of(note)
    assert (record.status, codes(record), len(record.events)) == ("needs_review", {"unknown_wording"}, 1)


@pytest.mark.parametrize(
    "carrier",
    [
        eml({"a.txt": dividend()}, subject="Not final: Market Notice 905/2024"),
        eml({"": eml({"a.txt": dividend()})}, "This one is off."),
        eml(body=f"This one is off.\n\n{dividend()}"),
        eml({"a.txt": dividend(), "letter.txt": "The notice above is withdrawn."}),
        eml({"a.txt": dividend()}, html_body="<s>Please see the attached notice.</s>"),
        carrying_pdf({"a.txt": dividend()}, "This one is off."),
    ],
    ids=["subject", "above a forward", "above the body", "in another attachment", "struck", "on a front page"],
)
def test_wherever_the_words_stand(carrier):
    assert [record.status for record in parse_bytes(bytes(carrier)) if record.events] == ["needs_review"]


@pytest.mark.parametrize("last_words", ["Late delivery is prohibited.", "Regards\nPieter\n\nThey have shelved it."])
def test_only_an_ending_that_is_understood_is_cut_from_a_notice_in_the_body(last_words):
    assert footer_start(f"{dividend()}{last_words}") == len(dividend() + last_words)
    assert footer_start(f"{dividend()}{SMALL_PRINT}") == len(dividend())


def test_a_sentence_is_accepted_once_for_all_notices():
    (finding,) = record_of("KRC is one for the pension book.").findings
    other = dividend(code="OLF")
    assert (
        record_of("OLF is one for the pension book.", attached=other, wordings={finding.wording}).status == "verified"
    )


def test_warn_excuses_what_does_not_speak_of_the_notices_fate():
    assert record_of("One for the pension book.", unknown_wording="warn").status == "verified"
    assert record_of("Please disregard.", unknown_wording="warn").status == "needs_review"


def test_only_plain_words_hold_a_notice_without_an_event():
    ordinary = notice("SATURDAY TESTING", "Testing starts soon.")
    assert record_of("Who is working that weekend?", attached=ordinary).status == "no_event"
    assert record_of("Also, the KRC dividend is cancelled.", attached=ordinary).status == "needs_review"
