"""A header, a table or a link that a converter took apart is put together again, where there is one way to do it."""

import pytest
from support.samples import CLOSING, changed, dividend, parse

TEXT = dividend()
SOUND = parse(TEXT)
SUBJECT = SOUND.notice.subject
BOXES = ["☐ Equity Market", "☒ Equity Derivatives", "☐ Commodity Derivatives"]
SIGNATORY = "Name and Surname: Sample Signatory\nDesignation: Derivatives Operations"
ALL_BOXES = "\n".join(BOXES)
LINKS = ["https://www.jse.co.za/redirects/market-notices-and-circulars", "https://www.jse.co.za/content/A%20Note.pdf"]


def with_header(header):
    return parse(f"{header}\n\n{TEXT[TEXT.index('The JSE may') :]}")


@pytest.mark.parametrize(
    "header",
    [
        f"MARKET NOTICE\nNumber:\n\nRelates to:\n\nDate:\n\nSUBJECT:\n\nName and\nSurname:\n\nDesignation:\n\n"
        f"905/2024\n\n{ALL_BOXES}\n\n9 October 2024\n\n{SUBJECT}\n\nSample Signatory\n\nDerivatives Operations",
        f"MARKET NOTICE\nNumber: 905/2024\n\n{BOXES[0]}\n{BOXES[1]}\nRelates to:\n{BOXES[2]}\n\n"
        f"Date: 9 October 2024\n\n{SUBJECT[:27]}\nSUBJECT: {SUBJECT[28:]}\n"
        "Name and   Sample Signatory\nSurname:\nDesignation: Derivatives Operations",
        f"    Johannesburg\nMARKET NOTICE     Stock Exchange\nNumber: 905/2024     Tel: +27 11 520 7000\n"
        f"Relates to: {BOXES[0]} www.jse.co.za\n{BOXES[1]}\nDate: 9 October 2024\nSUBJECT: {SUBJECT}\n{SIGNATORY}",
        f"MARKET NOTICE\nJohannesburgStock Exchange\nTel: +27 11 520 7000\nwww.jse.co.zaNumber: 905/2024\n"
        f"Relates to: {ALL_BOXES}\nDate: 9 October 2024\nSUBJECT: {SUBJECT}\n{SIGNATORY}",
        f"NOTICE NO.\n905/2024\nRELATES TO\nEquity Market\nX\nEquity Derivatives\nBond Market\nDATE:\n9 October 2024\n"
        f"SUBJECT:\n{SUBJECT}\n{SIGNATORY}\nDivision:\nCapital Markets\nTel:\n011 520 7000\n"
        "E-mail address:\na@example.com",
    ],
    ids=["labels first", "labels centred", "letterhead beside it", "line breaks lost", "early 2015"],
)
def test_a_header_is_read_in_any_order_of_its_cells(header):
    record = with_header(header)
    assert (record.status, record.notice) == ("verified", SOUND.notice)
    assert record.evidence["notice.number"].quote == "905/2024"


@pytest.mark.parametrize(
    ("box", "status"), [("?", "verified"), ("0", "verified"), ("[1", "verified"), ("not", "needs_review")]
)
def test_a_garbled_tick_box_leaves_the_markets_unknown(box, status):
    boxes = "\n".join(f"{box} {line[2:]}" for line in BOXES)
    record = with_header(
        f"Number: 905/2024\nRelates to: {boxes}\nDate: 9 October 2024\nSUBJECT: {SUBJECT}\n{SIGNATORY}"
    )
    assert (record.status, record.notice.markets) == (status, None)


@pytest.mark.parametrize(("lost_types", "status"), [(0, "verified"), (1, "needs_review")])
def test_a_table_given_column_by_column_needs_a_type_for_each_code(lost_types, status):
    table = TEXT[TEXT.index("Contract Code") : TEXT.index("Spot price = official")]
    codes, types = zip(*(row.split("\t") for row in table.splitlines() if "\t" in row), strict=True)
    columns = [*codes, "1. FUTURES CONTRACTS", "", *types[: len(types) - lost_types], "", ""]
    record = parse(changed(TEXT, table, "\n".join(columns)))
    assert record.status == status
    assert (record.events == SOUND.events) == (status == "verified")


def with_link(link):
    return parse(f"{TEXT}This Market Notice is available on the website at {link}")


@pytest.mark.parametrize("link", LINKS)
def test_a_link_may_wrap_anywhere(link):
    assert [at for at in range(1, len(link)) if with_link(f"{link[:at]}\n{link[at:]}").status != "verified"] == []


def test_an_email_address_may_wrap():
    assert parse(changed(TEXT, CLOSING, "Send any queries to clearops@jse.\nco.za")).status == "verified"


@pytest.mark.parametrize("end", ["/", "-", ""])
@pytest.mark.parametrize("words", ["withdrawn", "not-final", "void/cancelled", "362/2024", "50%off"])
def test_a_link_swallows_no_word_after_it(end, words):
    assert with_link(f"{LINKS[0]}{end} {words}").status == "needs_review"


def test_a_line_that_names_the_market_is_no_part_of_the_subject():
    record = parse(changed(dividend(), "SUBJECT:", "Equity Derivatives Market\n\nSUBJECT:"))
    assert (record.notice.subject[:12], len(record.events)) == ("TREATMENT OF", 1)
