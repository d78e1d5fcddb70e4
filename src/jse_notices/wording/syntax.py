"""Parses one pattern of a `.forms` file into a tree, and lists the operators that each sort of rule may use.

The notation is described in docs/contributing/new-wording.md.

An operator means the same wherever it is allowed. Anywhere else, it is refused when the files are loaded.
"""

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

_ANY_SLOT = "<slot>"
_SEARCH = {"X*", "!X", "!before", "!after", "_", "^", "$", "<number>", "<code>", "unless"}

ALLOWED: dict[str, set[str]] = {
    "form": {"X*", "!before", "@fact", "%label", _ANY_SLOT},
    "term": set(),
    "pairing": {"X*", "!X", "%label", "<number>", "<count>", "<money>", "<percent>", "<date>", "<pair>"},
    "search": _SEARCH,
    "kind": _SEARCH,
    "instruction": _SEARCH,
}
"""Every sort also has words, names, choices, `[X]` and `X{3}`. A phrase may use what the rules that name it may."""

_SYMBOLS = {"any_but": "!X", "not_before": "!before", "not_after": "!after", "fact": "@fact", "label": "%label"}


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


def is_allowed(operator: str, sort: str) -> bool:
    return operator in ALLOWED[sort] or (operator.startswith("<") and _ANY_SLOT in ALLOWED[sort])


def operators_in(pattern: Node) -> tuple[set[str], set[str]]:
    """Returns those of a pattern's operators that some sort lacks, and the names of the rules that it uses."""
    operators, names, nodes = set(), set(), [pattern]
    for node in nodes:
        nodes += node.parts
        if node.op == "word":
            if node.text in ("_", "^", "$") or node.text.startswith("<"):
                operators.add(node.text)
        elif node.op == "name":
            names.add(node.text)
        elif node.op in _SYMBOLS:
            operators.add(_SYMBOLS[node.op])
        elif node.most == MOST_REPEATS:
            operators.add("X*")
    return operators, names
