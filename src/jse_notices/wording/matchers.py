"""Finds runs and patterns of words with spaCy's two matchers. No other module uses spaCy.

The words are already cut and classed, so no language model and no tokenizer of spaCy's is loaded.
"""

import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cache, lru_cache
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab


def skip_spacy_commands() -> None:
    """Keeps spaCy from loading its own command line, which is a third of its import time and is never used here."""
    placeholder: Any = SimpleNamespace(info=None)
    sys.modules.setdefault("spacy.cli.info", placeholder)


@cache
def _vocab() -> "Vocab":
    """Returns the one spaCy vocabulary that all matchers share."""
    from spacy.vocab import Vocab  # About a second, so only a notice about an event pays for it.

    return Vocab()


def _condensed(words: Iterable[str], known: Set[str]) -> tuple[str, ...]:
    """Replaces each unknown word by one stand-in.

    spaCy would remember every new word for ever. Most sentences also look alike then, so their matches can be cached.
    """
    return tuple([word if word in known else "word" for word in words])


def _as_doc(words: Sequence[str]) -> "Doc":
    from spacy.tokens import Doc

    return Doc(_vocab(), words=list(words))


class Phrases:
    """A matcher for named runs of words."""

    def __init__(self, runs_by_name: Mapping[str, Iterable[Sequence[str]]]) -> None:
        from spacy.matcher import PhraseMatcher

        self._matcher = PhraseMatcher(_vocab())
        self._known: set[str] = set()
        for name, runs in runs_by_name.items():
            # It takes the words' hashes as well as Docs, which are slow to make.
            hashes: Any = [[_vocab().strings.add(word) for word in run] for run in runs]
            self._matcher.add(name, hashes)
            self._known.update(_vocab().strings[word] for run in hashes for word in run)
        self._find = lru_cache(maxsize=1024)(self._matched)

    def find(self, words: Iterable[str]) -> list[tuple[str, int, int]]:
        """Returns each name with its start and end, overlapping or not. Of two with one start, the longer is first."""
        return self._find(_condensed(words, self._known))

    def _matched(self, words: tuple[str, ...]) -> list[tuple[str, int, int]]:
        matches: Any = self._matcher(_as_doc(words))
        return [(_vocab().strings[key], s, e) for key, s, e in sorted(matches, key=lambda m: (m[1], -m[2]))]


class Step(NamedTuple):
    """One word of a pattern."""

    words: list[str]
    is_any_but: bool = False
    repeats: Literal["", "?", "*"] = ""


class Patterns:
    """A matcher for patterns in which a word may be optional or repeated."""

    def __init__(self, patterns: Sequence[Sequence[Step]]) -> None:
        from spacy.matcher import Matcher

        self._matcher = Matcher(_vocab(), validate=False)
        for number, pattern in enumerate(patterns):
            self._matcher.add(str(number), [[*map(_as_token_pattern, pattern)]])
        self._known = {word for pattern in patterns for step in pattern for word in step.words}
        self._find = lru_cache(maxsize=1024)(self._matched)

    def find(self, words: Iterable[str]) -> list[tuple[int, int, int]]:
        """Returns every match, as its pattern's number, its start and its end."""
        return self._find(_condensed(words, self._known))

    def _matched(self, words: tuple[str, ...]) -> list[tuple[int, int, int]]:
        return [(int(_vocab().strings[key]), start, end) for key, start, end in self._matcher(_as_doc(words))]


def _as_token_pattern(step: Step) -> dict[str, Any]:
    words = {"ORTH": {"NOT_IN" if step.is_any_but else "IN": step.words}}
    return {**words, "OP": step.repeats} if step.repeats else words
