"""Divides a notice's body into sections, and reports the sentences and headings that are out of place.

A notice runs: standard paragraph, declaration, scope, a section for each kind of contract, allocation, closing. The
labels on the forms say what sort of sentence each clause is.
"""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Literal

from jse_notices.extract.coverage.sentence_coverage import Clause
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.prose.headings import Kinds
from jse_notices.model.rules import ContractKind
from jse_notices.model.text import Span

SectionType = Literal["general", "treatment", "allocation", "closing"]

_KIND_LABELS: dict[str, ContractKind] = {"futures": "future", "options": "option", "cfds": "cfd"}

_TREATMENT = {"position_rule", "strike_rule", "rule", "working"}
_ALLOWED: dict[SectionType, set[str]] = {
    "general": {*_TREATMENT, "standard", "declaration", "condition", "booking", "allocation", "closing"},
    "treatment": {*_TREATMENT, "booking", "allocation"},
    "allocation": {"booking", "allocation", "closing"},
    "closing": {"standard", "condition", "closing", "no_action"},
}
# A clause of none of these sorts, such as a key date or "Please note", means the same in every section.
_SORTS = set[str]().union(*_ALLOWED.values())
_OPERATIVE = _SORTS - {"standard", "closing", "no_action"}
_HEADINGS: dict[str, SectionType] = {
    "heading": "general",
    "contract_heading": "treatment",
    "factor_heading": "treatment",
    "allocation_heading": "allocation",
}
# Small letters number the sentences inside a section.
_NUMBERS_IN_LETTERS = {"A": 1, "B": 2, "C": 3, "D": 4, "E": 5, "I": 1, "II": 2, "III": 3, "IV": 4}


@dataclass
class Section:
    """A heading and the clauses under it. `start` is its offset in the text."""

    type: SectionType
    start: int
    heading: Span | None = None
    kinds: Kinds = frozenset()
    """The kinds of contract that the heading names."""
    clauses: list[Clause] = field(default_factory=list)


def kinds_in(clause: Clause) -> Kinds:
    """Returns the kinds of contract that a clause names."""
    return frozenset(kind for label, kind in _KIND_LABELS.items() if label in clause.labels)


def section_at(offset: int, sections: list[Section]) -> Section:
    return next(section for section in reversed(sections) if section.start <= offset)


def find_sections(clauses: list[Clause], evidence_log: EvidenceLog) -> list[Section]:
    """Returns the sections in text order. Reports a heading whose number skips one."""
    closing = _closing_clauses(clauses)
    sections = [Section("general", 0)]
    numbers: list[int] = []
    number = section_number = None
    for clause in clauses[: len(clauses) - len(closing)]:
        if opened := _section_under(clause, sections[-1], is_numbered=number is not None):
            if number and opened.type != "general":
                _check_number(number, numbers, sections, clause.span, evidence_log)
            sections.append(opened)
            section_number = number
        else:
            # In "2. OPTIONS Strikes will be...", the heading is taken for the sentence's first word.
            if section_number and number == section_number + 1:
                sections.append(Section("general", clause.span.start))
                section_number = number
            sections[-1].clauses.append(clause)
        number = _list_number(evidence_log.flat, clause)
        numbers += [number] if number else []
    return [*sections, Section("closing", closing[0].span.start, clauses=closing)] if closing else sections


def _closing_clauses(clauses: list[Clause]) -> list[Clause]:
    """Returns the last clauses, back to the first of them that only a closing has."""
    start = len(clauses)
    for index in reversed(range(len(clauses))):
        labels = clauses[index].labels
        if not _SORTS.intersection(labels) <= _ALLOWED["closing"] or not _HEADINGS.keys().isdisjoint(labels):
            break
        start = index if _SORTS.intersection(labels) else start
    return clauses[start:]


def _section_under(clause: Clause, current: Section, is_numbered: bool) -> Section | None:
    label = next((label for label in clause.labels if label in _HEADINGS), None)
    if label is None:
        return None
    if label == "factor_heading" and not is_numbered:
        # Without a number, "Options factor" only heads the next calculation.
        return None if current.type == "treatment" else Section("treatment", clause.span.start, clause.span)
    return Section(_HEADINGS[label], clause.span.start, clause.span, kinds_in(clause))


def _list_number(flat: str, clause: Clause) -> int | None:
    if "list_number" not in clause.labels:
        return None
    marker = flat[clause.span.start : clause.span.end]
    return int(marker) if marker.isdecimal() else _NUMBERS_IN_LETTERS.get(marker)


def _check_number(
    number: int, numbers: list[int], earlier: list[Section], heading: Span, evidence_log: EvidenceLog
) -> None:
    # A converter may drop a number and keep its heading, so the sections are counted as well.
    counted = 1 + sum(section.type == "treatment" for section in earlier)
    if number > counted and number - 1 not in numbers:
        message = "By its number, the section before {} is missing. Get the whole notice."
        evidence_log.flag("missing_page", message, heading)


def flag_skipped_letters(sections: list[Section], evidence_log: EvidenceLog) -> None:
    """Reports an item such as "c." that has no "b." before it. The forms skip an "a", so that one is not needed."""
    flat = evidence_log.flat
    for section in sections:
        spans = [clause.span for clause in section.clauses if "list_number" in clause.labels]
        letters = [flat[start:end] for start, end in spans]
        for letter, span in zip(letters, spans, strict=True):
            is_item = letter in ("c", "d", "e") and flat.startswith((".", ")"), span.end)
            if is_item and chr(ord(letter) - 1) not in letters:
                evidence_log.flag("missing_page", "The item before {} is missing. Get the whole notice.", span)


def flag_misplaced_sentences(sections: list[Section], evidence_log: EvidenceLog) -> None:
    is_declared = False
    for section in sections:
        for clause in section.clauses:
            sorts = _SORTS.intersection(clause.labels)
            # After the declaration, "the JSE may adjust these contracts" casts doubt on this very event.
            is_late = "standard" in sorts and is_declared and section.type != "closing"
            if is_late or not sorts <= _ALLOWED[section.type]:
                flag_misplaced(clause.span, section, evidence_log)
            is_declared |= "declaration" in sorts


def flag_sentences_in_standard_paragraph(
    clauses: list[Clause], operative: list[Span], evidence_log: EvidenceLog
) -> None:
    """Reports a sentence that runs into the standard paragraph, from which no terms are read."""
    starts = [sentence.start for sentence in operative]
    for clause in clauses:
        if not _OPERATIVE.isdisjoint(clause.labels):
            before = bisect_left(starts, clause.span.end)
            if not (before and operative[before - 1].overlaps(clause.span)):
                message = "{} runs into the standard paragraph with no full stop, and its terms were not read."
                evidence_log.flag("misplaced_text", message, clause.span)


def flag_misplaced(span: Span, section: Section, evidence_log: EvidenceLog) -> None:
    heading = evidence_log.flat[section.heading.start : section.heading.end] if section.heading else None
    place = f"under the heading “{heading}”" if heading else "at this point of a notice"
    evidence_log.flag("misplaced_text", f"{{}} does not belong {place}, and may change the treatment there.", span)
