"""Malformed and hostile HTML."""

import pytest

from jse_notices.read.mail.html_text import read_html


@pytest.mark.parametrize(
    "page",
    [
        "<![ endif ]>withdrawn",
        "<![bogus[x]]>withdrawn",
        "<!-- never closed <p>withdrawn",
        "<style>p {} <p>withdrawn",
        "<title>x<p>withdrawn",
        "<p class='a>withdrawn",
        "<a href=x withdrawn",
        "<sam@example.com>withdrawn",
        "<!--[if gte mso 9]><p>withdrawn</p><![endif]-->",
        "</html></body><template>withdrawn</template>",
        "<comment>withdrawn</comment>-->",
    ],
)
def test_no_word_is_lost(page):
    assert "withdrawn" in read_html(page).text


@pytest.mark.parametrize("piece", ["<p>word</p>", "<div>word", "<b>word</i>", "<!--", "<a b='", "<style>", "<s>a</s>"])
def test_a_page_of_any_shape_is_read_in_one_pass(piece):
    """A reader that takes quadratic time would need minutes for each of these."""
    body = read_html(piece * 20_000 + "<p>end")
    assert body.text.endswith("end")
