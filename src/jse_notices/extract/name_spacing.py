"""Finds lost and stray spaces in the names that a record holds. A slot takes any name, so no form would notice them."""

import re
from collections.abc import Iterator

from jse_notices.clean.mapped_text import Change
from jse_notices.model.text import Span
from jse_notices.wording.notation import all_words, words_of
from jse_notices.wording.spacing import SpacingRepairs

_WORD = re.compile(r"[A-Za-z]+")
_CAPITAL_INSIDE = re.compile(r"(?<=[a-z]{3})[A-Z](?=[a-z])")
_SPACE_BEFORE_LOWER_CASE = re.compile(r"(?<=[A-Za-z]) (?=(?P<piece>[a-z]+)\b)")


def name_repairs(flat: str, spans: dict[str, Span]) -> list[Change]:
    """Gives the repairs for a notice, from the places of its fields."""
    changes: set[Change] = set()
    for path, span in spans.items():
        if path == "notice.signatory.name":
            changes.update(_in_person(flat, span))
        elif path == "notice.signatory.designation":
            if not all_words().issuperset(_WORD.findall(flat[span.start : span.end].lower())):
                changes.update(SpacingRepairs(flat).within(span, join_real_words=True))
        elif path.endswith("underlying.name") and "notice.subject" in spans:
            changes.update(_in_company(flat, span, spans["notice.subject"]))
    return sorted(changes)


def _in_person(flat: str, name: Span) -> Iterator[Change]:
    """A person has two names at least, and each starts with a capital unless it is a particle such as "van"."""
    words = flat[name.start : name.end].split()
    if len(words) == 1:
        yield from ((Span(at.start(), at.start()), " ") for at in _CAPITAL_INSIDE.finditer(flat, *name))
    elif sum(word[0].isupper() for word in words) > 1:
        for space in _SPACE_BEFORE_LOWER_CASE.finditer(flat, *name):
            if space["piece"] not in words_of("PARTICLE") and space["piece"] not in all_words():
                yield Span(*space.span()), ""


def _in_company(flat: str, name: Span, subject: Span) -> Iterator[Change]:
    """Compares the name with the subject. Where only their spaces differ, the name's capitals show which is right."""
    printed, heading = flat[name.start : name.end], flat[subject.start : subject.end]
    if subject.overlaps(name) or printed.isupper() or printed.islower() or printed.upper() in heading:
        return
    in_name, in_subject = _letters(flat, name), _letters(flat, subject)
    name_letters, subject_letters = ("".join(flat[at].upper()[0] for at in places) for places in (in_name, in_subject))
    start = subject_letters.find(name_letters[:4])
    if start < 0:
        return
    for index in range(1, min(len(in_name), len(in_subject) - start)):
        if name_letters[index] != subject_letters[start + index]:
            return
        here, there = in_name[index], in_subject[start + index]
        gaps = (Span(in_name[index - 1] + 1, here), Span(in_subject[start + index - 1] + 1, there))
        if sorted(flat[gap.start : gap.end] for gap in gaps) == ["", " "]:
            starts_word = flat[here].isupper() and (flat[in_name[index - 1]].islower() or flat[here + 1].islower())
            yield from ((gap, " " * starts_word) for gap in gaps if (gap.end > gap.start) != starts_word)


def _letters(flat: str, span: Span) -> list[int]:
    return [at for at in range(*span) if flat[at].isalnum()]
