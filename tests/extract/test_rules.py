"""A notice's own arithmetic and words give its rule, and what they leave open gives none."""

import random
import re
from decimal import Decimal
from itertools import pairwise

import pytest
from support.samples import changed, codes, dividend, fixture, parse
from support.treatments import RIGHTS, RIGHTS_EXAMPLE, SAMPLES, special, treatment

from jse_notices import Options

ALL = "future option cfd"
RIGHTS_FACTOR = "max(1, close / ((4 * close + 1 * 40.00) / (4 + 1)))"
EXPECTED = {
    "dividend": ("price_ratio", [(ALL, None, "close / (close - 7.50)", "(close - 7.50) / close", "1")]),
    "net of tax": ("formula", [(ALL, None, "close / (close - 6)", "(close - 6) / close", "1")]),
    "foreign and net": ("formula", [(ALL, None, "close / (close - 0.34 * fx)", "(close - 0.34 * fx) / close", "1")]),
    "fixed rate": ("formula", [(ALL, None, "close / (close - 0.40 * 18.5)", "(close - 0.40 * 18.5) / close", "1")]),
    "rights by size": ("rights_ratio", [(ALL, None, "1", f"1 / {RIGHTS_FACTOR}", RIGHTS_FACTOR)]),
    "rights by kind": ("formula", [("future", None, "1", "1", RIGHTS_FACTOR), ("cfd", None, RIGHTS_FACTOR, "1", "1")]),
    "rights in a table": ("rights_ratio", [("future cfd", None, "1", "1", RIGHTS_FACTOR)]),
    "split": ("share_ratio", [(ALL, None, "4 / 1", "1 / 4", "1")]),
    "split by size": ("formula", [(ALL, None, "1", "1 / 4", "4 / 1")]),
    "capitalisation": ("share_ratio", [("future cfd", None, "108 / 100", "1", "1")]),
    "share swap": ("share_ratio", [("future cfd", "IMV", "0.3 / 1", "1", "1")]),
    "early expiry": ("close_out", [(ALL, None, "0", "1", "1")]),
    "basket and gain": (
        "formula",
        [
            ("future option", "BSK104", "1", "1", "1"),
            ("cfd", None, "1", "1", "1"),
            ("cfd", "WKL", "25 / 100", "1", "1"),
        ],
    ),
    "gain": ("formula", [("future cfd", None, "1", "1", "1"), ("future cfd", "WKL", "25 / 100", "1", "1")]),
}
FAULTS = {"step_mismatch", "operand_mismatch", "example_mismatch", "formula_mismatch", "amount_mismatch"}
OPPOSITES = {"+": "-", "-": "+", "*": "/", "/": "*", "multiplied": "divided", "divided": "multiplied"}


def rule_of(record):
    adjustment = record.events[0].adjustment
    rules = [(" ".join(r.contracts), r.code, r.quantity, r.strike, r.size) for r in adjustment.rules]
    return adjustment.method, rules


@pytest.mark.parametrize("name", SAMPLES)
def test_each_kind_of_treatment_gives_its_rule_and_no_false_fault(name):
    record = parse(SAMPLES[name])
    assert (rule_of(record), codes(record) & FAULTS) == (EXPECTED[name], set())


@pytest.mark.parametrize("name", [name for name, (method, _) in EXPECTED.items() if method == "formula"])
def test_a_rule_with_no_name_always_needs_a_person(name):
    assert "unusual_rule" in codes(parse(SAMPLES[name], options=Options(unknown_wording="warn")))


def test_a_mistyped_amount_is_a_typo_and_no_new_method():
    record = parse(special("1870 cents per share", "17.80"))
    assert (rule_of(record)[1][0][2], record.cause.suspects[0].expected) == ("close / (close - 18.70)", "17.80")


@pytest.mark.parametrize(
    "text",
    [
        special("R7.50 per share", "6.00", "Net dividend = 7.50 * 0.80 = 6.00"),
        special("R7.50 per share. Withholding tax of 20% applies", "6.10"),
        special("R7.50 per share, of which the JSE regards R5.00 as extraordinary", "5.00"),
        special("USD 0.40 per share, or USD 0.34 net. It will be converted to ZAR at the rate on LDT", "6.12"),
        changed(SAMPLES["gain"], "25 / 100 = 0.25", "35 / 100 = 0.35"),
        changed(SAMPLES["basket and gain"], "the basket BSK104", "a basket"),
        changed(SAMPLES["share swap"], ", using a factor of 0.3", ""),
        changed(SAMPLES["split"], "Positions will", "Dividend neutral futures are excluded. Positions will"),
        changed(SAMPLES["split"], "Positions will", "The contract size will be multiplied by 4. Positions will"),
    ],
    ids=["no tax", "wrong net", "part", "gross or net", "ratio", "no code", "no factor", "exception", "twice"],
)
def test_what_the_notice_leaves_open_gives_no_rule(text):
    assert rule_of(parse(text)) == (None, [])


