"""Sentences that each fit a form must also add up to one treatment."""

import pytest
from support.samples import changed, codes, fixture, parse

from jse_notices import Options

NOTICE = fixture("dividends/special-three-sections")
FUTURES_RULE = "Futures positions are multiplied by the following factor:"
ROUNDING = "The result is rounded to the nearest whole contract."
OPTIONS_RULE = "Option positions are multiplied by the same factor as the futures."
STRIKE_RULE = "Strikes are multiplied by the following factor:"
REBOOKING = "The old series is closed at nil value and reopened on the new strike at nil value."
CFD_RULE = "Open positions are multiplied by the position factor."
SCOPE = "This covers all contracts where TFK is the underlying. They include:"
DECLARED = "250 cents per share."
CLOSING = "Send any queries"


def part(start, end):
    return NOTICE[NOTICE.index(start) : NOTICE.index(end)]


def edited(*edits):
    text = NOTICE
    for old, new in edits:
        text = changed(text, old, new)
    return text


def swapped(first, second):
    return [(first, "§"), (second, first), ("§", second)]


OPTIONS_SECTION, CFD_SECTION = part("2. OPTION", "3. CFD"), part("3. CFD", "ALLOCATION")
STRIKE_WORKING = part("Options factor =", "The old series")
NO_OPTION_ROW = ("20MAR25 TFK PHY 80C\tSingle Stock\n", "")

HELD = {
    "a courtesy as the CFDs' rule": ("missing_rule", [(CFD_RULE, "No action is required.")]),
    "a courtesy as the last section": (
        "missing_rule",
        [(part(CFD_RULE, CLOSING), "No action is required.\n\n")],
    ),
    "a courtesy beside a rule": ("misplaced_text", [(CFD_RULE, f"No action is required. {CFD_RULE}")]),
    "a courtesy after the scope": ("misplaced_text", [("1. FUTURES", "No action is required.\n\n1. FUTURES")]),
    "discretion in a section": ("misplaced_text", [(CFD_RULE, f"{CFD_RULE} The JSE may adjust these contracts.")]),
    "discretion after the declaration": ("misplaced_text", [(DECLARED, f"{DECLARED} The JSE may adjust any option.")]),
    "a rule with no stop before the standard paragraph": (
        "misplaced_text",
        [(ROUNDING, ""), ("The JSE may adjust any", "Fractions are rounded down\nThe JSE may adjust any")],
    ),
    "swapped headings": ("misplaced_text", swapped("FUTURES CONTRACTS", "OPTION CONTRACTS")),
    "futures under the CFD heading": ("misplaced_text", swapped("FUTURES CONTRACTS", "CFD CONTRACTS")),
    "CFDs under the options heading": ("misplaced_text", [("Option positions are", "a. CFD positions are")]),
    "a new strike for CFDs": ("misplaced_text", [(REBOOKING, ""), (CFD_RULE, f"{CFD_RULE} {REBOOKING}")]),
    "the options formula for CFDs": (
        "misplaced_text",
        [(CFD_RULE, f"{CFD_RULE} Options factor = adjusted price / spot price")],
    ),
    "a rule under the allocation": ("misplaced_text", [("Left-over", f"{CFD_RULE} Left-over")]),
    "a skipped number": ("missing_page", [NO_OPTION_ROW, (OPTIONS_SECTION, "")]),
    "options listed with no rule": ("missing_rule", [(OPTIONS_SECTION, ""), ("3. CFD", "2. CFD")]),
    "no rule for option positions": ("missing_rule", [(OPTIONS_RULE, "")]),
    "no rule for strikes": ("missing_rule", [(STRIKE_RULE, ""), (STRIKE_WORKING, "")]),
    "allocation with no rounding": ("missing_rule", [(part(ROUNDING, "ALLOCATION"), ""), NO_OPTION_ROW]),
    "rounding for CFDs alone": ("missing_rule", [(ROUNDING, ""), (CFD_RULE, f"{CFD_RULE} {ROUNDING}")]),
    "rounding down for futures alone": ("missing_rule", [("to the nearest whole contract", "down")]),
    "listed CFDs left out": ("missing_rule", [(CFD_SECTION, ""), ("all contracts", "all futures and options")]),
    "strikes by the same factor": ("factor_mismatch", [(STRIKE_RULE, "Strikes are adjusted by the same factor.")]),
    "strikes by the above factor": ("factor_mismatch", [(STRIKE_RULE, "Strikes are adjusted by the above factor:")]),
    "strikes by the factor": ("factor_mismatch", [(STRIKE_RULE, "Strikes are adjusted by the factor.")]),
    "strikes divided by what follows": ("factor_mismatch", [(STRIKE_RULE, "Strikes are divided by this factor:")]),
    "nothing follows": ("factor_mismatch", [(STRIKE_WORKING, "")]),
    "positions by this options factor": (
        "factor_mismatch",
        [(OPTIONS_RULE, ""), (REBOOKING, f"Option positions are multiplied by this factor. {REBOOKING}")],
    ),
    "positions in the way of strikes": (
        "factor_mismatch",
        [(OPTIONS_RULE, ""), (REBOOKING, f"Option positions are adjusted in the same way. {REBOOKING}")],
    ),
    "a fixed factor": ("factor_mismatch", [("the following factor:\n\nSpot", "a factor of 1.03125.\n\nSpot")]),
    "figures that are no example": ("factor_mismatch", [("Suppose that the closing", "The closing")]),
    "a bare factor for CFDs": ("factor_mismatch", [(CFD_RULE, f"The position factor is 1.03125. {CFD_RULE}")]),
    "a skipped item": ("missing_page", [(OPTIONS_RULE, f"a. {OPTIONS_RULE}"), (STRIKE_RULE, f"c. {STRIKE_RULE}")]),
    "a skipped letter": ("missing_page", [("1. F", "A. F"), ("2. O", "B. O"), ("3. C", "D. C")]),
    "a second, empty section": ("missing_rule", [(CLOSING, f"CFD CONTRACTS\n\nNo action is required. {CLOSING}")]),
    "another company in the scope": ("underlying_mismatch", [("where TFK is", "where Karoo Coal Limited (KRC) is")]),
    "another code in other words": ("underlying_mismatch", [("where TFK is the", "that have KRC as the")]),
    "a second share": ("underlying_mismatch", [("where TFK is", "where TFK and KRC are")]),
    "a second share in its own sentence": (
        "underlying_mismatch",
        [(SCOPE, f"This covers all contracts where KRC is the underlying. {SCOPE}")],
    ),
    "a second condition": (
        "unclear_condition",
        [(DECLARED, f"{DECLARED} It is subject to shareholder approval. It is subject to court approval.")],
    ),
    "a vote beside a regulator's approval": (
        "unclear_condition",
        [(DECLARED, f"{DECLARED} It is subject to court approval. Shareholders will vote on it.")],
    ),
    "an approval after the notice's date": (
        "unclear_condition",
        [(DECLARED, f"{DECLARED} Shareholders approved the dividend on 20 November 2024.")],
    ),
    "an approval at a coming meeting": (
        "unclear_condition",
        [(DECLARED, f"{DECLARED} The dividend is approved at the meeting to be held.")],
    ),
}

