"""A notice in the body of an e-mail, or in an HTML file."""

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
    stored_message,
    winmail,
)
from support.samples import changed, codes, dividend, notice, parse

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
    "outlook html": lambda text: stored_message(**{"10130102": as_word_html(text).encode()}),
    "outlook html in rtf": lambda text: rtf_msg(_builder._encapsulate_html(as_word_html(text))),
    "outlook rtf": lambda text: rtf_msg(native_rtf(text)),
    "html and plain": lambda text: eml(body=text.replace("\t", "\n\n"), html_body=as_word_html(text)),
    "plain beside an html stub": lambda text: eml(body=text, html_body="<p>Please see below.</p>"),
    "winmail": lambda text: eml({"winmail.dat": winmail(rtf=native_rtf(text))}, text),
    "html file": lambda text: as_word_html(text).encode(),
    "text file": lambda text: text.encode(),
}


@pytest.mark.parametrize("form", BODIES)
def test_a_notice_in_the_body(form):
    record = only(BODIES[form](f"Hi Thandi,\n\nPlease see below.\n\n{dividend()}{FOOTER}"))
    assert (record.source.path, record.status, record.events) == ("in", "verified", parse(dividend()).events)


@pytest.mark.parametrize("form", BODIES)
def test_words_above_and_below_a_notice_hold_it(form):
    for text in (f"Do not action.\n\n{dividend()}", f"{dividend()}\nKind regards\n\nDRAFT"):
        assert codes(only(BODIES[form](text))) == {"unknown_wording"}


@pytest.mark.parametrize("carry", [lambda page: eml(html_body=page), str.encode], ids=["mail", "file"])
@pytest.mark.parametrize(
    ("row", "code"),
    [
        (f"<s>{ROW}</s>", "struck_text"),
        (f'<span class="gone">{ROW}</span>', "struck_text"),
        (
            f'<b id="x"><i>{ROW}</i></b><style>@media screen {{ p #x i {{ text-decoration: line-through }} }}</style>',
            "struck_text",
        ),
        (f'<span style="DISPLAY: none">{ROW}</span>', "hidden_text"),
        (f'<span style="max-height:0;overflow:hidden">{ROW}</span>', "hidden_text"),
        (f'<span style="font:1px Arial">{ROW}</span>', "hidden_text"),
        (f'<font color="#FFFFFF">{ROW}</font>', "hidden_text"),
        (f'<span style="color:rgb(254, 254, 254)">{ROW}</span>', "hidden_text"),
        (f'<span style="background:black">{ROW}</span>', "hidden_text"),
        (f"<!--[if mso]>{ROW}<![endif]-->", "hidden_text"),
        (f"{ROW}<!-- expired -->", "hidden_text"),
        (f'{ROW}<img src="cid:rows">', "unread_picture"),
    ],
)
def test_formatting_that_may_change_an_html_notice_holds_it(carry, row, code):
    record = only(carry(changed(as_word_html(dividend()), ROW, row)))
    assert (record.status, codes(record)) == ("needs_review", {code})


def test_a_mark_has_evidence():
    record = only(eml(html_body=changed(as_word_html(dividend()), ROW, "<s>20MAR25 <b>KRC</b> CSH CFD SABOR</s>")))
    assert [record.evidence[finding.field].quote for finding in record.findings] == [ROW]


@pytest.mark.parametrize(
    "heading",
    [
        "<b style='color:#fff;background:navy'>Contract Code</b>",
        "<style>.head b {background:#c00}</style><i class=head><b style='color:white'>Contract Code</b></i>",
        "<span style='font-size:0'><span style='font:14px Arial'>Contract Code</span></span>",
        "<![if !supportLists]>Contract<![ endif ]> <!--[if !mso]><!-->Code<!--<![endif]--><!--EndFragment-->",
        "<a title='https://example.com'>Contract Code</a><img height=1 src=spacer.gif>",
    ],
)
def test_logos_and_ordinary_formatting_need_no_person(heading):
    page = changed(as_word_html(dividend() + FOOTER), "Contract Code", heading)
    logo = "<img src=logo.png alt='Sample Bank home'>"
    assert only(eml(html_body=f"<div hidden>Market notice</div>{logo}{page}{logo}")).status == "verified"


@pytest.mark.parametrize(
    ("old", "new"),
    [("of 60 cents", "of 70 cents"), ("are multiplied", "are not multiplied"), (ROW, f"{ROW}\nWithdrawn")],
)
def test_a_plain_part_that_says_otherwise_holds_the_notice(old, new):
    record = only(eml(body=changed(dividend(), old, new), html_body=as_word_html(dividend())))
    assert codes(record) == {"unknown_wording"}


def test_an_ordinary_notice_below_a_signature_is_not_taken_for_a_footer():
    assert only(eml(body=FOOTER + notice("SATURDAY TESTING", "Testing starts soon."))).status == "no_event"


def test_a_notice_both_in_the_body_and_attached():
    assert read(eml({"a.txt": dividend()}, dividend())) == [("/a.txt", "verified")]
    held = [("", "needs_review"), ("/a.txt", "needs_review")]
    assert read(eml({"a.txt": dividend()}, dividend(cents=70))) == held
    assert read(eml({"a.txt": dividend()}, dividend(extra="The JSE will not adjust 40 of the contracts."))) == held
