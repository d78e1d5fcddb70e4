"""The rights_ratio method is set only where the example proves it, and any wrong figure holds the notice."""

import re
from decimal import Decimal

import pytest
from support.samples import ROOT, changed, codes, fixture, notice, parse

DECLARATION = """Karoo Coal Limited (KRC) has announced a rights offer of 1 new share for every 4 shares held at \
R40.00 per share. The LDT is 15 October 2024 and the ex-date is 16 October 2024."""
BY_SIZE = "The contract size will be multiplied by the factor."
TERP = "TERP = (4 * 61.30 + 1 * 40.00) / 5 = 57.04"
FACTOR = "Factor = 61.30 / 57.04 = 1.074684"


def offer(*lines, rule=BY_SIZE, supposing="Suppose that the closing price is 61.30."):
    body = "\n".join([DECLARATION, "", rule, "", supposing, *lines])
    return parse(notice("TREATMENT OF KAROO COAL LTD (KRC) CORPORATE ACTION - RIGHTS OFFER", body))


def rule_of(record):
    adjustment = record.events[0].adjustment
    return adjustment.method, adjustment.applies_to, adjustment.adjusts_strikes


@pytest.mark.parametrize(
    "lines",
    [
        [TERP, FACTOR],
        ["TERP = (4 x R61.30 + R40.00) ÷ 5 = R285.20 ÷ 5 = R57.04", FACTOR],
        ["Value of a right = (61.30 - 40.00) / 5 = 4.26", "Factor = 61.30 / (61.30 - 4.26) = 1.07468"],
        ["Old value = 100 * 61.30 = 6130", "Cost = 25 * 40 = 1000", "TERP = (6130 + 1000) / 125 = 57.04", FACTOR],
        [
            "Theoretical Opening Price (TOP) = (m * Spot + n * X) / (m + n) = 57.04",
            "Implied Rights Value (IRV) = TOP - X = 17.04",
            "Contract Size Multiplier (CSM) = (m * TOP + n * IRV) / (m * TOP) = 1.074684",
            "Where:",
            "m = number of shares held",
            "n = number of new shares",
            "X = subscription price",
        ],
        ["TERP = 57.04", FACTOR],
        [TERP, "Factor = 61.30 / 57.04 = 1.07"],
    ],
)
def test_any_steps_that_arrive_at_the_factor_prove_the_method(lines):
    record = offer(*lines)
    assert (record.status, rule_of(record)) == ("verified", ("rights_ratio", "contract_size", None))


def test_unknown_labels_prove_the_method_but_are_shown_to_a_person():
    record = offer(TERP.replace("TERP", "Provisional blend"), FACTOR)
    assert (codes(record) >= {"unknown_wording"}, rule_of(record)[0]) == (True, "rights_ratio")


def test_the_close_is_found_where_no_sentence_supposes_it():
    record = offer(TERP, FACTOR, supposing="Example:")
    assert (record.status, record.events[0].worked_example.closing_price) == ("verified", Decimal("61.30"))


@pytest.mark.parametrize(
    "lines",
    [
        [],
        [TERP],
        ["Factor = 1.07"],
        ["TERP = (4 * 61.30 + 1 * 45.00) / 5 = 58.04", "Factor = 61.30 / 58.04 = 1.056168"],
        ["Factor = (4 + 1) / 4 = 1.2500"],
        [TERP, FACTOR, "New contract size = 100 / 1.074684 = 93.05"],
    ],
)
def test_an_undeclared_figure_or_too_little_working_sets_no_method(lines):
    record = offer(*lines)
    assert (record.status, rule_of(record)[0]) == ("needs_review", None)


@pytest.mark.parametrize(
    ("lines", "size"),
    [
        (
            ["TERP = (1 * 61.30 + 4 * 40.00) / 5 = 44.26", "Factor = 61.30 / 44.26 = 1.384998"],
            "close / ((close + 4 * 40.00) / 5)",
        ),
        (
            ["Value of a right = (61.30 - 40.00) / 5 = 4.26", "Factor = 1 + 4.26 / 61.30 = 1.069494"],
            "1 + (close - 40.00) / 5 / close",
        ),
    ],
)
def test_another_formula_of_the_declared_terms_is_the_rule_and_is_held(lines, size):
    record = offer(*lines)
    assert (codes(record), record.events[0].adjustment.rules[0].size) == ({"unusual_rule"}, size)


@pytest.mark.parametrize(
    ("lines", "rule", "code"),
    [
        (
            ["TERP = (4 * closing price + subscription price) / 5", "Factor = closing price / TERP"],
            BY_SIZE,
            "missing_rule",
        ),
        ([TERP, FACTOR, "Factor = TERP / closing price"], BY_SIZE, "formula_mismatch"),
        ([TERP, FACTOR], f"{BY_SIZE} Strikes will be multiplied by the same factor.", "factor_mismatch"),
    ],
)
def test_a_held_offer_keeps_as_much_of_its_rule_as_is_sure(lines, rule, code):
    record = offer(*lines, rule=rule)
    assert (code in codes(record), rule_of(record)) == (True, ("rights_ratio", "contract_size", None))


