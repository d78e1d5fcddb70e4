"""A document's bytes to its source text."""

from jse_notices.model import limits
from jse_notices.model.findings import Unreadable
from jse_notices.model.text import SourceText
from jse_notices.read import file_types, plain_text
from jse_notices.read.pdf.document import read_pdf


def read_source(data: bytes, password: str | None) -> SourceText:
    """Raises Unreadable where there is no text to be had."""
    if file_types.is_pdf(data):
        source = read_pdf(data, password)
    else:
        file_types.refuse_known_binary(data)
        source = SourceText(plain_text.decode(data))
        file_types.refuse_web_page(source.text)
    if not within_limit(source.text).strip():
        raise Unreadable("empty_file", "The file is empty or blank. Fetch or save the notice again.")
    return source


def within_limit(text: str) -> str:
    if len(text) > limits.TEXT_CHARACTERS:
        raise Unreadable(
            "limit_exceeded",
            f"The text is over the limit of {limits.TEXT_CHARACTERS} characters. Give each notice as its own file.",
        )
    return text
