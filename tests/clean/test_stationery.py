"""Page numbers, logos and the letterhead are taken out wherever they fall, and nothing can hide among them."""

import pytest
from support.samples import changed, codes, dividend, parse

SOUND = parse(dividend())
# Each page ends in the middle of a sentence, where anything that is left behind spoils it.
BREAKS = ("Positions open", "Suppose that the closing")
DIRECTORS = "Executive Directors: AB Sample (CEO), Dr C van der Proef, D Toets-Monster\nCompany Secretary: E Voorbeeld"


def paged(foot, page_break="\f", head="", numbers=(1, 2, 3)):
    text = dividend()
    for number, last_words in zip(numbers, BREAKS, strict=False):
        text = changed(text, f"{last_words} ", f"{last_words}{foot.format(number)}\n{page_break}{head}")
    return parse(text.rstrip() + foot.format(numbers[-1]) + "\n")


def is_sound(record):
    return (record.status, record.notice, record.events) == ("verified", SOUND.notice, SOUND.events)


@pytest.mark.parametrize("page_break", ["\f", ""], ids=["breaks kept", "breaks lost"])
@pytest.mark.parametrize(
    "style",
    [
        "{}",
        "- {} -",
        "[{}]",
        "{}/3",
        "{} of 3",
        "p. {}",
        "Page {}",
        "Page {} of 3",
        "{} | Page",
        "{}|P a g e",
        "Page | {}",
    ],
)
def test_every_usual_page_number_is_taken_out(style, page_break):
    assert is_sound(paged(f"\n{style}", page_break))


@pytest.mark.parametrize(
    "foot", ["\t{}", " {}", "     Page {}", " {} | Page", f"\n{DIRECTORS} {{}}", "\n{}\nJSE Limited"]
)
def test_a_page_number_may_be_level_with_a_line_or_inside_the_footer(foot):
    assert is_sound(paged(foot))


@pytest.mark.parametrize("style", ["{}", "{} | Page"])
def test_page_numbers_that_skip_show_a_missing_page(style):
    assert "missing_page" in codes(paged(f"\n{style}", numbers=(1, 2, 4)))


@pytest.mark.parametrize("style", ["{}", "Page {}"])
def test_page_numbers_may_be_roman(style):
    assert is_sound(paged(f"\n{style}", numbers=("i", "ii", "iii")))


def test_a_page_that_is_there_needs_no_number():
    assert is_sound(paged("\n{}", numbers=("Page 1 of 3", "", "Page 3 of 3")))


def test_a_figure_at_the_end_of_an_unnumbered_first_page_stays():
    text = changed(dividend(), "(Ex-date). ", "(Ex-date) - 1\n\f")
    text = changed(text, "2. OPTION", "2\n\f2. OPTION") + "3\n"
    assert "unknown_wording" in codes(parse(text))


@pytest.mark.parametrize("foot", ["- 2 -\n\n\f", "Market Notice 905/2024 | Page 3\n\n"])
def test_a_foot_line_that_a_converter_kept_only_once_is_taken_out(foot):
    assert is_sound(parse(changed(dividend(), "1. FUTURES", f"{foot}1. FUTURES")))


def test_a_lone_figure_that_counts_no_pages_stays():
    assert parse(changed(dividend(), "Positions open ", "Positions open\n1\n")).status == "needs_review"


@pytest.mark.parametrize("logo", ["JS≣", "JS=", "JS?", "JS"])
def test_a_logo_is_taken_out_with_or_without_page_breaks(logo):
    assert is_sound(paged("", "", head=f"{logo}\n"))


@pytest.mark.parametrize(
    "footer",
    [
        DIRECTORS,
        "JSE Clear (Pty) Ltd Reg No: 1987/002294/07 Member of CCP12 – The Global Association of Central Counterparties",
        "One Exchange Square, Gwen Lane, Sandown, South Africa. Private Bag X991174, Sandton, 2146, South Africa.",
    ],
)
def test_the_letterhead_is_taken_out_of_a_sentence(footer):
    assert is_sound(parse(changed(dividend(), "Positions open ", f"Positions open\n{footer}\n")))


@pytest.mark.parametrize(
    "footer",
    [
        "Executive Directors: AB Sample, NOT Valid",
        "Executive Directors: AB Sample (withdrawn)",
        "Company Secretary: A Void",
        "Company Secretary: E Voorbeeld Rescinded",
        "Company Secretary: Rescinded",
        "One Exchange Square Gwen Lane ex date moved jse.co.za",
        "The dividend is 80",
        "80",
    ],
)
def test_nothing_hides_in_a_footer(footer):
    assert "unknown_wording" in codes(paged(f"\n{footer}"))


@pytest.mark.parametrize("page_break", ["\f", ""], ids=["repeated", "on one page"])
def test_the_new_lines_of_one_footer_share_a_group(page_break):
    footer = f"\nOur vision is growth.\nWe value integrity.\n{DIRECTORS}\n"
    text = changed(dividend(extra="Members may celebrate."), "\n1. FUTURES", f"{footer}{page_break}\n1. FUTURES")
    record = parse(text + footer * bool(page_break))
    groups = {finding.new_words[0]: finding.wording_group for finding in record.findings if finding.new_words}
    assert groups.pop("celebrate") is None
    assert set(groups.values()) == {"page footer"}


def test_the_new_lines_of_a_signature_share_a_group():
    record = parse(dividend() + "\nProudly serving since forever.\n\nVisit our gallery.\n")
    assert [finding.wording_group for finding in record.findings if finding.wording] == ["signature", "signature"]


@pytest.mark.parametrize(("last_line", "status"), [("Page 2 of 2", "verified"), ("Page 2 of 4", "needs_review")])
def test_a_text_that_ends_before_its_last_page_is_held(last_line, status):
    assert parse(f"{dividend()}\n{last_line}\n").status == status
