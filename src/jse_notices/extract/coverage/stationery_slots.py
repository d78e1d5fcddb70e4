"""Finds the slots in a page's header or footer, which may list the directors or repeat the notice's own terms."""

import re
from collections.abc import Iterator
from functools import lru_cache

from jse_notices.extract.coverage.names import occurrences
from jse_notices.extract.coverage.open_slots import open_slots
from jse_notices.extract.coverage.slots import Slot, without_overlaps
from jse_notices.model.text import Span
from jse_notices.wording.notation import all_words, words_of
from jse_notices.wording.spelling import is_english

_REPEATED_TERMS = ("notice", "notice_date", "name", "code", "ex_date")
_SURNAME = r"(?:[A-Z]')?[A-Z][^\W\d_]+(?:-\s?[A-Z][^\W\d_]+)?"
_DIRECTOR = re.compile(
    r"(?:(?<=[:,]\s)|(?<=\sand\s))(?:(?:Dr|Prof|Mrs?|Ms|Adv)\.?\s+)?(?!(?:JSE|NOT?|DO)\s)"
    r"(?P<initials>(?:[A-Z]\.?){1,4})\)?\s+"
    rf"(?:(?:[a-z]{{2,3}}|Van|De|Du|Le)\s+){{0,2}}(?P<surname>{_SURNAME})(?: (?P<second>{_SURNAME})(?=\*? ?[,(]))?"
)


def stationery_slots(line: str, flat: str, notice_slots: list[Slot]) -> list[Slot]:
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
