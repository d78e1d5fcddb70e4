"""A later notice is read as confirming, changing or calling off an event, or else it is held."""

from datetime import date
from decimal import Decimal

import pytest
from support.samples import codes, notice, parse

from jse_notices import Options

SUBJECT = "KAROO COAL LTD (KRC) SPECIAL DIVIDEND"


def later(body, subject=SUBJECT, **arguments):
    return parse(notice(subject, f"We refer to Notice 905/2024. {body}", number="910/2024"), **arguments)


@pytest.mark.parametrize(
    ("body", "outcome"),
    [
        ("All conditions have been met. Positions will be adjusted as planned.", "confirmed"),
        ("The special dividend has lapsed, and no adjustment will be made.", "called_off"),
        ("The board has deferred the payment indefinitely.", "called_off"),
        ("Shareholders voted against the special dividend.", "vote_failed"),
        ("The special dividend has been reduced to 55 cents.", "changed"),
    ],
)
def test_an_outcome_needs_no_person(body, outcome):
    record = later(body)
    assert (record.status, record.events, record.follow_up.outcome) == ("no_event", [], outcome)
    assert (record.notice.cites, record.follow_up.underlyings) == (["905/2024"], ["KRC"])
    assert codes(record, "warning") == {"follow_up"}


@pytest.mark.parametrize(
    "body",
    [
        "The ex-date has moved from 16 October 2024 to 23 October 2024. The LDT is 22 October 2024.",
        "The new LDT is 22 October 2024 and the ex-date is now 23 October 2024 instead of 16 October 2024.",
        "Previous date\tRevised date\nLDT\t15 Oct 2024\t22 Oct 2024\nEx-date\t16 Oct 2024\t23 Oct 2024.",
    ],
)
def test_new_dates_are_told_from_old(body):
    record = later(body)
    says = record.follow_up
    assert (says.ldt, says.ex_date) == (date(2024, 10, 22), date(2024, 10, 23))
    assert ("ex_date", "2024-10-16") in [(mention.term, mention.value) for mention in says.restated]
    assert record.evidence["follow_up.ex_date"].quote.startswith("23 Oct")


def test_a_new_amount_and_a_share_named_without_its_code():
    says = later("Karoo has raised the special dividend from 60 cents to R0.75.", "KRC - REVISED AMOUNT").follow_up
    assert (says.dividends[0].amount, says.restated[0].value, says.names) == (Decimal("0.75"), "0.60", ["KRC", "KAROO"])


@pytest.mark.parametrize(
    ("body", "subject"),
    [
        ("The special dividend may be postponed.", SUBJECT),
        ("The cash dividend has been cancelled.", SUBJECT),
        ("The special dividend has lapsed. Positions will be adjusted as planned.", SUBJECT),
        ("The special dividend is now unconditional.", f"{SUBJECT} - CANCELLED"),
        ("The special dividend has been increased from 60 cents to 55 cents.", SUBJECT),
        ("The ex-date has been postponed from 16 October 2024 to 11 October 2024.", SUBJECT),
        ("The ex-date is now Monday, 23 October 2024.", SUBJECT),
        ("The ex-date is now 23 October 2024. The new ex-date is 24 October 2024.", SUBJECT),
        ("The conditions were not met.", SUBJECT),
    ],
)
def test_what_is_vague_or_two_faced_has_no_outcome(body, subject):
    assert later(body, subject).follow_up is None


@pytest.mark.parametrize("options", [Options(), Options(unknown_wording="warn")])
def test_an_outcome_with_an_unknown_sentence_waits(options):
    record = later("The special dividend is now unconditional. A court may yet stop it.", options=options)
    assert (record.status, codes(record)) == ("needs_review", {"unknown_wording"})


def test_a_cancelled_dividend_is_no_withdrawn_notice():
    record = parse(notice(SUBJECT, "The dividend in Notice 901/2024 has been cancelled."))
    assert (record.notice.withdraws, record.follow_up.outcome) == (None, "called_off")


@pytest.mark.parametrize(
    ("sentence", "status", "withdraws"),
    [
        ("Notice 901/2024 is withdrawn, as the board has thought again. It may return.", "no_event", "901/2024"),
        ("Notice 901/2024 is withdrawn as regards CFDs.", "needs_review", "901/2024"),
        ("One of the dividends in Notice 901/2024 is cancelled.", "needs_review", None),
    ],
)
def test_only_a_plain_withdrawal_ends_a_notice_unasked(sentence, status, withdraws):
    record = parse(notice(SUBJECT, sentence))
    assert (record.status, record.notice.withdraws, record.follow_up) == (status, withdraws, None)
