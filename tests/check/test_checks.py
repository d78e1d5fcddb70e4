"""Each fault holds the notice, under its own code."""

from datetime import date
from decimal import Decimal, localcontext

import pytest
from support.samples import ROWS, changed, codes, dividend, fixture, parse

from jse_notices import Options
from jse_notices.check.verdict import doubted_values
from jse_notices.model.arithmetic import agrees, evaluate
from jse_notices.model.text import Span


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("Tuesday", "Monday", "weekday_mismatch"),
        ("16 Oct 2024", "17 Oct 2024", "date_mismatch"),
        ("16 Oct 2024 (EX-DATE)", "17 Oct 2024", "date_mismatch"),
        ("on 15 October 2024 (LDT) -", "on 15 Ocxobxr 2024 (LDT) -", "unreadable_date"),
        ("9 October 2024", "17 October 2024", "date_order"),
        ("905/2024", "905/2023", "number_year_mismatch"),
        ("Number:\t905/2024", "", "missing_field"),
        ("LTD (KRC)", "LTD (KRX)", "underlying_mismatch"),
        ("Limited (KRC)", "Limited (KRX)", "underlying_mismatch"),
        ("Positions open", "All ABCQ positions open", "underlying_mismatch"),
        ("Karoo Coal Limited", "Atlas Mining Limited", "name_mismatch"),
        ("KAROO COAL LTD", "KAZOO LTD", "name_mismatch"),
        ("X Equity Derivatives\n\tCommodity", "Equity Derivatives\n\tX Commodity", "market_mismatch"),
        ("- SPECIAL DIVIDEND", "- CAPITAL REDUCTION", "type_mismatch"),
        ("19DEC24 KRC PHY", "19DEC24 ABC PHY", "foreign_contract"),
        ("19DEC24 KRC PHY", "19SEP24 KRC PHY", "expired_contract"),
        ("19DEC24 KRC PHY", "39DEC24 KRC PHY", "invalid_contract"),
        ("20MAR25 KRC PHY 110P", "19DEC24 KRC PHY", "repeated_contract"),
        ("KRC PHY 110P", "KRC 110P", "invalid_contract"),
        ("CSH DN", "CSH", "contract_type_mismatch"),
        ("CSH CFD SABOR", "CSH", "contract_type_mismatch"),
        ("19DEC24 KRC PHY", "19DXC24 KRC PHY", "unread_contract_row"),
        ("19DEC24 KRC CSH DN", "", "unread_contract_row"),
        ("20MAR25 KRC PHY 110P", "KRC 110P", "unread_contract_row"),
        ("110P\tSingle Stock", "110P\tSingle Stock\nJun 2025 KRC future", "unread_contract_row"),
        ("= 126.60\n", "= 126.70\n", "step_mismatch"),
        ("is 130.40", "is 130.50", "operand_mismatch"),
        ("of 60 cents", "of R60", "example_mismatch"),
        ("Spot price - 0.60", "Spot price + 0.60", "formula_mismatch"),
        ("official closing price", "average price", "formula_mismatch"),
        ("multiplied by this", "divided by this", "factor_mismatch"),
        ("Send any queries to clearops@example.com.", "", "notice_truncated"),
    ],
)
def test_fault_is_named(old, new, code):
    record = parse(changed(dividend(), old, new))
    assert record.status == "needs_review"
    assert code in codes(record)


@pytest.mark.parametrize(
    ("sentence", "code"),
    [
        ("CFD contracts will not be adjusted.", "unusual_rule"),
        ("All contracts are treated alike, except the dividend neutral ones.", "unread_instruction"),
        ("The board has since decided not to proceed.", "unread_instruction"),
        ("The contract size becomes 101.", "unread_instruction"),
        ("The amount was later raised to 65 cents.", "unexplained_figure"),
        ("The adjustment has been moved to 23 October 2024.", "unexplained_figure"),
        ("Each share will also be divided into two shares.", "unknown_method"),
        ("A position of 1000 contracts becomes 1050.", "step_mismatch"),
        ("The record date is 11 October 2024.", "date_order"),
        ("At its discretion the JSE will not adjust the CFD contracts.", "unread_instruction"),
        ("The JSE reserves the right to do so, and has cancelled this adjustment.", "unread_instruction"),
        ("The cash dividend goes ex a week later.", "unread_instruction"),
        ("There is a second special dividend of 60 cents per share.", "unread_instruction"),
        ("Both amounts are in Singapore currency.", "currency_mismatch"),
        ("There is a general meeting.", "unclear_condition"),
        ("It is converted to ZAR at the closing rate.", "currency_mismatch"),
    ],
)
def test_an_added_sentence_that_matters_holds_the_notice(sentence, code):
    assert code in codes(parse(dividend(extra=sentence)))