def test_an_example_that_can_be_read_as_two_formulas_gives_no_rule():
    # The value of a right is 40.00, as is the subscription price, and the factor may use either.
    lines = "Discount = 80.00 - 40.00 = 40.00\nTERP = 80.00 - 40.00 / 5 = 72.00\n"
    lines += "Factor = (72.00 + 40.00) / 72.00 = 1.555556"
    rule = f"Positions will be multiplied by the factor.\nSuppose that the closing price is 80.00.\n{lines}"
    assert rule_of(parse(treatment("RIGHTS OFFER", RIGHTS, rule))) == (None, [])


def test_a_close_that_equals_a_number_of_shares_is_told_apart_by_its_unit():
    lines = "TERP = (100 * 100 + 25 * 40.00) / 125 = 88.00\nFactor = 100 / 88.00 = 1.136364"
    declared = RIGHTS.replace("1 new share for every 4", "25 new shares for every 100")
    rule = f"Positions will be multiplied by the factor.\nSuppose that the closing price is 100.\n{lines}"
    record = parse(treatment("RIGHTS OFFER", declared, rule))
    assert (record.status, rule_of(record)[0]) == ("verified", "rights_ratio")


SPLIT = "will split its shares on the basis of 4 shares for every 1 share held."
RENAMED = "will change its name to Karoo Energy Limited."
RESIZED = f"The contract size will be multiplied by the factor.\n\n{RIGHTS_EXAMPLE}\n\n"
IN_CENTS = """Positions are multiplied by the following factor:
Spot price / adjusted price
Suppose that the closing price is 2350 cents.
Adjusted price = 2350 - 90 = 2260 cents
Factor = 2350 / 2260 = 1.039823"""
WORDINGS = {
    "in cents": (
        treatment("SPECIAL DIVIDEND", "has declared a special dividend of 90 cents per share.", IN_CENTS),
        [("future cfd", None, "close / (close - 0.90)", "1", "1")],
    ),
    "closed and opened": (
        treatment(
            "RIGHTS OFFER",
            RIGHTS,
            f"{RESIZED}Contracts will be listed under the code KRX. KRC futures will be closed at zero value and as "
            "many KRX futures opened.",
        ),
        [("future cfd", "KRX", "1", "1", RIGHTS_FACTOR)],
    ),
    "each becomes": (
        treatment("SHARE SPLIT", SPLIT, "Every KRC future will become 4 futures."),
        [("future cfd", None, "4 / 1", "1", "1")],
    ),
    "label last": (
        treatment("SHARE SPLIT", SPLIT, "Current positions * 4 = the number of contracts after the split."),
        [("future cfd", None, "4 / 1", "1", "1")],
    ),
    "code kept": (
        treatment("NAME CHANGE", RENAMED, "The share code will be retained. Positions will not change."),
        [(ALL, None, "1", "1", "1")],
    ),
    "code not found": (treatment("NAME CHANGE", RENAMED, "Positions will not change."), []),
    "code kept for now": (
        treatment("NAME CHANGE", RENAMED, "The share code will be retained until then. Positions will not change."),
        [],
    ),
    "denied": (
        treatment("ODD-LOT OFFER", "has made an odd-lot offer.", "It is not true that futures and CFDs are unchanged."),
        [],
    ),
    "reported": (
        treatment("ODD-LOT OFFER", "has made an odd-lot offer.", "We advise that futures and CFDs are not adjusted."),
        [(ALL, None, "1", "1", "1")],
    ),
    **{
        opening: (
            treatment("RIGHTS OFFER", RIGHTS, f"{opening} by the factor.\n\n{RIGHTS_EXAMPLE}"),
            [("future cfd", None, RIGHTS_FACTOR, "1", "1")],
        )
        for opening in (
            "To keep the nominal whole, positions will be multiplied",
            "Rather than use an odd contract size, the JSE will increase positions",
        )
    },
    "exchanged for": (
        changed(
            SAMPLES["share swap"],
            "Positions will be closed out and new positions will be opened in IMV contracts, using a factor of 0.3",
            "Every 10 KRC contracts will be exchanged for 3 IMV contracts",
        ),
        [("future cfd", "IMV", "0.3 / 1", "1", "1")],
    ),
    "options move alone": (
        treatment(
            "RIGHTS OFFER", RIGHTS, f"{RESIZED}Options will be moved to KRX. Strikes will be divided by the factor."
        ),
        [],
    ),
}


@pytest.mark.parametrize("name", WORDINGS)
def test_other_ways_to_word_a_rule(name):
    text, rules = WORDINGS[name]
    assert rule_of(parse(text))[1] == rules


def test_a_letter_that_is_explained_in_words_takes_the_figure_in_brackets():
    lines = "TERP = (4 * (closing price - C) + 40.00) / 5\nC = entitlements that are excluded (R1.30)\n"
    lines += "Suppose that the closing price is 61.30.\nTERP = (4 * (61.30 - 1.30) + 40.00) / 5 = 56.00\n"
    lines += "Factor = (61.30 - 1.30) / 56.00 = 1.071429"
    declared = f"{RIGHTS} A cash dividend of R1.30 goes ex on the same day."
    record = parse(treatment("RIGHTS OFFER", declared, f"Positions will be multiplied by the factor.\n{lines}"))
    assert (rule_of(record)[0], codes(record) & FAULTS) == ("formula", set())


