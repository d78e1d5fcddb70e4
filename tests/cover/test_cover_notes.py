"""What a subject or a cover note may say, and what holds the notice that it came with. All are samples."""

import pytest
from support.sample_mail import SMALL_PRINT, carrying_pdf, eml, msg, only, record_under_note
from support.sample_pdfs import typeset
from support.samples import codes, dividend, notice, parse

from jse_notices import parse_bytes

HARMLESS = [
    "",
    "FYI",
    "See attached.\n\nFatima Khan\nHead: Securities Operations\nSample Bank Limited",
    "A special dividend of R0.60 and a cash dividend of 380 cents.",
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
    "Hope you had a good weekend. Please direct any queries to the clearing desk.",
    "See attached.\n\nRegards\n\nThandi Nkosi CA(SA)\n\nSenior Analyst\n\nOld Sample Investment Group",
    "See attached.\n\nSample Bank Limited is an authorised financial services provider.",
    "[image: Company logo]\n\nSee attached.\n\nStrictly confidential",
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
    "The special dividend is 380 cents.",
    "The special dividend is USD 0.60.",
    "Please see notice 906/2024.",
    "Please see the revised notice.",
    "See attached ❌",
    "See attached.\n\nRegards\nPieter\n\nPS they have shelved it",
    "See attached.\n\nRegards\nPieter\nWITHDRAWN",
    "Date: moved to next month",
    "This is confidential and was sent in error.",
    f"{SMALL_PRINT.strip()} The notice is out of date.",
    "From: JSE\nTo: Ops\nSubject: RECALL: Notice 905/2024",
    # These stand where a signature, a greeting or a mail header would.
    "See attached.\n\nKind regards\n\nDRAFT",
    "See attached.\n\nRegards\nPieter\nDO NOT ACTION",
    "See attached.\n\nRegards\nPieter\nTest Copy",
    "See attached.\n\nKind regards\nOptions Exempt\nJSE Clear",
    "See attached.\n\nRegards\n\nPRELIMINARY",
    "See attached.\n\nRegards\nPieter\n\nSubject To SARB Approval\nT: 021 555 0100",
    "See attached.\n\nRegards\nPieter\n\nGekanselleer",
    "See attached.\n\nRegards\nPieter\n\n23 October 2024",
    "Dear Do Not Action,",
    "From: JSE\nTo: Ops\nDate: moved to next month",
    "On 10 October the board pulled it, as Sam wrote:",
    "[image: WITHDRAWN]",
    # These sound like small print.
    "The payment was not authorised by the Reserve Bank.",
    "This e-mail is not authorised.",
    "This e-mail is confidential and describes a hypothetical event.",
    "This e-mail is confidential, but the deal is off.",
    "This message is confidential until the board has met.",
    f"{SMALL_PRINT.strip()} The board has pulled it.",
    f"{SMALL_PRINT.strip()} This message is a dry run.",
    # These open as a harmless clause would.
    "Please see attached for testing purposes.",
    "Please find attached the dummy notice.",
    "Please file it in the bin.",
    "Any questions on the reversal to me.",
    "From: JSE\nSubject: Dry run of Market Notice 905/2024",
]


@pytest.mark.parametrize("note", HARMLESS)
def test_a_plain_cover_note_needs_no_person(note):
    assert record_under_note(note).findings == []


@pytest.mark.parametrize("note", MATERIAL)
def test_any_other_holds_the_notice(note):
    record = record_under_note(note)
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


@pytest.mark.parametrize(
    "page",
    [
        "<style>.alert td {background:#c00}</style><table class=alert><td style='color:#fff'>This one is off.</table>",
        "<p style='display:none'>This one is off.</p>",
        "<!--[if mso]><p>This one is off.</p><![endif]-->",
        "<!-- This one is off. -->",
        "<img src=banner.png alt=WITHDRAWN>",
        "<style>p::before {content: 'This one is off.'}</style>",
    ],
)
def test_all_the_words_of_an_html_note_count(page):
    assert codes(only(eml({"a.txt": dividend()}, "FYI", html_body=f"{page}<p>FYI</p>"))) == {"unknown_wording"}


@pytest.mark.parametrize("carry", [eml, msg])
def test_the_plain_part_counts_as_well(carry):
    page = "<p>Please see attached.<p>Regards<br>Pieter<br><a href='tel:0215550100'>021 555 0100</a><!-- Footer -->"
    made_from_it = "Please see attached.\n\nRegards\nPieter\n021 555 0100<tel:0215550100>\n[A blue sign]\n"
    assert only(carry({"a.txt": dividend()}, made_from_it, html_body=page)).status == "verified"
    assert only(carry({"a.txt": dividend()}, "This one is off.", html_body=page)).status == "needs_review"


@pytest.mark.parametrize(
    "line", ["DRAFT.", "Do not action.", "Superseded by 906/2024.", "CFDs will not be adjusted.", "SPECIMEN"]
)
def test_a_line_above_the_title_is_a_cover_note(line):
    record = parse(f"{line}\n\n{dividend()}")
    (finding,) = record.findings
    assert (record.status, finding.code, record.evidence[finding.field].quote) == (
        "needs_review",
        "unknown_wording",
        line,
    )


def test_a_line_above_the_title_of_a_pdf_has_its_page():
    record = only(typeset(f"Do not action.\n{dividend()}"))
    assert [(record.evidence[f.field].quote, record.evidence[f.field].page) for f in record.findings] == [
        ("Do not action.", 1)
    ]


def test_mail_headers_above_a_title_need_no_person():
    headers = "From: Do Not Reply <noreply@example.com>\nSent: 10 October 2024\nTo: Ops\nSubject: FW: Notice 905/2024"
    assert parse(f"{headers}\n\n{dividend()}").findings == []


def test_warn_excuses_what_does_not_speak_of_the_notices_fate():
    assert record_under_note("One for the pension book.", unknown_wording="warn").status == "verified"
    assert record_under_note("Please disregard.", unknown_wording="warn").status == "needs_review"


def test_only_plain_words_hold_a_notice_without_an_event():
    ordinary = notice("SATURDAY TESTING", "Testing starts soon.")
    assert record_under_note("Who is working that weekend?", attached=ordinary).status == "no_event"
    assert record_under_note("Also, the KRC dividend is cancelled.", attached=ordinary).status == "needs_review"


@pytest.mark.parametrize(
    ("line", "status"), [("Classification: Public", "verified"), ("Classification: Draft", "needs_review")]
)
def test_a_classification_may_stand_above_the_title(line, status):
    (record,) = parse_bytes(dividend().replace("MARKET NOTICE", f"{line}\n\nMARKET NOTICE").encode())
    assert record.status == status


@pytest.mark.parametrize(
    ("name", "flag", "status"),
    [
        ("905_2024 final v2 (14 Oct 2024).txt", "Follow up", "verified"),
        ("DRAFT - do not use.txt", "Follow up", "needs_review"),
        ("905.txt", "Withdrawn - do not process", "needs_review"),
    ],
)
def test_a_warning_in_an_attachments_name_or_a_flag_holds_the_notice(name, flag, status):
    message = eml({name: dividend()})
    message["X-Message-Flag"] = flag
    (record,) = parse_bytes(bytes(message))
    assert record.status == status
