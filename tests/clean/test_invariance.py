import random
import textwrap

from hypothesis import given
from hypothesis import strategies as st
from support.samples import FIXTURES, changed, dividend, fixture, parse

from jse_notices import parse_bytes

TEXTS = [dividend(), *(path.read_text(encoding="utf-8") for path in sorted(FIXTURES.glob("[do]*/*.txt")))]
notices = st.sampled_from(TEXTS)


def reading(record):
    return record.status, record.notice.number, record.notice.date, record.notice.markets, record.events


@given(
    notices,
    st.sampled_from(["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    st.sampled_from(["\r\n", "\r"]),
)
def test_encoding_and_line_ends_change_nothing(text, encoding, line_end):
    data = text.replace("\n", line_end).encode(encoding, "replace")
    original = parse(data.decode(encoding).replace(line_end, "\n"))
    assert reading(parse_bytes(data)[0]) == reading(original)
    assert original.events == parse(text).events


@given(notices, st.integers(20, 5000), st.booleans())
def test_wrapping_changes_nothing(text, width, keep_lines):
    parts = text.split("\n") if keep_lines else [" ".join(text.split())]
    wrapped = "\n".join(textwrap.fill(part, width, break_long_words=False) for part in parts)
    record = parse(wrapped)
    # A rights offer names its own quantities, so only its line breaks show where one equation ends.
    may_be_held = not keep_lines and any(event.type == "rights_offer" for event in record.events)
    assert reading(record) == reading(parse(text)) or (may_be_held and record.status == "needs_review")


def test_a_fraction_that_wraps_onto_its_own_line_is_no_page_number():
    text = changed(fixture("other-kinds/consolidation"), "position x 1 / 20", "position x\n1 / 20")
    assert parse(text).status == "verified"


@given(notices, st.integers())
def test_spacing_and_invisible_characters_change_nothing(text, seed):
    choose = random.Random(seed).choice
    spaces, marks = [" ", " ", "  ", "\xa0", "\u202f", " \u200b"], [""] * 30 + ["\xad", "\u200b"]
    respaced = "".join(choose(spaces) if c == " " else choose(marks) * c.islower() + c for c in text)
    assert reading(parse(respaced)) == reading(parse(text))


@given(notices, st.sampled_from([str.upper, str.lower, str.title]))
def test_letter_case_changes_only_letter_case(text, recase):
    def folded(record):
        return record.status, record.notice.number, [event.model_dump_json().lower() for event in record.events]

    assert folded(parse(recase(text))) == folded(parse(text))


@given(notices, st.sampled_from([" ", " \xa0", "\r\n", " **** "]))
def test_evidence_holds_its_quote(text, space):
    text = text.replace(" ", space)
    record = parse(text)
    for evidence in record.evidence.values():
        assert text[evidence.start : evidence.end] == evidence.quote != ""
    for index, event in enumerate(record.events):
        assert event.underlying.code in record.evidence[f"events[{index}].underlying.code"].quote
        assert str(event.ldt.day) in record.evidence[f"events[{index}].ldt"].quote if event.ldt else event.ex_date


@given(
    st.sampled_from([b"", b"%PDF-1.7\n", b"PK\x03\x04", b"\xff\xfe", dividend().encode()[:700]]),
    st.binary(max_size=400),
)
def test_any_bytes_give_one_record_and_no_failure(start, rest):
    (record,) = parse_bytes(start + rest)
    assert record.status != "verified"
    assert "parser_failed" not in {finding.code for finding in record.findings}
