"""Finds runs of words with spaCy's PhraseMatcher."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab


@cache
def vocab() -> "Vocab":
    from spacy.vocab import Vocab  # About a second, so only a notice about an event pays for it.

    return Vocab()


def as_doc(words: Iterable[str], known: set[str]) -> "Doc":
    from spacy.tokens import Doc

    # spaCy would remember each new word for ever.
    return Doc(vocab(), words=[word if word in known else "word" for word in words])


class Phrases:
    def __init__(self, runs_by_name: Mapping[str, Iterable[Sequence[str]]]) -> None:
        from spacy.matcher import PhraseMatcher

        self._matcher = PhraseMatcher(vocab())
        self._known: set[str] = set()
        for name, runs in runs_by_name.items():
            # It takes the words' hashes as well as Docs, which are slow to make.
            hashes: Any = [[vocab().strings.add(word) for word in run] for run in runs]
            self._matcher.add(name, hashes)
            self._known.update(vocab().strings[word] for run in hashes for word in run)

    def find(self, words: Iterable[str]) -> list[tuple[str, int, int]]:
        """Each name with its start and end, overlapping or not."""
        matches: Any = self._matcher(as_doc(words, self._known))
        return [(vocab().strings[key], start, end) for key, start, end in matches]
