"""Repairs a contract table that a converter gave column by column: all the codes, and then all the types."""

import regex

from jse_notices.clean.mapped_text import MappedText, Move
from jse_notices.model.text import Span

# The heading below the table is as narrow as its first column, so converters often put it between the two.
_COLUMNS = regex.compile(
    r"(?<![^\n\v])(?:(?P<code>\d\d[A-Z]{3}\d\d [^\n\v\t]{3,40})[\n\v]){2,}+(*SKIP)(?:\d\.\s[a-z ]{5,40}\.?[\n\v])?"
    r"(?:(?P<head>(?:jse )?instrument type)[\n\v])?"
    r"(?:(?P<type>(?:single stock|international|dividend neutral|cfd)[a-z ]{0,30})[\n\v])++",
    regex.I,
)


def rejoin_columns(text: MappedText) -> None:
    """Moves each type next to its code, if there are exactly as many types as codes."""
    moves: list[Move] = []
    for table in _COLUMNS.finditer(text.text):
        if len(table.spans("code")) == len(table.spans("type")):
            moves += [(Span(*head), table.start()) for head in table.spans("head")]
            moves += [(Span(*kind), end) for kind, end in zip(table.spans("type"), table.ends("code"), strict=True)]
    text.move(moves)
