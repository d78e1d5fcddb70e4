"""Reads what the exchange says that it will do, sentence by sentence, and what it says that we cannot follow."""

from jse_notices.extract.found import Found
from jse_notices.model.text import Span
from jse_notices.wording.search import names_found

Instruction = str
"""The name of an `instruction` rule, in lower case."""


def read_instructions(flat: str, sentences: list[Span]) -> list[Found[Instruction]]:
    """Returns the instructions in text order, each with the span of its whole sentence."""
    named = ((span, names_found("instruction", flat[span.start : span.end])) for span in sentences)
    return [Found(name.lower(), span) for span, names in named for name in names]
