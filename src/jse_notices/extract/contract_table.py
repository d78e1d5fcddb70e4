"""Reads the table of contracts, and accounts for everything that stands in it."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import regex

from jse_notices.clean.characters import CELL
from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.coverage.open_slots import is_rate_name
from jse_notices.extract.found import Found
from jse_notices.model.event import Contract
from jse_notices.model.findings import FindingCode
from jse_notices.model.text import Span
from jse_notices.values.contract_codes import CODE_OPENING, is_known_qualifier, read_contract_code
from jse_notices.values.dates import MONTHS
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search, as_regex

_TYPE = pattern(as_regex("LISTED_TYPE"))
_TYPE_CELL = pattern(rf"{as_regex('SURE_TYPE')}(?! (?:contracts?|positions?|futures? and)\b)")
_CODE_CHANGE = pattern(as_regex("CODE_CHANGE"))
# "No." heads a column of row numbers. It is in no form, where it would read as the word "no".
_COLUMN_HEADS = pattern(rf"(?:old |new )?{as_regex('COLUMN_HEAD')}|\bNo\.")
_PART_OF_CODE = re.compile(
    rf"[PpCc\d](?i:(?:(?<=p)hy|(?<=c)sh)\b(?<!\w{{4}})|(?<=\d)\w?(?:{'|'.join(MONTHS)})(?:\d\w|\w\d)\b)"
)
_WORD = regex.compile(r"[^\s,;]+(?:,\d+[CPcp]\b)?")
_ISIN = r"ZA[A-Z]\d{9}"
_QUALIFIER = pattern(rf"(?!{_ISIN})[A-Z\d][A-Z\d_.+/]{{0,15}}(?<!\.)")
_FILLER = pattern(r"(?:[\s,;.:•·*()–—>→-]|\b(?:and|to|becomes)\b|\b\d{1,3}\b[.)]?)*+")
_BEFORE_TYPE = pattern(rf"(?: {_ISIN})?[ (:,–—-]{{1,3}}")
_CELL_TEXT = regex.compile(r"\p{L}[\p{L} /()&-]{0,50}(?<! )(?=[\t\n\v]|$)")
_WORDS_TO_NEXT_ROW = regex.compile(r"\p{L}+(?:[ -]\p{L}+){0,3}(?= $)")
# A type at the table's edge shows a row whose code was not read.
_ORPHAN_BELOW = pattern(
    rf"(?: (?!(?:the|all|for|no|each)\b)[^ :]{{1,12}}(?<!\.)){{0,5}}? {_TYPE_CELL.pattern}(?! (?:futures|options))"
)
_SPELT_EXPIRY = pattern(rf" (?:\d\d?[ -])?(?:{'|'.join(MONTHS)})[a-z]{{0,6}}[ -]?\d{{2,4}} (?P<underlying>\w+)")
_ORPHAN_ABOVE = pattern(rf"{_TYPE_CELL.pattern} $")
_ROW_REACH = 140


@dataclass
class ContractTable:
    """The rows of a notice's contract table, and the stretches of text that they fill."""

    rows: list[Found[Contract]] = field(default_factory=list)
    extents: list[Span] = field(default_factory=list)
    """There is one span for each unbroken run of rows."""
    faults: list[tuple[FindingCode, str, Span]] = field(default_factory=list)
    """What is wrong with it. That is reported only if the notice gives an event."""

    def flag(self, code: FindingCode, message: str, span: Span) -> None:
        self.faults.append((code, message, span))