UNCHANGED = {
    "a courtesy in the closing": [(CLOSING, f"No action is required. {CLOSING}")],
    "CFDs follow the futures": [(CFD_SECTION, "")],
    "CFDs after the options": [(CFD_SECTION, "CFD positions will be treated the same as futures.\n\n")],
    "CFDs by the same factor": [(CFD_RULE, "CFD positions are multiplied by the same factor.")],
    "CFDs as the subject": [(CFD_RULE, "CFDs will be adjusted in the same manner as futures.")],
    "futures as follows": [(FUTURES_RULE, "Futures positions will be adjusted as follows:")],
    "no numbers": [("1. F", "F"), ("2. O", "O"), ("3. C", "C")],
    "a lost first number": [("1. F", "F")],
    "a heading that could start the sentence": [("2. OPTION CONTRACTS\n\nOption positions", "2. OPTIONS\n\nPositions")],
    "strikes divided by the same factor": [(STRIKE_RULE, "Strikes are divided by the same factor.")],
    "this factor, with a colon": [(STRIKE_RULE, "Strikes are multiplied by this factor:")],
    "a subheading": [("Options factor =", "Options factor\n\nOptions factor =")],
    "a list after all contracts": [("They include:", "The following contracts will be adjusted:")],
    "rounding for all, stated last": [
        (ROUNDING, ""),
        (CFD_RULE, f"{CFD_RULE} All positions are rounded to the nearest whole contract."),
    ],
    "an approval in the past": [(DECLARED, f"{DECLARED} Shareholders approved the dividend on 4 November 2024.")],
}


def terms(record):
    return [event.model_dump(exclude={"mentions", "worked_example"}) for event in record.events]


@pytest.mark.parametrize("name", HELD)
def test_sentences_that_do_not_add_up_hold_the_notice(name):
    code, edits = HELD[name]
    record = parse(edited(*edits))
    assert code in codes(record)
    assert "unknown_wording" not in codes(record)


@pytest.mark.parametrize("name", UNCHANGED)
def test_another_sound_arrangement_gives_the_same_event(name):
    record = parse(edited(*UNCHANGED[name]))
    assert (record.findings, terms(record)) == ([], terms(parse(NOTICE)))


def test_strikes_are_null_where_the_notice_never_mentions_them():
    record = parse(edited(NO_OPTION_ROW, (OPTIONS_SECTION, ""), ("3. CFD", "2. CFD")))
    assert (record.status, record.events[0].adjustment.adjusts_strikes) == ("verified", None)


@pytest.mark.parametrize(
    ("words", "scope"),
    [
        ("The following contracts will be adjusted:", "listed"),
        ("Adjustments will be made to the contracts listed below:", "listed"),
        ("Affected contracts", "listed"),
        ("The affected contracts include:", "all"),
    ],
)
def test_a_closed_list_is_the_scope(words, scope):
    record = parse(edited((SCOPE, words)))
    assert (record.status, record.events[0].scope) == ("verified", scope)


def test_one_leftover_code_in_the_scope_sentence_only_warns():
    record = parse(edited(("where TFK is", "where KRC is")))
    assert (record.status, codes(record, "warning")) == ("verified", {"underlying_mismatch"})


def test_an_accepted_sentence_is_no_rule_unless_it_states_one():
    harmless, rule = "Nothing more need be done.", "Positions are then duly multiplied by the position factor."
    options = Options(wordings=frozenset({harmless, rule}))
    assert codes(parse(edited((CFD_RULE, harmless)), options=options)) == {"missing_rule"}
    assert parse(edited((CFD_RULE, rule)), options=options).status == "verified"


def test_a_second_exchange_rate_holds_the_notice():
    text = fixture("dividends/special-usd-conditional")
    second = "The dividend will be converted to ZAR using the exchange rate on LDT. Positions carried"
    assert codes(parse(changed(text, "Positions carried", second))) == {"unread_instruction"}
