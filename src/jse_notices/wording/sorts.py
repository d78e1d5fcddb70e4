"""Lists the sorts of rule, and the operators that the matcher of each sort implements.

An operator means the same wherever it is allowed. Anywhere else, it is refused when the files are loaded.
"""

from jse_notices.wording.syntax import MOST_REPEATS, Node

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
