"""Failed checks that one wrong value would account for are told as that one cause."""

import re
import shlex

import pytest
from support.commands import run
from support.samples import FIXTURES, ROOT, changed, codes, dividend, fixture, parse

from jse_notices.archive.review.corrections import rechecked, with_changes
from jse_notices.check import cause
from jse_notices.model.record import main_finding

SPLIT = (ROOT / "notices/sample-share-split.txt").read_text(encoding="utf-8")
DECLARED = changed(dividend(cents=1780), "1780 cents", "1870 cents")


def fixed(record, suspect):
    return rechecked(with_changes(record, suspect.correction), frozenset())


def test_a_mistyped_declaration_is_one_cause_and_the_findings_stay():
    record = parse(DECLARED)
    assert main_finding(record).message == (
        "Likely typo: the special dividend is 18.70 (“1870 cents”) in 1 place (the declaration), "
        "but 17.80 in 2 places (a formula, the calculation)."
    )
    assert (record.status, str(record.events[0].dividends[0].amount)) == ("needs_review", "18.70")
    assert {"amount_mismatch", "operand_mismatch", "example_mismatch"} <= codes(record)
    (suspect,) = record.cause.suspects
    assert [DECLARED[place.start : place.end] for place in suspect.expected_in] == ["17.80", "17.80"]


@pytest.mark.parametrize(
    ("text", "old", "new", "typo", "expected"),
    [
        (dividend(), "of 380 cents", "of 38 cents", "38 cents", "3.80"),
        (dividend(), "16 Oct 2024 (EX", "17 Oct 2024 (EX", "17 Oct 2024", "2024-10-16"),
        (dividend(), "Tuesday, 15 October", "Tuesday, 15 November", "Tuesday, 15 November 2024", "2024-10-15"),
        (dividend(), "Wednesday, 16", "Thursday, 16", "Thursday, 16 October 2024", "Wednesday"),
        (dividend(), "905/2024", "905/2023", "905/2023", "2024"),
        (dividend(), "LTD (KRC)", "LTD (KCR)", "(KCR)", "KRC"),
        (dividend(), "Limited (KRC)", "Limited (KRG)", "(KRG)", "KRC"),
        (dividend(), "19DEC24 KRC CSH", "19DEC24 KRX CSH", "19DEC24 KRX CSH DN\tDividend Neutral", "KRC"),
        (dividend(), "Spot price - 0.60", "Spot price - 6.00", "6.00", "0.60"),
        (dividend(), "130.40 - 3.80", "130.40 + 3.80", "Spot price = 130.40 + 3.80\n= 126.60", "130.40 - 3.80"),
        (dividend(), "price is 130.40", "price is 103.40", "103.40", "130.40"),
        (dividend(), "factor = 126.60 /", "factor = 162.60 /", "162.60", "126.60"),
        (dividend(), "= 126.60\n", "= 126.70\n", "126.70", "126.60"),
        (dividend(), "= 127.39", "= 172.39", "172.39", "127.39"),
        (SPLIT, "4 shares for every 1", "5 shares for every 1", "5 shares for every 1", "4"),
        (SPLIT, "divided by 4", "divided by 5", "5", "4"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_typo_in_any_one_place_is_found_and_its_correction_restores_the_terms(text, old, new, typo, expected):
    mistyped = changed(text, old, new)
    record = parse(mistyped)
    (suspect,) = record.cause.suspects
    place = suspect.stated_in[0]
    assert (mistyped[place.start : place.end], suspect.expected) == (typo, expected)
    result, terms = fixed(record, suspect), {"id", "ldt", "dividends", "ratio", "adjustment"}
    assert (result.status, result.cause) == ("verified", None)
    assert result.events[0].model_dump(include=terms) == parse(text).events[0].model_dump(include=terms)


def test_where_the_notice_does_not_settle_it_both_values_are_offered():
    record = parse(fixture("other-kinds/takeover-close-out").replace("R58.75", "R85.75", 1))
    assert record.cause.message.endswith("The notice does not settle which is right.")
    assert {str(fixed(record, suspect).events[0].price.amount) for suspect in record.cause.suspects} == {
        "58.75",
        "85.75",
    }


def test_the_table_and_explain_lead_with_it_and_the_command_shown_corrects_it(deliver, archive, inbox, tmp_path):
    deliver(a=DECLARED)
    assert archive.waiting()[0].reason.startswith("Likely typo")
    assert "Likely typo" in run("parse", inbox, "--format", "table").stdout
    lines = run("explain", inbox / "a.txt").stdout.splitlines()
    assert lines[1].startswith("error Likely typo")
    (command,) = [line for line in lines if line.startswith("jse-notices")]
    assert run(*shlex.split(command.replace("FILE", "archive.db"))[1:], cwd=tmp_path).returncode == 0
    assert [str(entry.event.dividends[0].amount) for entry in archive.events()] == ["17.80"]


def test_two_typos_have_no_one_cause():
    record = parse(changed(DECLARED, "16 Oct 2024 (EX", "17 Oct 2024 (EX"))
    assert (record.status, record.cause) == ("needs_review", None)


def test_a_sound_record_is_not_searched(monkeypatch):
    monkeypatch.setattr(cause, "printed_values", None)
    assert parse(dividend()).status == "verified"


@pytest.mark.parametrize("path", sorted((FIXTURES / "dividends").glob("*.txt")), ids=lambda path: path.stem)
def test_each_mistyped_figure_of_an_example_is_among_the_suspects(path):
    text = path.read_text(encoding="utf-8")
    steps = [words for field, words in parse(text).evidence.items() if ".steps[" in field]
    offsets = {step.start + figure.start() for step in steps for figure in re.finditer(r"\d(?=[.,]\d)", step.quote)}
    assert offsets
    for offset in offsets:
        record = parse(text[:offset] + str(int(text[offset]) % 9 + 1) + text[offset + 1 :])
        suspects = record.cause.suspects if record.cause else []
        assert any(s.stated_in[0].start <= offset < s.stated_in[0].end for s in suspects), text[offset - 30 :][:50]
        assert {fixed(record, suspect).status for suspect in suspects} == {"verified"}
