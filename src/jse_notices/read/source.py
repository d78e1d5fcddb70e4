"""Turns a document's bytes into its source text, which is the text that evidence points into."""

from jse_notices.model import limits
from jse_notices.model.findings import Unreadable
from jse_notices.model.text import SourceText
from jse_notices.read import file_types, plain_text
from jse_notices.read.mail.body import Body
from jse_notices.read.mail.html_text import read_html
from jse_notices.read.pdf.document import read_pdf


def read_source(data: bytes, password: str | None) -> SourceText:
    """Read a PDF or a text file. Raises Unreadable where there is no text to be had."""
    if file_types.is_pdf(data):
        source = read_pdf(data, password)
    else:
        file_types.refuse_known_binary(data)
        source = SourceText(plain_text.decode(data))
    _check_length(len(source.text))
    if not source.text.strip():
        raise Unreadable("empty_file", "The file is empty or blank. Fetch or save the notice again.")
    return source


def read_web_page(data: bytes, name: str) -> Body | None:
    """Read an HTML file as an e-mail's HTML body is read. Return None for any other file."""
    if file_types.is_pdf(data):
        return None
    file_types.refuse_known_binary(data)
    page = plain_text.decode(data)
    if not file_types.is_web_page(page, name):
        return None
    body = read_html(page)
    file_types.refuse_error_page(body.text)
    return body


def source_of_body(body: Body) -> SourceText:
    _check_length(max(map(len, (body.text, *body.other_versions))))
    return SourceText(body.text)


def _check_length(characters: int) -> None:
    if characters > limits.TEXT_CHARACTERS:
        raise Unreadable(
            "limit_exceeded",
            f"The text is over the limit of {limits.TEXT_CHARACTERS} characters. Give each notice as its own file.",
        )