def test_a_formula_that_agrees_only_at_the_example_price_sets_no_method():
    # At a close of twice the subscription price, the discount equals the price, so the two can be confused.
    supposing = "Suppose that the closing price is 80.00."
    right = offer("Factor = 80.00 / (80.00 - (80.00 - 40.00) / 5) = 1.111111", supposing=supposing)
    wrong = offer("Factor = 80.00 / (80.00 - 40.00 / 5) = 1.111111", supposing=supposing)
    assert (rule_of(right)[0], rule_of(wrong)[0]) == ("rights_ratio", None)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("Positions will be increased by the following factor.", ("rights_ratio", "positions", None)),
        (f"{BY_SIZE} Strikes will be divided by the same factor.", ("rights_ratio", "contract_size", True)),
        (f"{BY_SIZE} Strikes are multiplied by the inverse of the factor.", ("rights_ratio", "contract_size", True)),
        (f"{BY_SIZE} If the rights have no value, the factor will be 1.", ("rights_ratio", "contract_size", None)),
    ],
)
def test_the_notice_says_what_changes(rule, expected):
    record = offer(TERP, FACTOR, rule=rule)
    assert (record.status, rule_of(record)) == ("verified", expected)


@pytest.mark.parametrize(
    "rule",
    [
        "",
        "Positions will be adjusted on the ex-date.",
        "The contract size will be divided by the factor.",
        "The contract size will not be multiplied by the factor.",
        "Positions will be multiplied by 1.074684.",
        f"{BY_SIZE} Positions will be multiplied by the factor.",
    ],
)
def test_a_missing_or_contrary_rule_sets_no_method(rule):
    record = offer(TERP, FACTOR, rule=rule)
    assert (record.status, rule_of(record)[0]) == ("needs_review", None)


@pytest.mark.parametrize(
    "sentence",
    [
        "The contract size will remain unchanged.",
        "Strikes will not be adjusted.",
        "No adjustment will be made.",
        "If the rights have no value, the factor will be 2.",
        "If the closing price is above the subscription price, no adjustment will be made.",
        "Each right entitles the holder to subscribe for 2 new shares.",
        "Position holders will also receive nil paid letters.",
    ],
)
def test_a_sentence_that_departs_from_the_method_is_held(sentence):
    assert offer(TERP, FACTOR, rule=f"{BY_SIZE} {sentence}").status == "needs_review"


def test_a_factor_that_is_not_given_as_an_example_is_held():
    assert "factor_mismatch" in codes(offer(TERP, FACTOR, supposing=""))


def test_every_wrong_figure_holds_the_notice():
    sound = fixture("other-kinds/rights-offer-positions")
    figures = list(re.finditer(r"\d+(?=\.\d\d| new| shares held| \+ )|(?<=\+ )\d", sound))
    assert len(figures) > 20
    for figure in figures:
        wrong = f"{sound[: figure.start()]}{int(figure[0]) + 1}{sound[figure.end() :]}"
        assert parse(wrong).status == "needs_review", sound[figure.start() - 30 : figure.end()]


def test_a_mistyped_result_is_named_as_the_cause():
    record = parse(changed(fixture("other-kinds/rights-offer-positions"), "= 51.18", "= 51.81"))
    assert record.cause.suspects[0].expected == "51.18"


@pytest.mark.parametrize(
    "path",
    [
        "docs/samples/rights-offer.txt",
        "fixtures/other-kinds/rights-offer-letters.txt",
    ],
)
def test_a_plain_declaration_leaves_a_person_with_only_the_method(path):
    assert codes(parse((ROOT / path).read_text(encoding="utf-8"))) == {"unknown_method"}


def test_a_basket_cannot_stand_beside_no_adjustment():
    text = changed(fixture("other-kinds/unbundling"), "The JSE will list", "No adjustment is needed. The JSE will list")
    assert parse(text).status == "needs_review"


@pytest.mark.parametrize(
    ("formula", "status"),
    [
        ("the closing price on the LDT divided by the TERP", "verified"),
        ("the factor, and strikes will be divided by it", "verified"),
        ("the factor, and strikes will be multiplied by it", "needs_review"),
        ("the closing price on the ex-date divided by the TERP", "needs_review"),
        ("the closing price of the rights divided by the TERP", "needs_review"),
        ("the closing price on 16 October 2024 / TERP", "needs_review"),
        ("61.30 / TERP", "needs_review"),
    ],
)
def test_a_formula_within_a_rule_is_checked_word_by_word(formula, status):
    assert offer(TERP, FACTOR, rule=f"Positions will be multiplied by {formula}.").status == status


@pytest.mark.parametrize(
    ("rule", "method"),
    [
        ("Positions will not be adjusted.", "no_adjustment"),
        ("The number of contracts will not change. The size of each contract will be increased.", None),
    ],
)
def test_unchanged_positions_mean_no_adjustment_only_if_nothing_else_changes(rule, method):
    assert rule_of(offer(rule=rule, supposing=""))[0] == method


def test_a_rights_offer_that_leaves_positions_alone_is_no_follow_up():
    body = (
        "Karoo Coal Limited (KRC) has announced a rights offer of 35 new shares for every 100 shares held, at a "
        "subscription price of 950 cents per share. The LDT is 15 October 2024 and the ex-date is 16 October 2024. "
        "Positions will not be adjusted. The contract size grows in a way that follows."
    )
    record = parse(notice("TREATMENT OF KAROO COAL LTD (KRC) CORPORATE ACTION - RIGHTS OFFER", body))
    assert (record.status, record.follow_up, [event.type for event in record.events]) == (
        "needs_review",
        None,
        ["rights_offer"],
    )
