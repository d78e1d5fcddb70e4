"""Judges what the cleaning took out of a notice. Stationery and the words in markup are on the page all the same."""

import re
from collections.abc import Iterator
from functools import lru_cache

from jse_notices.clean.cleaned import Cleaned
from jse_notices.clean.mapped_text import Reason, Removal
from jse_notices.extract.coverage.open_slots import open_slots
from jse_notices.extract.coverage.sentence_coverage import Passage, find_coverage
from jse_notices.extract.coverage.slots import Slot, occurrences, without_overlaps
from jse_notices.extract.coverage.unknown_wording import PAGE_FOOTER, own_terms, unknown_wording
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.notice.header import Header
from jse_notices.extract.parts import source_region
from jse_notices.model.findings import Finding, error
from jse_notices.model.text import Span
from jse_notices.wording.notation import all_words, words_of
from jse_notices.wording.spelling import is_english

_PLACES: dict[Reason, str] = {
    "stationery": "A page's header or footer has",
    "markup_words": "A comment, caption or tag in the file has",
    "unexplained": "The notice has",
}
_LONGEST_QUOTE = 200
_MOST_FINDINGS = 100
_CONTEXT_CHARACTERS = 40
_LINE_BREAKS = re.compile(r"\s*\n\s*")

_REPEATED_TERMS = ("notice", "notice_date", "name", "code", "ex_date")
_SURNAME = r"(?:[A-Z]')?[A-Z][^\W\d_]+(?:-\s?[A-Z][^\W\d_]+)?"
_DIRECTOR = re.compile(
    r"(?:(?<=[:,]\s)|(?<=\sand\s))(?:(?:Dr|Prof|Mrs?|Ms|Adv)\.?\s+)?(?!(?:JSE|NOT?|DO)\s)"
    r"(?P<initials>(?:[A-Z]\.?){1,4})\)?\s+"
    rf"(?:(?:[a-z]{{2,3}}|Van|De|Du|Le)\s+){{0,2}}(?P<surname>{_SURNAME})(?: (?P<second>{_SURNAME})(?=\*? ?[,(]))?"
)


def flag_removed_text(
    text: Cleaned, header: Header, slots: list[Slot], facts: frozenset[str], evidence_log: EvidenceLog
) -> None:
    """Reports each removed piece that fits no form of stationery, and each footnote mark that has no footnote."""
    cover_lines = set(text.layout[header.cover.start : header.cover.end].splitlines())
    for removal in _distinct(text, header, *_PLACES):
        if len(evidence_log.findings) > _MOST_FINDINGS:
            message = "The file has more stationery and markup than can be listed. Read the original."
            _add(error("unknown_wording", message), removal, evidence_log)
            return
        # A line of the cover note that later pages repeat is judged once, with that note.
        lines = [line for line in _LINE_BREAKS.split(removal.text) if " ".join(line.split()) not in cover_lines]
        words = "\n".join(lines)
        filled = _stationery_slots(words, text.flat, slots)
        for stretch in find_coverage(words, [Passage(Span(0, len(words)), facts | {"running"})], filled).unknown:
            finding = unknown_wording(words, stretch, own_terms(filled, [], []), _PLACES[removal.reason])
            finding.wording_group = PAGE_FOOTER if removal.reason == "stationery" else None
            if all(finding.wording != earlier.wording for earlier in evidence_log.findings):
                _add(finding, removal, evidence_log)
    for removal in _distinct(text, header, "lost_footnote"):
        end = removal.in_source.end
        quote = " ".join(text.source.text[max(0, end - _CONTEXT_CHARACTERS) : end].split())
        message = f"“{quote}” ends in a footnote mark or a power, and no footnote was found. Look at the original."
        _add(error("unknown_wording", message), removal, evidence_log)


def flag_struck_text(text: Cleaned, header: Header, evidence_log: EvidenceLog) -> None:
    """Reports the words that markup strikes out or hides. The record is read without them."""
    for removal in _distinct(text, header, "struck"):
        quote = " ".join(removal.text.split())[:_LONGEST_QUOTE]
        message = f"These words are struck out or hidden, and were left out: “{quote}”. Look at the original."
        _add(error("struck_text", message), removal, evidence_log)


def _distinct(text: Cleaned, header: Header, *reasons: Reason) -> Iterator[Removal]:
    """Gives the removals from this notice and the lines above it, each wording once."""
    start, end = source_region(text, Span(header.cover.start, header.whole.end))
    seen = set()
    for removal in text.removals(*reasons):
        if start <= removal.in_source.start < end and removal.text not in seen:
            seen.add(removal.text)
            yield removal


def _add(finding: Finding, removal: Removal, evidence_log: EvidenceLog) -> None:
    finding.field = evidence_log.next_passage()
    evidence_log.source_spans[finding.field] = removal.in_source
    evidence_log.findings.append(finding)


def _stationery_slots(line: str, flat: str, notice_slots: list[Slot]) -> list[Slot]:
    """Gives the slots of `line`. `notice_slots` are those of the notice itself, whose text is `flat`."""
    whole = Span(0, len(line))
    slots = list(_people_and_jobs(line))
    terms = dict.fromkeys((name, flat[start:end]) for name, (start, end) in notice_slots if name in _REPEATED_TERMS)
    for name, words in terms:
        # The JSE is a share too, but in its own stationery the word means the exchange.
        if words != "JSE":
            slots += [Slot(name, span) for span in occurrences(line.lower(), words.lower(), whole)]
    return without_overlaps(slots)


@lru_cache(maxsize=64)
def _people_and_jobs(line: str) -> list[Slot]:
    slots = [Slot("person", span) for span in _directors(line)]
    # The directors are blanked out first, so that the usual list needs no dictionary, which is slow to load.
    for _, (start, end) in slots:
        line = line[:start] + "," * (end - start) + line[end:]
    return slots + open_slots(line, Span(0, len(line)))


def _directors(line: str) -> Iterator[Span]:
    """Finds each name that has initials and a surname. A remark such as "TO Follow" only looks like one."""
    for name in _DIRECTOR.finditer(line):
        surname = name["surname"].lower()
        initials = name["initials"].lower()
        is_phrase = (initials == "a" or (len(initials) > 1 and initials in all_words())) and surname in all_words()
        is_remark = is_phrase or (surname.endswith("ed") and is_english(surname))
        if not is_remark or surname in words_of("ALSO_A_NAME"):
            has_second = name["second"] and not is_english(name["second"])
            yield Span(name.start(), name.end("second" if has_second else "surname"))
