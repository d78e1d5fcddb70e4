"""Finds the words that are a company's name, and no more than that."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.found import Found
from jse_notices.extract.matching.notation import all_words, singular, words_of
from jse_notices.extract.share_names import bracketed_codes, name_before
from jse_notices.model.text import Span

_WORD = re.compile(r"[^\s,()]+")


def name_slots(text: Cleaned, subject: Span, sentences: list[Span], slots: dict[str, str]) -> list[Found[str]]:
    """The name before each bracketed code that has a slot, the subject's first."""
    places: dict[str, list[Span]] = {}
    for sentence in [
        subject,
        *(s for s in sentences if text.flat.find("(", *s) > 0 or "code" in text.flat[s.start : s.end]),
    ]:
        for code, span in bracketed_codes(text.flat, sentence):
            earlier = places.setdefault(code, [])
            guide = text.flat[earlier[0].start : earlier[0].end] if earlier else None
            if code in slots and (name := name_before(text, span, sentence.start, guide)):
                earlier.append(name.span)
    return [
        Found(slots[code].replace("code", "name"), sure)
        for code, spans in places.items()
        for span in spans
        if (
            sure := sure_name(
                text.flat, span, [other for other in spans if subject.overlaps(other) != subject.overlaps(span)]
            )
        )
    ]


def sure_name(flat: str, span: Span, elsewhere: list[Span]) -> Span | None:
    """The last words of `span` that can only be a name. A word of the forms has to be part of it `elsewhere` too."""
    others = [_bare(word) for other in elsewhere for word in _WORD.findall(flat, *other)]
    matches = list(_WORD.finditer(flat, *span))
    words = [_bare(match[0]) for match in matches]
    agreed = [word in others or bool(get_close_matches(word, others, 1, 0.75)) for word in words]
    first = next((i for i, word in enumerate(words) if agreed[i] and word not in words_of("COMPANY_WORD")), 0)
    for index, word in list(enumerate(words))[first:]:
        is_after_form = index > first + 1 and words[index - 1] in ("limited", "ltd", "plc", "inc")
        is_doubtful = (
            (word in all_words() or is_after_form)
            and len(word) > 1
            and not (agreed[index] or word in words_of("NAME_WORD"))
        )
        if word in words_of("CLAUSE_WORD") or is_doubtful:
            first = index + 1
    first += words[first : first + 1] == ["of"]
    return Span(matches[first].start(), span.end) if first < len(words) else None


def _bare(word: str) -> str:
    return singular(word.lower().replace(".", ""))


def occurrences(lowered: str, word: str, within: Span) -> Iterator[Span]:
    at = lowered.find(word, *within)
    while at >= 0:
        end = at + len(word)
        if not (lowered[at - 1 : at].isalnum() or lowered[end : end + 1].isalnum()):
            yield Span(at, end)
        at = lowered.find(word, end, within.end)


def repeats(lowered: str, name: str, within: Span) -> Iterator[Span]:
    """The name again with no code after it: whole, or cut short after a word that can only be a name."""
    words = name.split()
    shortest = next((count for count, word in enumerate(words, 1) if _bare(word) not in all_words()), len(words))
    for start, _ in occurrences(lowered, " ".join(words[:shortest]), within):
        spellings = (" ".join(words[:count]) for count in range(len(words), 0, -1))
        yield Span(start, start + len(next(s for s in spellings if lowered.startswith(s, start))))
