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
    """Tells whether a signatory's name is only a name, with no remark or stamp in it."""
    printed = _WORD.findall(name)
    words = [word for word in printed if len(word.rstrip(".")) > 2 and word.lower() not in words_of("PARTICLE")]
    is_clause = "(" in name or any(word.lower() in words_of("CLAUSE_WORD") - {"will", "may"} for word in printed)
    # A lone English word is a stamp such as "Specimen". So is a common word that alone is in capitals.
    is_stamp = (len(printed) == 1 and is_english(name)) or any(
        word.isupper() and not name.isupper() and is_common_word(word.lower()) for word in words
    )
    # Among capitalised names, a word in lower case is a remark or half of a name.
    is_clause |= not name.islower() and any(w.islower() and w not in words_of("PARTICLE") for w in printed)
    # Past a first name and a surname, an English word is a remark.
    has_remark = len(words) > 4 or any(is_english(word) or word.lower() in all_words() for word in words[2:])
    return not (is_clause or is_stamp or has_remark or _is_phrase([word.lower() for word in printed]))


def _is_phrase(words: list[str]) -> bool:
    """Tells "Pending Review" from "Mark Brown": it has a word of the forms, and no initial or uncommon word."""
    names = words_of("ALSO_A_NAME") | words_of("PARTICLE")
    known = [word for word in words if word in all_words() and word not in names]
    # A surname may be any word, but a first name is seldom a word of the forms.
    is_plain = is_english if words[:1] == known[:1] else is_common_word
    return bool(known) and all(len(word) > 1 and (word in known or is_plain(word)) for word in words)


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