@pytest.mark.parametrize(
    "sentence",
    [
        "The record date is 18 October 2024 and the payment date is 21 October 2024.",
        "The contract size remains unchanged.",
        "Both amounts are in South African currency.",
        "A position of 1000 contracts becomes 1005.",
        "Open orders will be cancelled at 17:00.",
        "Should the timetable change, we will issue an updated notice.",
    ],
)
def test_a_harmless_sentence_raises_no_warning_sign(sentence):
    assert parse(dividend(extra=sentence), options=Options(unknown_wording="warn")).status == "verified"


def test_a_formula_may_not_deduct_what_is_not_declared():
    record = parse(changed(dividend(), "(Special Dividend)", "(Special Dividend) - Capital Reduction"))
    assert "formula_mismatch" in codes(record)


def test_leftover_template_code_only_warns():
    record = parse(changed(dividend(), "where KRC is", "where ABC is"))
    assert (record.status, record.events[0].underlying.code) == ("verified", "KRC")
    assert codes(record, "warning") == {"underlying_mismatch"}


def test_a_cash_dividend_left_out_is_caught_though_each_line_adds_up():
    text = changed(changed(dividend(), " - 3.80 (Cash Dividend)", ""), "is 130.40", "is 126.60")
    record = parse(changed(text, "130.40 - 3.80\n= 126.60", "126.60"))
    assert (codes(record), record.events[0].adjustment.rules[0].quantity) == (
        {"unusual_rule"},
        "close / (close - 0.60)",
    )


def test_an_announced_list_must_be_there_but_none_need_be_announced():
    assert "missing_contract_list" in codes(parse(dividend(rows=())))
    unannounced = changed(dividend(rows=()), " The contracts are:\nContract Code\tJSE Instrument Type", "")
    assert parse(unannounced).status == "verified"


def test_the_options_section_is_optional_where_no_option_is_listed():
    text = dividend(rows=ROWS[:3])
    record = parse(text[: text.index("2. OPTION")] + text[text.index("Send any") :])
    assert (record.status, record.events[0].worked_example.options_factor) == ("verified", None)


def test_a_close_out_needs_a_price_once_the_share_has_stopped_trading():
    assert codes(parse(changed(fixture("other-kinds/delisting"), "out on 22 May", "out on 29 May"))) == {"date_order"}


def test_closures():
    assert "not_a_trading_day" in codes(parse(dividend(ldt=date(2024, 12, 16))))
    record = parse(dividend(), options=Options(closures=frozenset({date(2024, 10, 16)})))
    assert codes(record) == {"not_a_trading_day", "ex_date_not_next"}


def test_a_foreign_amount_with_no_rate_says_that_it_was_not_checked():
    record = parse(changed(fixture("dividends/special-euro-cents-replacement"), " at an indicative rate of 18.20", ""))
    event = record.events[0]
    example = event.worked_example
    assert "indicative_amount" in codes(record, "warning")
    assert [check.name for check in record.checks if check.outcome == "not_checked"] == ["exchange_rate"]
    assert agrees(example.implied_exchange_rate, example.indicative_rand_amount / event.dividends[0].amount)


def test_a_slip_between_foreign_units_is_implausible():
    text = changed(fixture("dividends/special-euro-cents-replacement"), "85 euro cents", "EUR 85")
    assert "implausible_figure" in codes(parse(text))


def test_a_doubt_holds_a_scan_only_where_no_check_covers_the_value():
    record = parse(dividend())

    def doubted(field):
        at = record.evidence[field].start
        return [finding.field for finding in doubted_values(record, [Span(at, at + 1)])]

    assert doubted("events[0].contracts[3]") == ["events[0].contracts[3]"]
    assert doubted("events[0].worked_example.spot_price") == []


@pytest.mark.parametrize(("printed", "fits"), [("0.67", True), ("0.66", True), ("0.65", False), ("0.670", False)])
def test_a_result_agrees_when_rounded_or_cut(printed, fits):
    assert agrees(Decimal(printed), evaluate("2 / ( 1 + 1 * 2 )")) is fits


def test_the_callers_decimal_context_changes_nothing():
    text, expected = dividend(), parse(dividend())
    with localcontext(prec=3):
        assert parse(text) == expected


def test_a_rule_in_words_is_no_formula():
    rule = "Current positions * factor (rounded to nearest whole contract) = the number of total contracts."
    record = parse(changed(dividend(), "2. OPTION", f"{rule}\n\n2. OPTION"))
    assert (record.status, record.events[0].worked_example) == ("verified", parse(dividend()).events[0].worked_example)
