"""Every character of a source belongs to one part, and no part can hide a word."""

import random
import re
from itertools import pairwise

import pytest
from support.samples import CLOSING, changed, dividend, notice, parse
from support.sound_notices import NOTICES

from jse_notices import parse_text
from jse_notices.clean.cleaned import clean
from jse_notices.clean.mapped_text import MappedText
from jse_notices.extract.notice.boundaries import find_notices
from jse_notices.extract.parts import cover_notes, divide
from jse_notices.model.text import SourceText, Span

FOOTER = "\nExecutive Directors: AB Sample (CEO), C Proef\nJSE Limited Reg No: 2005/022939/06\n{} | Page\n\f"
# This notice has something of every part.
DRESSED = dividend().replace(
    dividend().splitlines()[0], "Please see below.\n\nJS≣\n\nJohannesburg Stock Exchange\n\n![](logo.png)\n"
).replace("1. FUTURES CONTRACTS", FOOTER.format(1) + "<!-- image -->\n\n## **1. FUTURES CONTRACTS**").replace(
    "= 126.60\n", "$$= \\mathbf{126.60}$$\n"
).replace(
    "clearops@example.com", '<a href="mailto:a@example.com" style="color: blue">a@example.com</a>'
) + FOOTER.format(2)
NOISE = ["**", "<b>", "<!-- x -->", "~~gone~~", "\f", "\n2\n", "JS=", "¹", "&amp;", "\\text{", "|", "\u200b", "![a](b)"]


def parts_of(source):
    text = clean(SourceText(source))
    return text, divide(text, find_notices(text.flat, text.layout))


def letters(text):
    return sorted(re.findall(r"[A-Za-z0-9]", text))


@pytest.mark.parametrize("seed", range(40))
def test_the_parts_cover_the_source_and_the_rules_see_every_letter_of_a_notice_or_cover_note(seed):
    chance = random.Random(seed)
    sources = [DRESSED, *(path.read_text(encoding="utf-8") for path in NOTICES)]
    pieces = "\n".join(chance.sample(sources, chance.randint(1, 3))).split(" ")
    for _ in range(12):
        pieces.insert(chance.randrange(len(pieces) + 1), chance.choice(NOISE))
    source = " ".join(pieces)
    text, parts = parts_of(source)
    assert (parts[0].span.start, parts[-1].span.end) == (0, len(source))
    assert all(first.span.start < first.span.end == second.span.start for first, second in pairwise(parts))
    assert list(text.removals("unexplained")) == []
    removed = {at for removal in text.removals() if removal.reason != "moved" for at in range(*removal.in_source)}
    assert letters(text.flat) == letters("".join(c for at, c in enumerate(source) if at not in removed))
    assert all(at in removed for part in parts if part.kind == "markup" for at in range(*part.span))


def test_each_part_has_its_kind():
    _, parts = parts_of(DRESSED)
    expected = {
        "Please see": "cover_note",
        "JS≣": "stationery",
        "Stock Exchange": "stationery",
        "logo.png": "markup",
        "MARKET NOTICE": "notice",
        "C Proef": "stationery",
        "Page": "stationery",
        "mathbf": "markup",
        "FUTURES": "notice",
    }
    kinds = {words: part.kind for words in expected for part in parts if words in DRESSED[slice(*part.span)]}
    assert kinds == expected


def test_a_word_put_anywhere_holds_the_notice():
    assert parse(DRESSED).status == "verified"
    gaps = [gap.start() for gap in re.finditer(r"\s+", DRESSED)]
    body = range(DRESSED.index("The JSE may"), DRESSED.index("Executive"))
    # A tag's layout attributes are never shown to a reader.
    layout = range(DRESSED.index("style="), DRESSED.index("blue"))
    places = [0, len(DRESSED), *(at for at in gaps if at not in layout and (at not in body or at % 16 == 0))]
    unnoticed = [at for at in places if parse(f"{DRESSED[:at]} VOID {DRESSED[at:]}").status == "verified"]
    assert [DRESSED[at - 20 : at + 20] for at in unnoticed] == []


def test_an_edit_cannot_delete_a_word_unrecorded():
    text = MappedText("is not final")
    text.replace([(Span(2, 6), "")])
    assert list(text.removals()) == [("unexplained", " not", Span(2, 6))]


@pytest.mark.parametrize("line", ["The ex-date has moved to 23 October 2024.", "DRAFT.", "23 10 2024"])
def test_a_line_below_the_title_is_part_of_the_notice(line):
    record = parse(changed(dividend(), "MARKET NOTICE\n", f"MARKET NOTICE\n\n{line}\n\n"))
    assert record.status == "needs_review"
    assert line.rstrip(".") in [record.evidence[finding.field].quote for finding in record.findings if finding.wording]


def test_a_line_below_the_title_of_a_withdrawal_is_read_too():
    text = notice("WITHDRAWAL OF NOTICE 901/2024", "Notice 901/2024 is withdrawn.")
    assert parse(text).status == "no_event"
    assert parse(changed(text, "MARKET NOTICE\n", "MARKET NOTICE\nDRAFT.\n")).status == "needs_review"


def test_the_lines_between_two_notices_are_a_cover_note():
    first, second = (text[text.index("MARKET") :] for text in (notice("TESTING", "Testing starts soon."), dividend()))
    source = f"{first}\nDo not apply the next one.\n\n{second}"
    text = clean(SourceText(source))
    (note,) = cover_notes(text, find_notices(text.flat, text.layout))
    assert source[note.start : note.end].strip() == "Do not apply the next one."
    assert first.endswith(CLOSING)
    assert parse_text(source)[1].status == "needs_review"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("of 60 cents", "of [60 cents]"),
        ("of 60 cents", "of –60 cents"),
        ("of 60 cents", "of\n>60 cents"),
        ("Currency Derivatives\n", "Currency Derivatives 50%\n"),
        ("example.com.", "example.com. https://example.com/note.pdfCANCELLED"),
        ("of 60 cents", "of {60 cents}"),
        ("Wednesday, 16 October 2024", "[Wednesday, 16 October 2024]"),
        ("20MAR25 KRC PHY 110P", "[20MAR25 KRC PHY 110P]"),
        ("19DEC24 KRC PHY\t", "✘ 19DEC24 KRC PHY\t"),
        ("October 2024 (Ex-date).", "October 2024 (Ex-date) - 1."),
        ("October 2024 (Ex-date).", "October 2024 (Ex-date) (–1)."),
        ("whole contract.", "whole contract x 2."),
        ("whole contract.", "whole contract * 2."),
        ("October 2024 (Ex-date).", "October 2024 (Ex-date) T.B.C."),
        ("2. OPTION", "V O I D\n\n2. OPTION"),
        ("Positions are multiplied", "✗ Positions are multiplied"),
        ("of 60 cents", "of \u202e60\u202c cents"),
    ],
)
def test_no_meaning_passes_as_punctuation_or_a_list_marker(old, new):
    assert parse(changed(dividend(), old, new)).status == "needs_review"
