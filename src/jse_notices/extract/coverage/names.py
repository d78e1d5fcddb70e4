"""Finds the words that are a company's or a person's name, and no more than that."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from jse_notices.extract.coverage.open_slots import is_common_word
from jse_notices.extract.found import Found
from jse_notices.extract.share_names import Names
from jse_notices.model.text import Span
from jse_notices.wording.notation import all_words, singular, words_of
from jse_notices.wording.spelling import is_english

_WORD = re.compile(r"[^\s,()]+")


def name_slots(flat: str, names: dict[str, Names], slots: dict[str, str]) -> Iterator[Found[str]]:
    """Yields a slot for each name of each share. `slots` says whether a code is the old or the new share's."""
    for code, (in_subject, in_body) in names.items():
        subject, body = [in_subject.span] if in_subject else [], [name.span for name in in_body]
        for span, elsewhere in [*((span, body) for span in subject), *((span, subject) for span in body)]:
            if sure := sure_name(flat, span, elsewhere):
                yield Found(slots[code].replace("code", "name"), sure)


def sure_name(flat: str, span: Span, elsewhere: list[Span]) -> Span | None:
    """Returns the last words of `span` that can only be a name.

    A word that the forms know could be a remark, so it counts only if the name has it `elsewhere` too.
    """
    others = [_bare(word) for other in elsewhere for word in _WORD.findall(flat, *other)]
    matches = list(_WORD.finditer(flat, *span))
    words = [_bare(match[0]) for match in matches]
    own = [index for index, word in enumerate(words) if word not in words_of("COMPANY_WORD")]
    agreed = [index for index in own if words[index] in others or get_close_matches(words[index], others, 1, 0.75)]
    first = agreed[0] if agreed and words[0] not in others else 0
    for index in own:
        word, is_after_form = words[index], index > 1 and words[index - 1] in words_of("LEGAL_FORM")
        is_doubtful = (word in all_words() or is_after_form) and len(word) > 1 and word not in words_of("NAME_WORD")
        if word in words_of("CLAUSE_WORD") or (is_doubtful and index not in agreed):
            first = max(first, index + 1)
    first += words[first : first + 1] == ["of"]
    return Span(matches[first].start(), span.end) if first < len(words) else None


def is_person(name: str) -> bool:
    """Tells whether a signatory's name is only a name. Past a first name and a surname, an English word is a remark."""
    words = [
        word for word in _WORD.findall(name) if len(word.rstrip(".")) > 2 and word.lower() not in words_of("PARTICLE")
    ]
    is_clause = "(" in name or any(word.lower() in words_of("CLAUSE_WORD") - {"will", "may"} for word in name.split())
    # A common word is a stamp such as DRAFT if it stands alone, or alone in capitals.
    odd_ones = words if len(name.split()) == 1 else [word for word in words if word.isupper() and not name.isupper()]
    is_stamped = any(is_common_word(word.lower()) for word in odd_ones)
    return len(words) <= 4 and not (is_clause or is_stamped) and not any(map(is_english, words[2:]))


def _bare(word: str) -> str:
    return singular(word.lower().replace(".", ""))


def occurrences(lowered: str, word: str, within: Span) -> Iterator[Span]:
    """Yields each place where the word stands as a whole word."""
    at = lowered.find(word, *within)
    while at >= 0:
        end = at + len(word)
        if not (lowered[at - 1 : at].isalnum() or lowered[end : end + 1].isalnum()):
            yield Span(at, end)
        at = lowered.find(word, end, within.end)


def repeats(lowered: str, name: str, within: Span) -> Iterator[Span]:
    """Yields each place that repeats a name, whole or cut short after a word that can only be a name."""
    words = name.split()
    shortest = next(
        (count for count, word in enumerate(words, 1) if word.isalpha() and _bare(word) not in all_words()), len(words)
    )
    for start, _ in occurrences(lowered, " ".join(words[:shortest]), within):
        spellings = (" ".join(words[:count]) for count in range(len(words), 0, -1))
        yield Span(start, start + len(next(s for s in spellings if lowered.startswith(s, start))))