def read_contract_table(text: Cleaned, body: Span, sentences: list[Span]) -> ContractTable:
    """Reads every row in the body, and reports whatever looks like a row that could not be read."""
    table = ContractTable()
    openings = list(CODE_OPENING.finditer(text.flat, *body))
    limits = [*(opening.start() for opening in openings[1:]), body.end]
    for opening, limit in zip(openings, limits, strict=False):
        if row := _read_row(text, opening, min(limit, opening.end() + _ROW_REACH), is_followed=limit != body.end):
            table.rows.append(row)
    _settle_trailing_cfd(table.rows)
    table.extents = _extents(text.flat, table)
    _flag_leftovers(text.flat, body, table)
    announced = (Search("LIST_ANNOUNCED").first(text.flat, sentence) for sentence in sentences)
    if not table.rows and (words := next(filter(None, announced), None)):
        table.flag("missing_contract_list", "The notice announces a list, {}, and shows none.", words)
    return table


def _read_row(text: Cleaned, opening: re.Match[str], limit: int, is_followed: bool) -> Found[Contract] | None:
    start, at = opening.span()
    rest = _RowEnd(text.flat[at:limit], text.layout[at:limit])
    code_end, listed = _cells(rest, opening[0].isupper(), text.layout[start - 1] != " ", is_followed)
    contract = read_contract_code(
        text.flat[start : at + code_end], rest.flat[listed.start : listed.end] if listed else None
    )
    if contract is None:
        return None
    words = contract.unknown_qualifiers
    if len(words) == 1 and contract.code.endswith(f" CFD {words[0]}") and is_rate_name(words[0]):
        contract.funding_rate, contract.unknown_qualifiers = words[0], []
    return Found(contract, Span(start, at + (listed.end if listed else code_end)))


class _RowEnd(NamedTuple):
    """The text after a row's expiry and underlying. It is much the same in every notice, so its reading is cached."""

    flat: str
    layout: str


@lru_cache(maxsize=1024)
def _cells(text: _RowEnd, in_capitals: bool, opens_line: bool, is_followed: bool) -> tuple[int, Span | None]:
    """Returns where the code ends, and where its listed type stands."""
    words = list(_WORD.finditer(text.flat))
    count = _count_qualifiers(text, words, in_capitals, len(text.flat) if is_followed else None)
    code_end = words[count - 1].end() - words[count - 1][0].endswith((".", ")")) if count else 0
    return code_end, _listed_as(text, code_end, opens_line, is_followed)


def _count_qualifiers(text: _RowEnd, words: list[regex.Match[str]], in_capitals: bool, next_row: int | None) -> int:
    """Counts the words that belong to the code. An unknown one counts only if the code goes on past it."""
    count = 0
    seen_cfd = False
    for index, word in enumerate(words):
        spelling = word[0].rstrip(".)")
        gap = text.layout[word.start() - 1]
        is_cfd = spelling.upper() == "CFD"
        # A second CFD, or one in a cell of its own, is the listed type.
        own_cell = gap == CELL and text.layout[words[0].start() - 1] != CELL and index > 0
        if is_known_qualifier(spelling) and not (is_cfd and (seen_cfd or own_cell)):
            count, seen_cfd = index + 1, seen_cfd or is_cfd
            if spelling != word[0]:
                break
            continue
        if _TYPE.match(text.flat, word.start()):
            return index
        printed_like_code = _QUALIFIER.fullmatch(word[0]) and not (in_capitals and word[0] != word[0].upper())
        if not printed_like_code or own_cell or index - count >= 3 or _COLUMN_HEADS.match(text.flat, word.start()):
            break
        ends_line = text.layout[word.end() : word.end() + 1] != " " and gap == " " and index == count
        if ends_line or (word.end() + 1 == next_row and in_capitals and not word[0].isdigit()):
            count = index + 1
    return count