def test_an_unbundling_that_is_treated_as_a_dividend_is_one_event():
    text = special("R7.50 per share. The unbundling will be treated as a special dividend", "7.50")
    record = parse(changed(text, "- SPECIAL DIVIDEND", "- UNBUNDLING"))
    assert (record.status, [event.adjustment.method for event in record.events]) == ("needs_review", ["price_ratio"])


def test_a_kind_whose_section_is_not_understood_gets_no_rule():
    text = changed(SAMPLES["rights by kind"], "Positions will be multiplied by the same factor.", "Ask the desk.")
    assert [kinds for kinds, *_ in rule_of(parse(text))[1]] == ["future"]


def test_new_contracts_open_at_zero_only_where_the_notice_says_so():
    at_zero = parse(fixture("dividends/special-three-sections")).events[0].adjustment.opening_value
    assert (at_zero, parse(dividend()).events[0].adjustment.opening_value) == (Decimal(0), None)


BY_SIZE, BY_POSITIONS = (fixture(f"other-kinds/rights-offer{end}") for end in ("", "-positions"))
WORKED = "Positions are multiplied by this factor"
CONTRADICTIONS = {
    "two formulas": changed(BY_SIZE, "CSM = closing price / TOP", "CSM = closing price - TOP"),
    "two closes": changed(BY_SIZE, "TOP = (14.60", "closing price = (14.60"),
    "circular": changed(BY_POSITIONS, "Ex-rights price = Spot", "Spot price = Spot"),
    "direction": changed(BY_POSITIONS, "will be multiplied by the options", "will be increased by the options"),
    "position": changed(BY_POSITIONS, WORKED, f"A position of 100 contracts becomes 100 * 0.930506 = 93. {WORKED}"),
    "nothing follows": changed(BY_POSITIONS, "Send any", "3. CFDS\n\nPositions are adjusted as follows:\n\nSend any"),
}
HARMLESS = {
    "bullet": changed(BY_POSITIONS, WORKED, f"- {WORKED}"),
    "factor first": changed(BY_POSITIONS, WORKED, f"New position = 1.074684 * 100 = 107\n\n{WORKED}"),
    "plain factor": changed(BY_POSITIONS, "Old strike * options factor", "Old strike * factor"),
    "double spaced": changed(BY_POSITIONS, "underlying share on", "underlying\n\nshare on"),
    "short result": changed(BY_POSITIONS, "61.30 / 57.04\n= 1.074684", "1.07"),
}


@pytest.mark.parametrize("name", CONTRADICTIONS)
def test_a_notice_that_contradicts_its_own_working_is_held(name):
    assert parse(CONTRADICTIONS[name]).status == "needs_review"


@pytest.mark.parametrize("name", HARMLESS)
def test_another_way_to_set_out_the_working_is_not_held(name):
    assert codes(parse(HARMLESS[name])) == set()


def test_formulas_that_build_on_each_other_without_end_are_given_up():
    lines = "\n".join(f"{new} = {old} + {old} + {old}" for old, new in pairwise("BCDEFGHJKLMNPQRSTUV"))
    record = parse(changed(BY_POSITIONS, "Example:", f"B = closing price + 1\n{lines}\n\nExample:"))
    assert record.status == "needs_review"


def mutants(text, chance):
    """Yields the notice with one figure or operator of its rule and example changed."""
    start = text.index("ex-date is 16 October 2024.") + len("ex-date is 16 October 2024.")
    for found in re.compile(r"(?<![\w.])\d+(?:\.\d+)?|(?<= )[-+*/](?= )|multiplied|divided").finditer(text, start):
        old = found[0]
        if old in OPPOSITES:
            others = [OPPOSITES[old]]
        else:
            digits = [at for at, character in enumerate(old) if character.isdigit()]
            at = chance.choice(digits)
            others = [old[:at] + str((int(old[at]) + chance.randint(1, 9)) % 10) + old[at + 1 :], f"1{old}", "100", "1"]
        yield from (text[: found.start()] + new + text[found.end() :] for new in others if new != old)


@pytest.mark.parametrize("name", SAMPLES)
def test_one_changed_figure_or_operator_never_verifies_another_rule(name, swept):
    # Unknown sentences only warn here, so that the arithmetic alone has to catch each change.
    lenient, sound = Options(unknown_wording="warn"), parse(SAMPLES[name])
    tried = list(mutants(SAMPLES[name], random.Random(name)))
    assert len(tried) >= 4
    for text in tried:
        record = parse(text, options=lenient)
        assert record.status == "needs_review" or rule_of(record) == rule_of(sound), text
    for text in tried[::4]:
        swept(text)
