"""Reads whether an event still awaits an approval, and what the exchange says that it will do."""

from typing import Literal

from jse_notices.extract.found import Found
from jse_notices.extract.terms import Term, Terms, kind_at
from jse_notices.model.text import Span
from jse_notices.wording.search import names_found

Standing = Literal["awaited", "settled", "all_settled", "unclear"]

_SUPPOSING = ("if", "once", "until", "unless", "provided", "should", "when", "assuming", "assumption", "upon")
_ROUTINE = ("tax", "withholding", "dwt", "rounding", "rules", "ADJUSTMENT", "RATE", "PAIR", "CLOSING")
_THE_EVENT = (
    "SPECIAL", "CAPITAL", "DIVIDEND", "OTHER_DATE", "payment", "offer", "scheme", "transaction", "split",
    "consolidation",
    "unbundling", "issue", "change",
)  # fmt: skip
_OF_A_CONDITION = {"APPROVAL", "CONDITIONAL", "UNCONDITIONAL"}
_PAST = ("following", "after")

Instruction = str
"""The name of an `instruction` rule, in lower case."""


def read_conditions(terms: Terms, body_start: int) -> list[Found[Standing]]:
    """Returns, for each sentence of the body that speaks of a condition, whether that is awaited or settled."""
    places = terms.sentences_at(terms.places_of("SUBJECT_TO", *_OF_A_CONDITION))
    sentences = ([term for term in terms[start:stop] if term.start >= body_start] for start, stop in places)
    return [
        Found(standing, Span(sentence[0].start, sentence[-1].end))
        for sentence in sentences
        if (standing := _standing(sentence))
    ]


def _standing(sentence: list[Term]) -> Standing | None:
    kinds = [term.kind for term in sentence]
    is_subject = "SUBJECT_TO" in kinds and _is_subject_to_something(sentence)
    if not is_subject and _OF_A_CONDITION.isdisjoint(kinds):
        return None
    standing: Standing | None = None
    supposing = False
    # The last word on it counts: "was subject to approval, which has been obtained".
    for index, kind in enumerate(kinds):
        supposing |= kind in _SUPPOSING
        if kind == "CONDITIONAL" or (kind in ("AWAITED", "SUBJECT_TO") and not _is_routine(sentence, index)):
            standing = "settled" if "no" in kinds[max(0, index - 5) : index] else "awaited"
            supposing |= kind_at(sentence, index - 1) not in ("was", "were")
        elif kind == "NOT_AWAITED":
            standing = "settled"
        elif kind in ("SETTLED", "UNCONDITIONAL"):
            done = not supposing or _is_accomplished(kinds, index)
            standing = (
                "awaited" if not done else "all_settled" if kind == "UNCONDITIONAL" or "all" in kinds else "settled"
            )
    if standing is None and supposing:
        return "awaited"
    return standing or ("settled" if set(_PAST) & set(kinds) and "will" not in kinds else "unclear")


def _is_accomplished(kinds: list[str], index: int) -> bool:
    """Tells "which has been obtained" from "subject to approval being obtained" and "once it has been obtained"."""
    lead = kinds[max(0, index - 4) : index]
    return bool({"has", "have", "was", "were"} & set(lead)) and not set(_SUPPOSING[:-1]) & set(kinds[:index])


def _is_subject_to_something(sentence: list[Term]) -> bool:
    """Finds a condition that is no approval, as in "the dividend is subject to the sale being completed"."""
    return any(
        term.kind == "SUBJECT_TO"
        and not _is_routine(sentence, index)
        and any(earlier.kind in _THE_EVENT for earlier in sentence[:index])
        for index, term in enumerate(sentence)
    )


def _is_routine(sentence: list[Term], index: int) -> bool:
    """Tells whether "subject to" is about tax, rounding, the rules or a market price, which are no conditions."""
    return any(term.kind in _ROUTINE for term in sentence[index + 1 : index + 8])


def read_instructions(flat: str, sentences: list[Span]) -> list[Found[Instruction]]:
    """Returns the instructions in text order, each with the span of its whole sentence."""
    named = ((span, names_found("instruction", flat[span.start : span.end])) for span in sentences)
    return [Found(name.lower(), span) for span, names in named for name in names]
