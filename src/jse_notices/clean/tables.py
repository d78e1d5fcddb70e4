"""Repairs the header's table and the contract table, whose cells converters put in many orders."""

import regex

from jse_notices.clean.mapped_text import MappedText, Move
from jse_notices.model.text import Span

# This stands for a tick box that cannot be read as ticked or as empty.
UNREADABLE_BOX = "⍰"

_SPACED_TITLE = regex.compile(r"M ?A ?R ?K ?E ?T\s?N ?O ?T ?I ?C ?E\b")
_MARKET = r"(?:equit(?:y|ies)|commodity|agricultural|currency|interest|bonds?)\b"
_NOT_A_VALUE = r"(?!(?:number|relates|date|subject|name|designation|tel|johannesburg|stock\sexchange|jse\s)\b|www\.)"
# A table may centre a label beside a tall value, or wrap it. Each pattern finds the field above the value, the value's
# first words, and then the label that should have led them.
_LATE_LABELS = [
    regex.compile(wording, regex.I)
    for wording in (
        r"\bname and(?P<value>)\s(?!surname)[^\n\v:]{3,60}\s(?P<label>surname:)",
        rf"\bnumber:\s[\w/]{{3,12}}\s(?P<value>)(?:\S{{1,3}}\s){{0,2}}{_MARKET}[^:]{{0,200}}?(?P<label>relates to:)",
        rf"(?<![^\n\v])date:\s[^\n\v:]{{4,30}}\d{{4}}[\n\v](?P<value>){_NOT_A_VALUE}"
        rf"(?!{_MARKET}[a-z ]{{0,20}}markets?\s(?=subject:))[^:]{{10,300}}?\s(?P<label>subject:)",
        rf"(?<![^\n\v])name and surname:\s\S+ [^\n\v:]{{3,60}}[\n\v](?P<value>){_NOT_A_VALUE}"
        r"\S+ [^\n\v:]{3,150}\n(?P<label>designation:)",
    )
]
# What the first line of each label's value looks like. A subject is in capitals, and the name below it is not.
_VALUE_LINES = {
    "number": regex.compile(r"[A-Z]? ?\d[\dA-Z/ ]{1,20}"),
    "relates to": regex.compile(rf"(?i)\S{{1,3}}|.{{0,6}}{_MARKET}.*"),
    "date": regex.compile(r"(?:\p{L}+,? )?\d.{2,20}\d{4}"),
    "subject": regex.compile(r".+"),
    "name and surname": regex.compile(r"(?=.*\p{Ll})[\p{L} .'-]{3,60}"),
    "designation": regex.compile(r".+"),
}
_LABEL = "|".join(_VALUE_LINES).replace(" ", r"\s")
_LABELS_IN_A_ROW = regex.compile(rf"\b(?:(?P<label>(?P<name>{_LABEL}) ?:)\s){{2,}}", regex.I)
_ANY_LINE = regex.compile(r"[^\n\v]+")
_HEADER_CHARACTERS = 900

# A garbled box is one or two letters, or a few characters that are not all letters. A plain box and a word stay.
_GARBLED_BOX = regex.compile(
    r"(?<!\S)(?!(?:no|ex|or|to|n/a|(?:\p{L}{2}|\S*\d\S*)(?!\s(?:equit|commod|curren|interest|bond))|"
    r"\[ ?x? ?\]|[-:/]|\p{L}|[^\x00-\xbf])\s|(?<!s\s)&\scurrenc|(?<=\[x?\s)\])"
    r"(?!\p{L}{3})\S{1,3}(?=\s)",
    regex.I,
)
# The markets' cell holds only their names and short scraps, so nothing in a sentence is taken for a box.
_MARKETS_CELL = regex.compile(
    rf"relates? to\b:?(?P<cell>(?:\s(?:{_MARKET}|derivatives?|markets?|rates?|\S{{1,3}})(?=\s)){{2,60}}\s)"
    r"(?=date|subject)",
    regex.I,
)

# The heading below the table is as narrow as its first column, so converters often put it between the two.
_COLUMNS = regex.compile(
    r"(?<![^\n\v])(?:(?P<code>\d\d[A-Z]{3}\d\d [^\n\v\t]{3,40})[\n\v]){2,}+(*SKIP)(?:\d\.\s[a-z ]{5,40}\.?[\n\v])?"
    r"(?:(?P<head>(?:jse )?instrument type)[\n\v])?"
    r"(?:(?P<type>(?:single stock|international|dividend neutral|cfd)[a-z ]{0,30})[\n\v])++",
    regex.I,
)


def repair_header(text: MappedText) -> None:
    """Puts each label in front of its value, and gives garbled tick boxes one spelling."""
    titles = _SPACED_TITLE.finditer(text.text)
    text.replace([(Span(*title.span()), "MARKET NOTICE") for title in titles if len(title[0]) != len("MARKET NOTICE")])
    text.move([move for row in _LABELS_IN_A_ROW.finditer(text.text) for move in _paired(row)])
    for pattern in _LATE_LABELS:
        text.move([(Span(*match.span("label")), match.start("value")) for match in pattern.finditer(text.text)])
    cells = _MARKETS_CELL.finditer(text.text)
    boxes = [box for cell in cells for box in _GARBLED_BOX.finditer(text.text, *cell.span("cell"))]
    text.replace([(Span(*box.span()), UNREADABLE_BOX) for box in boxes], "tick_box")


def _paired(row: regex.Match[str]) -> list[Move]:
    """Pairs a run of labels with the values that follow it. It moves none unless every label finds its value."""
    lines = _ANY_LINE.finditer(row.string, row.end(), row.end() + _HEADER_CHARACTERS)
    moves: list[Move] = []
    for name, label in zip(row.captures("name"), row.spans("label"), strict=True):
        first_line = _VALUE_LINES[" ".join(name.lower().split())]
        value = next((line for line in lines if first_line.fullmatch(line[0])), None)
        if value is None or (not moves and value.start() > row.end()):
            return []
        moves.append((Span(*label), value.start()))
    return moves


def rejoin_columns(text: MappedText) -> None:
    """Moves each type next to its code, if there are exactly as many types as codes."""
    moves: list[Move] = []
    for table in _COLUMNS.finditer(text.text):
        if len(table.spans("code")) == len(table.spans("type")):
            moves += [(Span(*head), table.start()) for head in table.spans("head")]
            moves += [(Span(*kind), end) for kind, end in zip(table.spans("type"), table.ends("code"), strict=True)]
    text.move(moves)
