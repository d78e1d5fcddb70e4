"""Runs spaCy's rule-based matchers over terms: first the vocabulary, then wordings made of its classes."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from jse_notices.extract.prose.terms import STOP, Term
from jse_notices.extract.prose.vocabulary import VOCABULARY

if TYPE_CHECKING:
    from spacy.matcher import Matcher, PhraseMatcher
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

_UNKNOWN = "word"


@cache
def _vocab() -> "Vocab":
    import spacy  # About a second, so only a notice that treats an event pays for it.

    return spacy.blank("en").vocab


def _doc(kinds: list[str]) -> "Doc":
    from spacy.tokens import Doc

    return Doc(_vocab(), words=kinds)


def _spellings(phrase: str) -> Iterator[list[str]]:
    choices = [[*part.rstrip("?").split("|"), *([""] if part.endswith("?") else [])] for part in phrase.split()]
    return ([word for word in words if word] for words in product(*choices))


@cache
def _phrase_matcher() -> tuple["PhraseMatcher", frozenset[str]]:
    from spacy.matcher import PhraseMatcher

    matcher, known = PhraseMatcher(_vocab()), set[str]()
    for kind, phrases in VOCABULARY.items():
        spellings = [words for phrase in phrases for words in _spellings(phrase)]
        matcher.add(kind, [_doc(words) for words in spellings])
        known.update(word for words in spellings for word in words)
    return matcher, frozenset(known)


def classify(terms: list[Term]) -> list[Term]:
    """Replace each phrase of the vocabulary by one term of its class."""
    matcher, known = _phrase_matcher()
    # Other words all look alike to spaCy, which would otherwise remember each for ever.
    matches: Any = matcher(_doc([term.kind if term.kind in known else _UNKNOWN for term in terms]))
    classified: list[Term] = []
    position = 0
    for key, start, end in sorted(matches, key=lambda match: (match[1], -match[2])):
        if start >= position:
            classified += [*terms[position:start], Term(_vocab().strings[key], terms[start].start, terms[end - 1].end)]
            position = end
    return classified + terms[position:]


class Hit(NamedTuple):
    """The terms from `start` up to `end` fit the wording of this rank."""

    rank: int
    start: int
    end: int


class Wordings:
    """A ranked list of patterns over terms.

    Elements are parted by spaces. `A|B` is either, `!A|B` is anything else in the sentence, a name from `groups` stands
    for its members, and an element may end in `?` or `*`.
    """

    def __init__(self, wordings: Sequence[str], groups: Mapping[str, str], longest: int) -> None:
        self._wordings = wordings
        self._groups = groups
        self._longest = longest
        self._known: set[str] = {STOP}
        self._matcher: Matcher | None = None

    def find(self, terms: list[Term]) -> list[Hit]:
        """Best rank first, then the shortest, then in text order."""
        matcher = self._matcher = self._matcher or self._build()
        matches: Any = matcher(_doc(self._kinds(terms)))
        hits = (Hit(int(_vocab().strings[key]), start, end) for key, start, end in matches)
        return sorted((hit for hit in hits if hit.end - hit.start <= self._longest), key=_precedence)

    def _kinds(self, terms: list[Term]) -> list[str]:
        return [term.kind if term.kind in self._known else _UNKNOWN for term in terms]

    def _build(self) -> "Matcher":
        from spacy.matcher import Matcher

        matcher = Matcher(_vocab(), validate=False)
        for rank, wording in enumerate(self._wordings):
            first, *rest = wording.split()
            tail = [self._element(element) for element in rest]
            # An exact first word is compared in C, where a set would call into Python for every term.
            matcher.add(str(rank), [[{"ORTH": kind}, *tail] for kind in self._members(first)])
        return matcher

    def _element(self, element: str) -> dict[str, Any]:
        repeat = element[-1] if element[-1] in "?*" and len(element) > 1 else ""
        members = self._members(element.removesuffix(repeat).removeprefix("!"))
        test = {"NOT_IN": [*members, STOP]} if element.startswith("!") else {"IN": members}
        return {"ORTH": test, "OP": repeat} if repeat else {"ORTH": test}

    def _members(self, choice: str) -> list[str]:
        members = [kind for name in choice.split("|") for kind in self._groups.get(name, name).split("|")]
        self._known.update(members)
        return members


def _precedence(hit: Hit) -> tuple[int, int, int]:
    return hit.rank, hit.end - hit.start, hit.start
