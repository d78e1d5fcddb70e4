"""Finds the headings that say which kinds of contract a section is about, whether or not the forms know their words."""

from collections.abc import Set
from typing import NamedTuple

from jse_notices.extract.quantity_names import Words
from jse_notices.extract.terms import STOP
from jse_notices.model.rules import ContractKind

Kinds = frozenset[ContractKind]
KINDS: dict[str, ContractKind] = {
    **dict.fromkeys(("future", "futures", "ssf", "ssfs"), "future"),
    **dict.fromkeys(("option", "options"), "option"),
    **dict.fromkeys(("cfd", "cfds", "difference"), "cfd"),
}
_JOINS = ("and", ",", "/", "&", "on", "for", "of", "(", ")")
IN_HEADING = (*KINDS, *_JOINS, "single", "stock", "international", "treatment")
_NOUNS = ("contract", "contracts", "POSITIONS", "STRIKE", "ADJUSTMENT")
_GOES_ON = ("in", "on", "of", "held", "that", "which", "and", "*", "=", ",")


class Heading(NamedTuple):
    """A heading, from the term at `start` up to the one at `end`."""

    start: int
    end: int
    kinds: Kinds


def find_headings(words: Words, start: int, in_lines: Set[int], verbs: Set[str]) -> list[Heading]:
    """Return each heading that names kinds of contract, and each other that ends such a section."""
    kind, headings, number = words.kind, [Heading(0, 0, frozenset())], None
    for index in range(start, len(words.terms)):
        follows_mark = kind(index - 1) in (STOP, ")", ":")
        if index < headings[-1].end or not (follows_mark or kind(index - 1) == "NUMBER" or words.starts_anew(index)):
            continue
        own = words.terms[index - 2].amount.value if follows_mark and kind(index - 2) == "NUMBER" else None
        heading = None if index in in_lines else _naming_kinds(words, index, verbs)
        if heading or (headings[-1].kinds and ((number and own == number + 1) or _is_in_capitals(words, index))):
            headings.append(heading or Heading(index, index, frozenset()))
            number = own
    return headings


def _is_in_capitals(words: Words, start: int) -> bool:
    """Tell whether a line of several words is in capitals, in a notice that is not."""
    end = words.end_of_run(start)
    line = words.printed(start, end) if end > start and words.opens_line(start) and words.opens_line(end) else ""
    return line.isupper() and " " in line and not words.text.flat[words.terms[start].start :].isupper()


def _naming_kinds(words: Words, start: int, verbs: Set[str]) -> Heading | None:
    kind, end = words.kind, start
    while kind(end) in IN_HEADING or (kind(end) in _NOUNS[:2] and kind(end + 1) in ("and", "for", ",")):
        if end > start and words.starts_anew(end):
            break
        end += 1
    kinds = frozenset(KINDS[kind(at)] for at in range(start, end) if kind(at) in KINDS)
    if not kinds or kind(start) in _JOINS:
        return None
    if "option" in kinds and "on" in map(kind, range(start, end)):
        kinds -= {"future"}
    has_noun = kind(end) in _NOUNS and not words.starts_anew(end)
    end += has_noun
    # A heading may have lost its line break, and then the next word shows that it is no subject of a sentence.
    is_whole = kind(end) in (STOP, ":", "-") or words.starts_anew(end) or words.printed(end, end + 1).istitle()
    is_whole |= has_noun and kind(end - 1) in _NOUNS[:2]
    goes_on = kind(end) in verbs or kind(end) in _GOES_ON
    return Heading(start, end + (kind(end) in (":", "-")), kinds) if is_whole and not goes_on else None
