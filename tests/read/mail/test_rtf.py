"""The RTF body of an Outlook message."""

import pytest
from support.sample_mail import native_rtf, only, rtf_msg
from support.samples import changed, codes, dividend

from jse_notices.read.mail.html_text import read_html
from jse_notices.read.mail.rtf import html_of_rtf

ROW = "20MAR25 KRC CSH CFD SABOR"


def text_of(rtf):
    return read_html(html_of_rtf(rtf)).text.strip()


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"of\uc0\u160 1780", "of\xa01780"),
        (r"of\u160 ?1780", "of\xa01780"),
        (r"of\uc2\u8211\'81\'7c1780", "of–1780"),
        (r"{\uc0\u8364}\u160 ?1780", "€\xa01780"),
        (r"{\u8364}1780", "€1780"),
        (r"\u-10179?\u-8629?", "🙋"),
        (r"{\f1\'c4\'e0} \'e9", "Да é"),
        (r"1 {\f2\'b4} 2", "1 \uf0b4 2"),
        (r"60{\super 1} cents", "60¹ cents"),
        (r"a{\pict\bin3 }}}}b", "ab"),
        (r"{\field{\*\fldinst HYPERLINK x}{\fldrslt link}}", "link"),
        (r"{\shp{\*\shpinst{\sp{\sn fill}{\sv 1}}{\shptxt WITHDRAWN}}}", "WITHDRAWN"),
    ],
)
def test_the_text_is_decoded(source, text):
    assert text_of(native_rtf(source)) == text


@pytest.mark.parametrize(
    ("settings", "encoding"),
    [(r"\ansicpg65001", "utf-8"), (r"\ansicpg1250", "cp1250"), (r"\ansicpg932", "cp932"), (r"\mac", "mac_roman")],
)
def test_the_code_page_is_honoured(settings, encoding):
    assert text_of(native_rtf("“a” ÷ b", settings, encoding)) == "“a” ÷ b"


@pytest.mark.parametrize(
    ("controls", "found"),
    [
        (r"\strike", {"struck_text"}),
        (r"\deleted", {"struck_text"}),
        (r"\v", {"hidden_text"}),
        (r"\cf1", {"hidden_text"}),
        (r"\fs2", {"hidden_text"}),
        (r"\cf2\highlight2", {"hidden_text"}),
        (r"\trowd\cellx1\clcbpat2\cellx2\intbl\cf1", {"hidden_text"}),
        (r"\trowd\clcbpat2\cellx1\cellx2\intbl\cf1", set()),
        (r"\cf1\highlight2", set()),
        (r"\cf2\fs20", set()),
        (r"\strike\strike0\cf1\plain", set()),
    ],
)
def test_deleted_hidden_and_white_text_hold_a_notice(controls, found):
    assert codes(only(rtf_msg(native_rtf(changed(dividend(), ROW, f"{{{controls} {ROW}}}"))))) == found


def test_rtf_that_is_cut_short_is_reported():
    assert codes(only(rtf_msg(native_rtf(dividend())[:-1]))) == {"damaged_file"}
