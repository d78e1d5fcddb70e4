"""Loads the rules in `forms/`. Their notation is described in docs/contributing/new-wording.md."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from itertools import product

from jse_notices.wording.syntax import ALLOWED, NotationError, is_allowed, joined, operators_in, parse_pattern
from jse_notices.wording.syntax import Node as Node

# A line that is no comment, with the lines that continue it.
_LINE = re.compile(r"^ *[^#\s].*(?:\n {8}.*)*", re.M)


@dataclass(eq=False)
class Rule:
    """A named list of patterns, any one of which may match. `place` is its file and line, as in `links.forms:12`."""

    sort: str
    name: str
    place: str
    lines: list[Node] = field(default_factory=list)
    exceptions: list[Node] = field(default_factory=list)
    examples: list[tuple[bool, str]] = field(default_factory=list)
    """Each example comes with whether it has to fit."""
    places: dict[Node | str, str] = field(default_factory=dict)
    """The file and line of each pattern and each example."""


@cache
def rules() -> dict[str, Rule]:
    """Returns every rule by its name. The files are read once in a process."""
    folder = files("jse_notices.wording") / "forms"
    return load_rules({file.name: file.read_text("utf-8") for file in folder.iterdir() if file.name.endswith(".forms")})


@cache
def rules_of(sort: str) -> list[Rule]:
    return [rule for rule in rules().values() if rule.sort == sort]


def load_rules(texts: Mapping[str, str]) -> dict[str, Rule]:
    """Reads the text of each named file. Raises NotationError for anything that would not mean what it says."""
    found: dict[str, Rule] = {}
    for file, text in sorted(texts.items()):
        for rule in _rules_in(file, text):
            if found.setdefault(rule.name, rule) is not rule:
                raise NotationError(f"{rule.place}: {rule.name} is already defined at {found[rule.name].place}")
    _check_operators(found)
    return found


def _rules_in(file: str, text: str) -> list[Rule]:
    found: list[Rule] = []
    facts: list[str] = []
    for match in _LINE.finditer(text):
        line, number = match[0].replace("\n        ", " "), text.count("\n", 0, match.start()) + 1
        place = f"{file}:{number}"
        try:
            if not line.startswith(" ") or not found:
                heading, _, line = line.partition(" = ")
                sort, name, facts = _read_heading(heading)
                found.append(Rule(sort, name, place))
            _add_line(found[-1], line.strip(), facts, place)
        except NotationError as error:
            raise NotationError(f"{place}: {error}") from None
    return found


def _read_heading(heading: str) -> tuple[str, str, list[str]]:
    words = heading.split()
    if len(words) < 2 or words[0] not in (*ALLOWED, "phrase") or not all(word[0] in "@%" for word in words[2:]):
        raise NotationError(f"a rule starts with its sort ({', '.join(ALLOWED)}, phrase), then its name")
    return words[0], words[1], words[2:]


def _add_line(rule: Rule, line: str, facts: list[str], place: str) -> None:
    first, _, rest = line.partition(" ")
    if first in ("+", "-"):
        rule.examples.append((first == "+", rest))
        rule.places[rest] = place
    elif first == "unless":
        if "unless" not in ALLOWED.get(rule.sort, ()):
            raise NotationError(f"a {rule.sort} cannot have an `unless` line")
        rule.exceptions.append(parse_pattern(rest))
        rule.places[rule.exceptions[-1]] = place
    elif first:
        rule.lines.append(joined("sequence", [*map(parse_pattern, facts), parse_pattern(line)]))
        rule.places[rule.lines[-1]] = place


def _check_operators(found: dict[str, Rule]) -> None:
    """Refuses each operator that its sort lacks. A phrase is checked for each sort of rule that names it."""
    uses = {line: operators_in(line) for rule in found.values() for line in rule.lines + rule.exceptions}
    checked: set[tuple[str, str]] = set()

    def check(rule: Rule, path: tuple[Rule, ...]) -> None:
        sort = path[0].sort
        if not rule.lines:
            raise NotationError(f"{rule.place}: {rule.name} has no pattern")
        for line in rule.lines + rule.exceptions:
            place, (operators, names) = rule.places[line], uses[line]
            if refused := [operator for operator in operators if sort != "phrase" and not is_allowed(operator, sort)]:
                raise NotationError(f"{place}: `{min(refused)}` cannot be used in a {sort}, which {path[0].name} is")
            if rule.sort == "pairing" and not all(_is_one_term(part, found) for part in pairing_elements(line)):
                raise NotationError(f"{place}: each element of a pairing is one term, and its labels come first")
            for name in sorted(names):
                if name not in found or found[name] in path:
                    raise NotationError(f"{place}: {name} is {'part of itself' if name in found else 'not defined'}")
                if found[name].exceptions:
                    raise NotationError(f"{place}: {name} has an `unless` line, so it cannot be part of another rule")
                if (name, sort) not in checked:
                    check(found[name], (*path, found[name]))
        checked.add((rule.name, sort))

    for rule in found.values():
        check(rule, (rule,))


def pairing_elements(line: Node) -> list[Node]:
    """Lists the parts of a pairing's line in order, without the labels at its start."""
    elements = _flattened(line)
    while elements and elements[0].op == "label":
        del elements[0]
    return elements


