"""Reads the files in `forms/`. Their notation is described in docs/contributing/new-wording.md."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from itertools import product

_TOKEN = re.compile(r"'[^']+'|\.\.\.|\{\d+\}|!after|!before| \| |[()\[\]*+!|]|[^\s()\[\]*+|{]+")
_PREFIXES = {"!": "but", "!after": "after", "!before": "before"}
_MANY = 24


@dataclass(frozen=True, eq=False)
class Node:
    """`op` is word, name, fact, sequence, choice, repeat (up to `most` times), but, after or before."""

    op: str
    parts: tuple["Node", ...] = ()
    text: str = ""
    most: int = 0


@dataclass(eq=False)
class Rule:
    sort: str
    name: str
    file: str
    lines: list[Node] = field(default_factory=list)
    exceptions: list[Node] = field(default_factory=list)
    examples: list[tuple[bool, str]] = field(default_factory=list)
    """Each with whether it has to fit."""


@cache
def rules() -> dict[str, Rule]:
    found: dict[str, Rule] = {}
    for file in sorted((files("jse_notices.wording") / "forms").iterdir(), key=lambda file: file.name):
        text = re.sub(r"\n {8}", " ", file.read_text(encoding="utf-8"))
        for line in re.findall(r"^ *[^#\s].*", text, re.M):
            if not line.startswith(" "):
                heading, _, line = line.partition(" = ")
                sort, name, *facts = heading.split()
                rule = Rule(sort, name, file.name)
                assert found.setdefault(rule.name, rule) is rule, f"{rule.name} is defined twice"
            first, _, rest = line.strip().partition(" ")
            if first in ("+", "-"):
                rule.examples.append((first == "+", rest))
            elif first == "unless":
                rule.exceptions.append(_parse(rest))
            elif first:
                rule.lines.append(_parse(f"{' '.join(facts)} ({line})" if facts else line))
    return found


def rules_of(sort: str) -> list[Rule]:
    return [rule for rule in rules().values() if rule.sort == sort]


def _parse(line: str) -> Node:
    tokens = ["", *reversed(_TOKEN.findall(line))]
    node = _choice(tokens)
    assert tokens == [""], f"a bracket is astray in: {line}"
    return node


def _choice(tokens: list[str]) -> Node:
    options: list[list[Node]] = [[]]
    while tokens[-1] not in ("", ")", "]"):
        if tokens[-1] == " | ":
            tokens.pop()
            options.append([])
        options[-1].append(_element(tokens))
    return _joined("choice", [_joined("sequence", option) for option in options])


def _element(tokens: list[str]) -> Node:
    prefix = tokens.pop() if tokens[-1] in _PREFIXES else None
    atoms = [_atom(tokens)]
    while tokens[-1] == "|":
        tokens.pop()
        atoms.append(_atom(tokens))
    node = _joined("choice", atoms)
    node = Node(_PREFIXES[prefix], (node,)) if prefix else node
    if not tokens[-1].startswith(("*", "+", "{")):
        return node
    times = tokens.pop()
    repeat = Node("repeat", (node,), most=int(times[1:-1] or _MANY))
    return Node("sequence", (node, repeat)) if times == "+" else repeat


def _atom(tokens: list[str]) -> Node:
    token = tokens.pop()
    if token in ("(", "["):
        inner = _choice(tokens)
        assert tokens.pop() == {"(": ")", "[": "]"}[token], "a bracket is left open"
        return inner if token == "(" else Node("repeat", (inner,), most=1)
    if token == "...":
        return Node("repeat", (Node("word", text="_"),), most=_MANY)
    if token.startswith("@"):
        return Node("fact", text=token[1:])
    return Node("name" if token[0].isupper() else "word", text=token.strip("'"))


def _joined(op: str, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Node(op, tuple(parts))


@cache
def named(name: str) -> Node:
    return _joined("choice", rules()[name].lines)


def spellings(node: Node) -> Iterator[tuple[str, ...]]:
    """Each run of words that fits a pattern with no open end."""
    if node.op == "word":
        yield (node.text,)
    elif node.op == "name":
        yield from spellings(named(node.text))
    elif node.op == "sequence":
        yield from (sum(runs, ()) for runs in product(*map(spellings, node.parts)))
    else:
        yield from [()] * (node.op == "repeat")
        yield from (run for part in node.parts for run in spellings(part))


def written(node: Node, op: str) -> set[str]:
    """The words, or the facts, that stand in a pattern itself."""
    return {node.text} if node.op == op else {text for part in node.parts for text in written(part, op)}


@cache
def words_of(name: str) -> frozenset[str]:
    return frozenset(word for run in spellings(named(name)) for word in run)


@cache
def all_words() -> frozenset[str]:
    """Every word of every rule, in both numbers."""
    words = {
        word for rule in rules().values() for line in rule.lines + rule.exceptions for word in written(line, "word")
    }
    return frozenset(spelling for word in words if word.isalnum() for spelling in both_numbers(word))


def singular(word: str) -> str:
    """Number never changes a notice's meaning, so a word also stands for its plural."""
    if len(word) < 4 or not word.endswith("s") or word.endswith(("ss", "us", "is")):
        return word
    return word[:-3] + "y" if word.endswith("ies") else word[: -2 if word.endswith(("ches", "sses")) else -1]


def both_numbers(word: str) -> set[str]:
    one = singular(word)
    return {word, one, *(many for many in (one + "s", one + "es", one[:-1] + "ies") if singular(many) == one)}
