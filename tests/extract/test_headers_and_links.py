import pytest
from support.samples import changed, codes, dividend, header, notice, parse

from jse_notices import parse_text


def ordinary(body="Testing starts soon.", subject="SATURDAY TESTING", **fields):
    return notice(subject, body, **fields)


@pytest.mark.parametrize(
    ("printed", "dated", "number", "others"),
    [
        ("691A", "3 May 2016", "691A/2016", []),
        ("12215", "3 March 2015", "122/2015", []),
        ("22013", "3 May 2013", "220/2013", []),
        ("06124", "3 March 2024", "61/2024", []),
        ("115", "3 March 2015", "115/2015", []),
        ("349 / 19", "3 March 2019", "349/2019", []),
        ("F708", "3 March 2009", "F708", []),
        ("A601 / Y1347", "3 March 2009", "A601", ["Y1347"]),
        ("F708/A601", "3 March 2009", "F708", ["A601"]),
    ],
)
def test_numbers(printed, dated, number, others):
    found = parse(ordinary(number=printed, dated=dated)).notice
    assert (found.number, found.other_numbers) == (number, others)


@pytest.mark.parametrize(
    ("boxes", "markets"),
    [
        (
            "☐ Equity Market ☑ Equity Derivatives Market ☐ Bond Market ☑ Bond ETP Market",
            ["equity_derivatives", "bond_etp"],
        ),
        ("\uf0a8 Equity Market \uf0fe Equity Derivatives \uf0a8 Bond Market", ["equity_derivatives"]),
        ("Equity Market ☒ Equity Derivatives ☐ Bond Market ☐", ["equity"]),
        ("[ ] Equity Market [x] Commodity Derivatives [ ] Bond Market", ["commodity_derivatives"]),
        ("Equity Market Equity Derivatives Commodity Derivatives Bond Market", None),
        ("☒ Clearing ☐ Equity Market ☒ Bond Market", ["bond"]),
        ("Currency Derivatives Market", ["currency_derivatives"]),
    ],
)
def test_markets(boxes, markets):
    text = ordinary()
    text = text[: text.index("Equity Market")] + boxes + text[text.index("\nDate:") :]
    assert parse(text).notice.markets == markets


@pytest.mark.parametrize(
    ("sentence", "replaces", "withdraws"),
    [
        ("This notice replaces Market Notice 901/2024.", "901/2024", None),
        ("This supersedes notice no. 90124 dated 1 October 2024.", "901/2024", None),
        ("This corrects the date given in Notice 901.", "901/2024", None),
        ("Notice 901/2024 is withdrawn and replaced by this one.", "901/2024", None),
        ("Please disregard Notice 901/2024 and use this notice instead.", "901/2024", None),
        ("Notice F708 is hereby withdrawn.", None, "F708"),
        ("We refer to Notice 901/2024. That notice is cancelled.", None, "901/2024"),
        ("The plan in Notice 901/2024 no longer applies.", None, "901/2024"),
        ("The JSE retracts the treatment published in Market Notice 901/2024.", None, "901/2024"),
        ("Please refer to Notice F708 for the allocation.", None, None),
        ("This notice does not replace Notice 901/2024.", None, None),
        ("Notice 901/2024 has not been withdrawn.", None, None),
        ("The form attached to Notice 901/2024 is withdrawn.", None, None),
        ("Further to Notice 901/2024, all orders will be cancelled.", None, None),
    ],
)
def test_links(sentence, replaces, withdraws):
    found = parse(ordinary(sentence)).notice
    assert (found.replaces, found.withdraws) == (replaces, withdraws)


def test_a_colon_in_the_subject_does_not_end_it():
    assert parse(ordinary(subject="CHANGE OF NAME: A MEMBER")).notice.subject == "CHANGE OF NAME: A MEMBER"


def test_a_replacement_may_quote_the_mistake():
    record = parse(dividend(extra="This replaces Notice 901/2024, which wrongly gave the special dividend as 6 cents."))
    assert (record.status, record.notice.replaces) == ("verified", "901/2024")


def test_disregard_with_a_treatment_to_follow_is_a_replacement():
    found = parse(dividend(extra="Please disregard Notice 901/2024.")).notice
    assert (found.replaces, found.withdraws) == ("901/2024", None)


def test_an_update_that_names_no_notice_gets_a_finding():
    assert "unnamed_predecessor" in codes(parse(changed(dividend(), "TREATMENT", "UPDATED: TREATMENT")))
    record = parse(ordinary(subject="UPDATED CALENDAR"))
    assert (record.status, codes(record, "warning")) == ("no_event", {"unnamed_predecessor"})


def test_a_treatment_with_no_header_still_needs_review():
    text = dividend()
    record = parse(text[text.index("Karoo Coal Limited") :])
    assert (record.status, record.events[0].underlying.code) == ("needs_review", "KRC")


def test_a_header_that_breaks_off_is_not_called_ordinary():
    assert parse(header("TREATMENT OF KAR").partition("\nName")[0]).status == "needs_review"


def test_an_emails_own_lines_are_not_the_header():
    mail = "From: a@example.com\nDate: 3 January 2025\nSubject: FW: Market Notice No. 999/2025\n\nSee below.\n\n"
    quoted = "".join(f"> {line}\n" for line in dividend().splitlines())
    record, plain = parse(mail + quoted), parse(dividend())
    assert (record.notice, record.events) == (plain.notice, plain.events)


def test_several_notices_give_a_record_each():
    texts = [dividend(), ordinary(number="906/2024"), dividend("907/2024", "ABC", 75)]
    records = parse_text("\n".join(texts))
    assert [(r.status, r.source.part) for r in records] == [("verified", 1), ("no_event", 2), ("verified", 3)]
    assert [record.events for record in records] == [parse(text).events for text in texts]


def test_a_second_notice_with_a_broken_header_is_never_blended_in():
    second = changed(dividend("907/2024", cents=75), "SUBJECT:", "")
    assert "several_notices" in codes(parse(dividend() + second))
