"""Reads what the exchange says that it will do, sentence by sentence, and what it says that we cannot follow."""

from functools import cache, lru_cache

from jse_notices.extract.found import Found
from jse_notices.extract.matching.notation import rules_of
from jse_notices.extract.matching.search import Search
from jse_notices.model.text import Span

Instruction = str
"""The name of an `instruction` rule, in lower case."""


def read_instructions(flat: str, sentences: list[Span]) -> list[Found[Instruction]]:
    """In text order, each with the span of its whole sentence."""
    return [Found(name, span) for span in sentences for name in _instructions_in(flat[span.start : span.end])]


@cache
def _searches() -> dict[Instruction, Search]:
    return {rule.name.lower(): Search(rule.name) for rule in rules_of("instruction")}


@lru_cache(maxsize=4096)
def _instructions_in(sentence: str) -> list[Instruction]:
    return [name for name, search in _searches().items() if search.fits(sentence)]
