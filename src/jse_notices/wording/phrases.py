"""Finds runs of words with spaCy's PhraseMatcher."""

from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab


@cache
def vocab() -> "Vocab":
    """Returns the one spaCy vocabulary that all matchers share."""
    from spacy.vocab import Vocab  # About a second, so only a notice about an event pays for it.

    return Vocab()


def condensed(words: Iterable[str], known: Set[str]) -> tuple[str, ...]:
    """Replaces each unknown word by one stand-in.

    spaCy would remember every new word for ever. Most sentences also look alike then, so their matches can be cached.
    """
    return tuple([word if word in known else "word" for word in words])


def as_doc(words: Sequence[str]) -> "Doc":
    from spacy.tokens import Doc

    return Doc(vocab(), words=list(words))


class Phrases:
    """A matcher for named runs of words."""

    def __init__(self, runs_by_name: Mapping[str, Iterable[Sequence[str]]]) -> None:
        from spacy.matcher import PhraseMatcher

        self._matcher = PhraseMatcher(vocab())
        self._known: set[str] = set()
        for name, runs in runs_by_name.items():
            # It takes the words' hashes as well as Docs, which are slow to make.
            hashes: Any = [[vocab().strings.add(word) for word in run] for run in runs]
            self._matcher.add(name, hashes)
            self._known.update(vocab().strings[word] for run in hashes for word in run)
        self._find = lru_cache(maxsize=1024)(self._matched)

    def find(self, words: Iterable[str]) -> list[tuple[str, int, int]]:
        """Returns each name with its start and end, overlapping or not. Of two with one start, the longer is first."""
        return self._find(condensed(words, self._known))

    def _matched(self, words: tuple[str, ...]) -> list[tuple[str, int, int]]:
        matches: Any = self._matcher(as_doc(words))
        return [(vocab().strings[key], s, e) for key, s, e in sorted(matches, key=lambda m: (m[1], -m[2]))]
