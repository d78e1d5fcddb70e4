"""Markup that only formats is removed. Markup that carries words, or strikes them, holds the notice."""

from decimal import Decimal

import pytest
from support.samples import changed, codes, dividend, parse

SOUND = parse(dividend())


def before_heading(markup):
    return parse(changed(dividend(), "1. FUTURES", f"{markup}\n\n1. FUTURES"))


@pytest.mark.parametrize(
    "markup",
    [
        "<!-- image -->",
        '<!-- PageNumber="1 | Page" -->\n<!-- PageBreak -->',
        '<!-- PageFooter="JSE Limited Reg No: 2005/022939/06" -->',
        "![](_page_0_Picture_1.jpeg)",
        "![img-0.jpeg](img-0.jpeg)",
        "![A black and white logo Description automatically generated](data:image/png;base64...)",
        '<img src="logo.png" alt="JSE logo" width=80>',
        "**==> picture [86 x 35] intentionally omitted <==**",
        "<style>td { padding: 2px }</style>",
    ],
)
def test_a_converters_own_markup_is_no_wording(markup):
    record = before_heading(markup)
    assert (record.status, record.events) == ("verified", SOUND.events)


@pytest.mark.parametrize(
    ("markup", "words"),
    [
        ("![Red stamp reading CANCELLED](stamp.png)", "Red stamp reading CANCELLED"),
        ('![](stamp.png "Superseded")', "Superseded"),
        ('<img src="a.png" alt="Draft only">', "Draft only"),
        ("<!-- Do not apply > futures -->", "Do not apply > futures"),
        ("<!-- formula-not-decoded -->", "formula-not-decoded"),
        ('<!-- PageHeader="Draft for comment" -->', "Draft for comment"),
        ('[JSE](https://example.com "This notice is void")', "This notice is void"),
        ('<span title="Ex-date moved"></span>', "Ex-date moved"),
        ("<a vote is still needed>", "vote is still needed"),
        ("<script>withdrawn</script>", "withdrawn"),
        ('<style>p::after { content: "void" }</style>', "void"),
        (r"$$\withdrawn$$", "withdrawn"),
    ],
)
def test_words_in_markup_are_shown(markup, words):
    record = before_heading(markup)
    assert record.status == "needs_review"
    assert any(words in record.evidence[finding.field].quote for finding in record.findings if finding.wording)


@pytest.mark.parametrize(
    "struck",
    [
        "~~{}~~",
        "<del><b>{}</b></del>",
        '<s class="old">{}</s>',
        '<span style="color:red; TEXT-DECORATION: line-through">{}</span>',
        '<p style="display: none">{}</p>',
        '<span style="color: #fefefe">{}</span>',
        '<font color="white"><b>{}</b></font>',
        "<div hidden>{}</div>",
        r"\sout{{{}}}",
        r"$$\cancel{{\text{{{}}}}}$$",
    ],
)
def test_struck_words_are_left_out_and_cannot_be_accepted(struck):
    record = parse(changed(dividend(), "20MAR25 KRC PHY 110P\tSingle Stock", struck.format("20MAR25 KRC PHY 110P")))
    (finding,) = (finding for finding in record.findings if finding.code == "struck_text")
    assert (record.status, finding.wording) == ("needs_review", None)
    assert "110P" in record.evidence[finding.field].quote
    assert record.events[0].contracts == SOUND.events[0].contracts[:-1]


@pytest.mark.parametrize(
    "formula",
    [
        r"$$\text{Spot price} = 130.40 - \mathbf{3.80}$$",
        r"\[ \textbf{Spot price} = 130{.}40 \, - \, 3.80 \]",
        r"<u>Spot price</u> = *130.40* &#45; `3.80`",
    ],
)
def test_formatting_leaves_a_formula_as_it_is(formula):
    record = parse(changed(dividend(), "Spot price = 130.40 - 3.80", formula))
    assert (record.status, record.events) == ("verified", SOUND.events)


def test_a_fraction_is_read_as_a_division():
    formula = r"$$\text{Futures factor} = \frac{\text{Spot price}}{\text{Adjusted price}} = \frac{126.60}{126.00}$$"
    record = parse(changed(dividend(), "Futures factor = 126.60 / 126.00", formula))
    assert (record.status, record.events[0].worked_example.position_factor) == ("verified", Decimal("1.00476190"))


@pytest.mark.parametrize("mark", ["²", "^2", "<sup>2</sup>", "[^2]"])
def test_a_raised_digit_with_no_footnote_is_shown(mark):
    record = parse(changed(dividend(), "by this factor", f"by this factor{mark}"))
    assert codes(record) == {"unknown_wording"}
    assert [record.evidence[finding.field].quote for finding in record.findings if finding.severity == "error"] == [
        mark
    ]


@pytest.mark.parametrize(("note", "status"), [("Gross of dividends tax", "verified"), ("Net of tax", "needs_review")])
def test_a_footnote_is_judged_and_its_mark_is_no_digit(note, status):
    text = changed(changed(dividend(), "of 60 cents", "of 60¹ cents"), "1. FUTURES", f"¹ {note}\n\f1. FUTURES")
    record = parse(text)
    assert (record.status, record.events[0].dividends) == (status, SOUND.events[0].dividends)
