"""Matches a sentence's tokens to the `form` rules.

spaCy finds every run of words that some form has. A chart parser, which remembers where each pattern can end from each
token, then joins the runs up.
"""

from collections import defaultdict
from collections.abc import Sequence, Set
from functools import cache

from jse_notices.wording.matchers import Phrases
from jse_notices.wording.notation import Node, named, rules_of, singular, spellings, words_of

Facts = tuple[tuple[str, int], ...]
"""The facts and labels on a path through the forms, each with the token that it stands before."""
Reach = dict[int, Facts]

# The spellings of each run. `_prepared` fills this in, and `_forms` then hands it to spaCy.
_RUNS: dict[str, set[tuple[str, ...]]] = {}


@cache
def _prepared(node: Node) -> Node:
    """Returns a pattern with its names resolved, and each choice among plain words as one `run` for spaCy to find."""
    if node.op == "name":
        return _prepared(named(node.text))
    if node.op == "word" or (node.op == "choice" and all(map(_is_plain, node.parts))):
        runs = {tuple(singular(w) for w in run if w not in words_of("FILLER")) for run in spellings(node)}
        _RUNS[key := f"run {len(_RUNS)}"] = runs - {()}
        return Node("repeat", (Node("run", text=key),), most=1) if () in runs else Node("run", text=key)
    return Node(node.op, tuple(map(_prepared, node.parts)), node.text, node.most)


def _is_plain(node: Node) -> bool:
    return node.op == "word" or (node.op == "sequence" and all(map(_is_plain, node.parts)))


@cache
def _forms() -> tuple[Node, Phrases]:
    forms = Node("choice", tuple(_prepared(line) for rule in rules_of("form") for line in rule.lines))
    return forms, Phrases(_RUNS)


@cache
def _first_words(node: Node) -> frozenset[str]:
    """Returns the words that can come first. The empty word is among them if the pattern can be left out."""
    if node.op == "run":
        return frozenset(run[0] for run in _RUNS[node.text])
    if node.op != "sequence":
        return frozenset([""] * (node.op != "choice")).union(*map(_first_words, node.parts))
    words = frozenset([""])
    for part in node.parts:
        words = (words - {""}) | _first_words(part) if "" in words else words
    return words


@cache
def _options(node: Node, word: str) -> list[Node]:
    """Returns the parts of a choice that can start with this word. The first comes last, so that its labels win."""
    return [part for part in reversed(node.parts) if not _first_words(part).isdisjoint(("", word))]


class Chart:
    """A chart parser for the tokens of one sentence.

    A form applies only where its facts are among `facts`.
    """

    def __init__(self, tokens: Sequence[str], facts: Set[str]) -> None:
        self.forms, phrases = _forms()
        self._facts = facts
        self._next = [*tokens, ""]
        self._runs: dict[tuple[str, int], Reach] = defaultdict(dict)
        for key, start, end in phrases.find(tokens):
            self._runs[key, start][end] = ()
        self._known: dict[tuple[Node, int], Reach] = {}

    def reach(self, node: Node, at: int) -> Reach:
        """Returns each place where the pattern can end if it starts at this token, with the facts on the way."""
        if node.op == "run":
            return self._runs.get((node.text, at), {})
        if (found := self._known.get((node, at))) is None:
            found = self._known[node, at] = self._match(node, at)
        return found

    def _match(self, node: Node, at: int) -> Reach:
        if node.op in ("fact", "label"):
            return {at: ((node.text, at),)} if node.op == "label" or node.text in self._facts else {}
        if node.op == "not_before":
            return {} if self.reach(node.parts[0], at) else {at: ()}
        if self._next[at] not in _first_words(node) and node.op == "repeat":
            return {at: ()}
        if node.op == "choice":
            options = _options(node, self._next[at])
            return {end: facts for part in options for end, facts in self.reach(part, at).items()}
        reached = latest = {at: Facts()}
        for part in node.parts * node.most if node.op == "repeat" else node.parts:
            latest = {
                end: facts + more for start, facts in latest.items() for end, more in self.reach(part, start).items()
            }
            reached = latest | reached if node.op == "repeat" else latest
            if not latest:
                break
        return reached