def _flattened(node: Node) -> list[Node]:
    return [inner for part in node.parts for inner in _flattened(part)] if node.op == "sequence" else [node]


def _is_one_term(node: Node, found: dict[str, Rule], outer: tuple[str, ...] = ("repeat", "any_but")) -> bool:
    """Tells whether a pattern takes one term at a time, which is all that spaCy's Matcher can repeat or negate."""
    if node.op in outer:
        return _is_one_term(node.parts[0], found, outer[outer.index(node.op) + 1 :])
    if node.op == "name" and node.text in found and found[node.text].sort != "term":
        return all(_is_one_term(line, found, ()) for line in found[node.text].lines)
    return node.op in ("word", "name", "choice") and all(_is_one_term(part, found, ()) for part in node.parts)


@cache
def named(name: str) -> Node:
    """Returns one pattern that matches whatever any line of the named rule does."""
    return joined("choice", rules()[name].lines)


def spellings(node: Node) -> Iterator[tuple[str, ...]]:
    """Yields each run of words that fits a pattern. The pattern must have no `*`, `+` or `!`."""
    if node.op == "word":
        yield (node.text,)
    elif node.op == "name":
        yield from spellings(named(node.text))
    elif node.op == "sequence":
        yield from (sum(runs, ()) for runs in product(*map(spellings, node.parts)))
    elif node.op == "repeat":
        once = list(spellings(node.parts[0]))
        yield from (sum(runs, ()) for times in range(node.most + 1) for runs in product(once, repeat=times))
    else:
        yield from (run for part in node.parts for run in spellings(part))


def written(node: Node, op: str) -> set[str]:
    """Returns the words, names, facts or labels that stand in a pattern itself, without following its names."""
    return {node.text} if node.op == op else {text for part in node.parts for text in written(part, op)}


@cache
def words_of(name: str) -> frozenset[str]:
    """Returns the words of a rule that is a list of words."""
    return frozenset(word for run in spellings(named(name)) for word in run)


@cache
def all_words() -> frozenset[str]:
    """Returns every word of every rule, in the singular and the plural."""
    words = {
        word for rule in rules().values() for line in rule.lines + rule.exceptions for word in written(line, "word")
    }
    return frozenset(spelling for word in words if word.isalnum() for spelling in both_numbers(word))


def singular(word: str) -> str:
    """Returns a word without its plural ending, since number never changes what a notice means."""
    if len(word) < 4 or not word.endswith("s") or word.endswith(("ss", "us", "is")):
        return word
    return word[:-3] + "y" if word.endswith("ies") else word[: -2 if word.endswith(("ches", "sses")) else -1]


def both_numbers(word: str) -> set[str]:
    """Returns a word in the singular and the plural."""
    one = singular(word)
    return {word, one, *(many for many in (one + "s", one + "es", one[:-1] + "ies") if singular(many) == one)}
