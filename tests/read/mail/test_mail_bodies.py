"""A notice in the body of an e-mail."""

import pytest
from msgforge import _builder
from support.sample_mail import (
    as_word_html,
    eml,
    msg,
    native_rtf,
    only,
    read,
    rtf_msg,
)
from support.samples import changed, codes, dividend, parse

ROW = "20MAR25 KRC CSH CFD SABOR"
FOOTER = """
Kind regards
Sarah Baker
Operations Analyst | Sample Bank

This e-mail is confidential. If you received it in error, please tell the sender and delete it.
"""


BODIES = {
    "plain": lambda text: eml(body=text),
    "quoted": lambda text: eml(body="".join(f"> {line}\n" for line in text.split("\n"))),
    "html": lambda text: eml(body="View this in your browser.", html_body=as_word_html(text)),
    "outlook plain": lambda text: msg(body=text),
    "outlook html": lambda text: msg(html_body=as_word_html(text)),
    "outlook html in rtf": lambda text: rtf_msg(_builder._encapsulate_html(as_word_html(text))),
    "outlook rtf": lambda text: rtf_msg(native_rtf(text)),
}


@pytest.mark.parametrize("form", BODIES)
def test_a_notice_in_the_body(form):
    record = only(BODIES[form](f"Hi Thandi,\n\nPlease see below.\n\n{dividend()}{FOOTER}"))
    assert (record.source.path, record.status, record.events) == ("in", "verified", parse(dividend()).events)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (f"<s>{ROW}</s>", "struck_text"),
        (f'<span class="gone">{ROW}</span>', "struck_text"),
        (f'<span style="DISPLAY: none">{ROW}</span>', "hidden_text"),
        (f'<font color="#FFFFFF">{ROW}</font>', "hidden_text"),
        (f'{ROW}<img src="cid:rows">', "unread_picture"),
    ],
)
def test_what_the_text_of_an_html_notice_cannot_show(row, code):
    record = only(eml(html_body=changed(as_word_html(dividend()), ROW, row)))
    assert (record.status, code in codes(record)) == ("needs_review", True)


def test_a_strike_through_in_rtf():
    assert "struck_text" in codes(only(rtf_msg(native_rtf(changed(dividend(), ROW, f"{{\\strike {ROW}}}")))))


def test_a_logo_a_preview_line_and_white_on_colour_are_no_marks():
    page = changed(
        as_word_html(dividend() + FOOTER), "Contract Code", "<b style='color:#fff;background:navy'>Contract Code</b>"
    )
    assert (
        only(eml(html_body=f"<div hidden>Preview</div><img src=logo.png>{page}<img src=logo.png>")).status == "verified"
    )


def test_a_notice_both_in_the_body_and_attached():
    assert read(eml({"a.txt": dividend()}, dividend())) == [("/a.txt", "verified")]
    held = [("", "needs_review"), ("/a.txt", "needs_review")]
    assert read(eml({"a.txt": dividend()}, dividend(cents=70))) == held
    assert read(eml({"a.txt": dividend()}, dividend(extra="The JSE will not adjust 40 of the contracts."))) == held