def _listed_as(text: _RowEnd, code_end: int, opens_line: bool, is_followed: bool) -> Span | None:
    """Finds the row's second column, its listed type."""
    lead = _BEFORE_TYPE.match(text.flat, code_end)
    if lead is None:
        return None
    start = lead.end()
    known = _TYPE.match(text.flat, start)
    known_end = known.end() if known else start
    # A type that we do not know needs a sure end: the end of its cell, or the next row.
    in_cell = text.layout[code_end] == CELL and opens_line
    cell = _CELL_TEXT.match(text.layout, start) if in_cell else None
    other = cell or (_WORDS_TO_NEXT_ROW.match(text.flat, start) if is_followed else None)
    if other and other.end() > known_end:
        extra = text.flat[known_end : other.end()]
        is_next_row = _COLUMN_HEADS.search(extra) or _PART_OF_CODE.search(extra) or (known and _TYPE_CELL.search(extra))
        qualifies_known = extra.count(" ") <= 2 and text.layout[known_end] == " "
        if not is_next_row and not _is_filler(extra) and (not known or qualifies_known):
            return Span(*other.span())
    return Span(start, known_end) if known else None


def _is_filler(words: str) -> bool:
    """Tells whether the words are only column heads, row numbers and punctuation."""
    return words == " " or bool(_FILLER.fullmatch(_COLUMN_HEADS.sub("", words)))


def _settle_trailing_cfd(rows: list[Found[Contract]]) -> None:
    """Takes the CFD that ends an untyped row as its type, and no part of its code, where other rows have a type."""
    if not any(row.value.listed_as for row in rows):
        return
    for index, (contract, span) in enumerate(rows):
        if contract.listed_as is None and (shorter := read_contract_code(contract.code.removesuffix(" CFD"))):
            shorter.listed_as = "CFD" if shorter.code != contract.code else None
            rows[index] = Found(shorter, span)


def _extents(flat: str, table: ContractTable) -> list[Span]:
    """Joins the rows into unbroken runs, and reports any words between two rows of a run."""
    rows = table.rows
    extents = [rows[0].span] if rows else []
    for before, row in pairwise(rows):
        between = Span(before.span.end, row.span.start)
        words = flat[between.start : between.end]
        is_filler = _is_filler(words)
        is_prose = not is_filler and (len(words) > 100 or ":" in words or "(" in words or words.count(" ") > 10)
        # Prose between two rows parts two tables, and the forms judge it. So does "becomes" or "New Contract Code".
        if is_prose or (is_filler and words != " " and _CODE_CHANGE.search(words)):
            extents.append(row.span)
            continue
        if not is_filler:
            table.flag("unread_contract_row", "The contract table holds {}, which is no row that can be read.", between)
        extents[-1] = Span(extents[-1].start, row.span.end)
    return extents


def _flag_leftovers(flat: str, body: Span, table: ContractTable) -> None:
    """Reports parts of rows that stand outside the table, and rows that have lost their type."""
    edges = [body.start, *(edge for extent in table.extents for edge in extent), body.end]
    outside = [Span(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]
    for index, gap in enumerate(outside):
        remnant: re.Match[str] | regex.Match[str] | None = _PART_OF_CODE.search(flat, *gap)
        if remnant is None and index > 0:
            remnant = _ORPHAN_BELOW.match(flat, *gap) or _row_in_another_form(flat, gap, table)
        if remnant is None and index < len(outside) - 1:
            remnant = _ORPHAN_ABOVE.search(flat, max(gap.start, gap.end - 30), gap.end)
        if remnant:
            around = Span(max(gap.start, remnant.start() - 25), min(gap.end, remnant.end() + 25))
            table.flag("unread_contract_row", "Part of a contract row could not be read, at {}.", around)
    for extent in table.extents:
        rows = [row for row in table.rows if extent.overlaps(row.span)]
        untyped = [row for row in rows if row.value.listed_as is None]
        # A table of old and new codes has a type for each pair.
        if 0 < len(untyped) < len(rows) and len({row.value.underlying for row in rows}) == 1:
            table.flag("unread_contract_row", "The row {} has no type, though others do.", untyped[0].span)


def _row_in_another_form(flat: str, below: Span, table: ContractTable) -> regex.Match[str] | None:
    """Finds a last row that spells its expiry out, as in "Jun 2025 ABC future"."""
    match = _SPELT_EXPIRY.match(flat, *below)
    return match if match and any(row.value.underlying == match["underlying"].upper() for row in table.rows) else None
