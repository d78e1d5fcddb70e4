"""Parses one pattern of a `.forms` file into a tree. The notation is in docs/contributing/new-wording.md."""

import re
from dataclasses import dataclass
from typing import Literal

# Only the chart makes a `run`, which stands for a choice among plain words.
Operator = Literal[
    "word", "name", "fact", "label", "sequence", "choice", "repeat", "any_but", "not_after", "not_before", "run"
]

# The limit of `X*`, `X+` and `...`, which keeps matching fast on any input.
MOST_REPEATS = 24

_TOKEN = re.compile(r"'[^']+'|\.\.\.|\{\d+\}|!after\b|!before\b| \| |[^\s()\[\]*+|{}!@%']+|\S")
_PREFIXES: dict[str, Operator] = {"!": "any_but", "!after": "not_after", "!before": "not_before"}
_CLOSERS = {"(": ")", "[": "]"}
_END = ""
_NO_WORD = {_END, ")", "]", "|", " | ", "*", "+", "'", "}", *_PREFIXES}


class NotationError(Exception):
    """A `.forms` file breaks the notation. Once the file is loaded, the message starts with its name and line."""


@dataclass(frozen=True, eq=False)
class Node:
    """A pattern, or a part of one. A `repeat` matches its one part from no times up to `most` times."""

    op: Operator
    parts: tuple["Node", ...] = ()
    text: str = ""
    most: int = 0


def parse_pattern(text: str) -> Node:
    tokens = [_END, *reversed(_TOKEN.findall(text))]
    node = _choice(tokens)
    if tokens != [_END]:
        raise NotationError(f"`{tokens[-1]}` closes no bracket")
    return node


def joined(op: Operator, parts: list[Node]) -> Node:
    """Makes a sequence or a choice, unless there is only one part."""
    return parts[0] if len(parts) == 1 else Node(op, tuple(parts))


def _choice(tokens: list[str]) -> Node:
    options = [[_element(tokens)]]
    while tokens[-1] not in (_END, ")", "]"):
        if tokens[-1] == " | ":
            tokens.pop()
            options.append([])
        options[-1].append(_element(tokens))
    return joined("choice", [joined("sequence", option) for option in options])


def _element(tokens: list[str]) -> Node:
    prefix = tokens.pop() if tokens[-1] in _PREFIXES else None
    atoms = [_atom(tokens)]
    while tokens[-1] == "|":
        tokens.pop()
        atoms.append(_atom(tokens))
    node = joined("choice", atoms)
    node = Node(_PREFIXES[prefix], (node,)) if prefix else node
    if not tokens[-1].startswith(("*", "+", "{")):
        return node
    times = tokens.pop()
    if times == "{":
        raise NotationError("braces hold one number, as in `X{3}`")
    repeat = Node("repeat", (node,), most=int(times[1:-1] or MOST_REPEATS))
    return Node("sequence", (node, repeat)) if times == "+" else repeat


def _atom(tokens: list[str]) -> Node:
    token = tokens.pop()
    if token in _CLOSERS:
        inner = _choice(tokens)
        if tokens.pop() != _CLOSERS[token]:
            raise NotationError(f"`{token}` is never closed")
        return inner if token == "(" else Node("repeat", (inner,), most=1)
    if token == "...":
        return Node("repeat", (Node("word", text="_"),), most=MOST_REPEATS)
    if token in _NO_WORD or token[0] == "{":
        raise NotationError(f"a word is missing before `{token.strip()}`" if token else "a word is missing at the end")
    if token == "@":
        return Node("fact", text=_atom(tokens).text)
    if token == "%":
        return Node("label", text=token + _atom(tokens).text)
    if re.search(r"\w-\w", token):
        raise NotationError(f"a hyphen parts two words, so write `{token.replace('-', ' ')}`")
    return Node("name" if token[0].isupper() else "word", text=token.strip("'"))
