"""Changing any one figure or date of a dividend notice holds it, with the stated and the recomputed value."""

import re

import pytest
from support.samples import parse
from support.sound_notices import NOTICES

MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
FIGURE = re.compile(r"(?<![\w.,/])R?(\d[\d ,]*[.,]\d{2,}|\d[\d ,.]*?(?=\** ?(?:cents|c\b)))", re.I)
DAY = re.compile(rf"\b(\d\d?)(?:\^\{{th\}}| ?(?:st|nd|rd|th))? {MONTH} 20\d\d", re.I)
CONTRACT_ROW = re.compile(r"PHY|CSH")


def line_at(text, offset):
    return text[text.rfind("\n", 0, offset) + 1 :].partition("\n")[0]


def places(text, record):
    """The offset of a digit in each figure, and in each LDT or ex-date. Found without the parser's evidence."""
    start = record.evidence["notice.subject"].start
    foreign = [
        record.evidence[f"events[{e}].dividends[{d}].amount"]
        for e, event in enumerate(record.events)
        for d, dividend in enumerate(event.dividends)
        if dividend.currency != "ZAR"
    ]
    for match in FIGURE.finditer(text, start):
        printed_once = CONTRACT_ROW.search(line_at(text, match.start())) or any(
            amount.start <= match.start(1) < amount.end for amount in foreign
        )
        if not printed_once:
            yield match.start(1)
            # Not a factor's last digit, which may be either rounded or cut.
            yield match.end(1) - (2 if match[1][-2:].isdigit() and len(match[1]) > 1 else 1)
    days = {day.day for event in record.events for day in (event.ldt, event.ex_date)}
    for match in DAY.finditer(text, start):
        near = text[max(0, match.start() - 40) : match.end() + 16]
        if int(match[1]) in days and re.search(r"LDT|ex\W+date|last day to trade", near, re.I):
            yield match.end(1) - 1


@pytest.mark.parametrize("path", NOTICES, ids=lambda path: path.stem)
def test_one_changed_digit_holds_the_notice(path, swept):
    text = path.read_text(encoding="utf-8")
    record = parse(text)
    assert record.status == "verified"
    offsets = set(places(text, record))
    assert len(offsets) >= 12
    for offset in offsets:
        # Downwards from a 9, and from the last days of a month.
        digit = (
            str(abs(int(text[offset]) - 1))
            if text[offset] == "9" or text[offset - 1 : offset + 1] == "31"
            else str(int(text[offset]) + 1)
        )
        mutant = swept(text[:offset] + digit + text[offset + 1 :])
        where = f"{text[offset - 30 : offset]}[{digit}]{text[offset + 1 : offset + 15]}"
        assert mutant.status == "needs_review", where
        assert any(f.severity == "error" and f.stated and f.recomputed for f in mutant.findings), where


@pytest.mark.parametrize("path", NOTICES, ids=lambda path: path.stem)
def test_a_key_date_that_does_not_exist_holds_the_notice(path, swept):
    text = path.read_text(encoding="utf-8")
    offsets = set(places(text, parse(text)))
    days = [day for day in DAY.finditer(text) if day.end(1) - 1 in offsets]
    assert days
    for day in days:
        mutant = text[: day.start(1)] + re.sub(MONTH, "Feb", "31" + text[day.end(1) :], count=1, flags=re.I)
        assert swept(mutant).status == "needs_review", day[0]


@pytest.mark.parametrize("path", NOTICES, ids=lambda path: path.stem)
def test_a_notice_cut_anywhere_before_its_end_is_held(path, swept):
    text = path.read_text(encoding="utf-8")
    record = parse(text)
    last = max(evidence.end for field, evidence in record.evidence.items() if "worked_example" in field)
    for cut in range(record.evidence["notice.subject"].end, last + 1, 41):
        assert swept(text[:cut]).status == "needs_review", text[cut - 40 : cut]
