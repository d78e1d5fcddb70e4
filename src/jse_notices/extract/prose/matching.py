"""Runs spaCy's rule-based matchers over terms: first the vocabulary, then wordings made of its classes."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import cache, cached_property
from itertools import product, repeat
from typing import TYPE_CHECKING, Any, NamedTuple

from jse_notices.extract.prose.terms import STOP, Term
from jse_notices.extract.prose.vocabulary import VOCABULARY

if TYPE_CHECKING:
    from spacy.matcher import Matcher, PhraseMatcher
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

_VALUES = ("NUMBER", "COUNT", "MONEY", "DATE")
_UNKNOWN = "word"


@cache
def _vocab() -> "Vocab":
    import spacy  # About a second, so only a notice that treats an event pays for it.

    return spacy.blank("en").vocab


def _doc(kinds: list[str]) -> "Doc":
    from spacy.tokens import Doc

    return Doc(_vocab(), words=kinds, spaces=[True] * len(kinds))


def _condensed(terms: list[Term], places: Iterable[int], known: Set[str]) -> tuple[list[int], "Doc"]:
    """The terms as a Doc, with the place of each token. A run of words that no pattern names is one token.

    That is quicker to match, and spaCy would otherwise remember each new word for ever.
    """
    kept: list[int] = []
    kinds: list[str] = []
    for place in places:
        kind = terms[place].kind
        if kind in known:
            kinds.append(kind)
        elif not kinds or kinds[-1] is not _UNKNOWN:
            kinds.append(_UNKNOWN)
        else:
            continue
        kept.append(place)
    return kept, _doc(kinds)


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
    places, doc = _condensed(terms, range(len(terms)), known)
    found: Any = matcher(doc)
    matches = [(key, places[start], places[end - 1] + 1) for key, start, end in found]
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
        elements = [wording.split() for wording in wordings]
        self._known = {STOP, *(kind for wording in elements for element in wording for kind in self._members(element))}
        self._musts = [
            [frozenset(self._members(e)) for e in wording if not (_repeat(e) or e.startswith("!"))]
            for wording in elements
        ]
        self._needed = {STOP, *(kind for musts in self._musts for must in musts for kind in must)}

    def find(self, terms: list[Term], taken: set[int]) -> list[Hit]:
        """Best rank first, then the shortest, then in text order. Fits among `taken` terms alone may be left out."""
        places, doc = _condensed(terms, self._worth_matching(terms, taken), self._known)
        matches: Any = self._matcher(doc) if places else []
        hits = (Hit(int(_vocab().strings[key]), places[start], places[end - 1] + 1) for key, start, end in matches)
        return sorted((hit for hit in hits if hit.end - hit.start <= self._longest), key=_precedence)

    def _worth_matching(self, terms: list[Term], taken: set[int]) -> Iterator[int]:
        """The stretches that have, in order, the terms that some wording must have. The matcher is the slow part."""
        open_places: list[int] = []
        needed = self._needed
        for index in [index for index, term in enumerate(terms) if term.kind in needed]:
            if terms[index].kind != STOP:
                open_places += [] if terms[index].start in taken else [index]
                continue
            for stretch in self._stretches(terms, open_places):
                kinds = [terms[place].kind for place in stretch]
                if len(kinds) > 1 and any(_in_order(musts, kinds) for musts in self._musts):
                    yield from range(stretch[0], stretch[-1] + 1)
                    yield index
            open_places = []

    def _stretches(self, terms: list[Term], places: list[int]) -> list[list[int]]:
        """Every wording has a figure or a date, so only the places within reach of one matter."""
        values = [place for place in places if terms[place].kind in _VALUES]
        stretches: list[list[int]] = []
        for value in values:
            near = places[bisect_left(places, value - self._longest) : bisect_right(places, value + self._longest)]
            if stretches and near[0] <= stretches[-1][-1]:
                stretches[-1] += near[bisect_right(near, stretches[-1][-1]) :]
            else:
                stretches.append(near)
        return stretches

    @cached_property
    def _matcher(self) -> "Matcher":
        from spacy.matcher import Matcher

        matcher = Matcher(_vocab(), validate=False)
        for rank, wording in enumerate(self._wordings):
            first, *rest = wording.split()
            tail = [self._element(element) for element in rest]
            # An exact first word is compared in C, where a set would call into Python for every term.
            matcher.add(str(rank), [[{"ORTH": kind}, *tail] for kind in self._members(first)])
        return matcher

    def _element(self, element: str) -> dict[str, Any]:
        members = self._members(element)
        test = {"NOT_IN": [*members, STOP]} if element.startswith("!") else {"IN": members}
        return {"ORTH": test, "OP": _repeat(element)} if _repeat(element) else {"ORTH": test}

    def _members(self, element: str) -> list[str]:
        choice = element.removesuffix(_repeat(element)).removeprefix("!")
        return [kind for name in choice.split("|") for kind in self._groups.get(name, name).split("|")]


def _repeat(element: str) -> str:
    return element[-1] if element[-1] in "?*" and len(element) > 1 else ""


def _in_order(musts: list[frozenset[str]], kinds: list[str]) -> bool:
    rest = iter(kinds)
    return not any(map(frozenset.isdisjoint, musts, repeat(rest)))


def _precedence(hit: Hit) -> tuple[int, int, int]:
    return hit.rank, hit.end - hit.start, hit.start
