"""Spells an event's terms in one way, so that two readings of the event can be compared.

The feed stores these spellings to compare with later ones, so a spelling must never change.
"""

import hashlib
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from pydantic import TypeAdapter

from jse_notices.model.arithmetic import PRECISION, trimmed
from jse_notices.model.base import plain
from jse_notices.model.derived import key_date
from jse_notices.model.event import DIVIDEND_NAMES, Event
from jse_notices.model.paths import attribute_at
from jse_notices.model.rules import Rule
from jse_notices.model.terms import TERMS, Feed, Form, spoken
from jse_notices.write.words import describe_rules

Terms = dict[str, str]

# These two follow from the other terms, so a difference in them is never news of its own.
DERIVED_TERMS = ("id", "date")
_COMPARED = {path.removeprefix("adjustment."): path for path, term in TERMS.items() if term.feed != Feed.IGNORES}
_BLANK = Event(type="other")
_RULES = TypeAdapter(list[Rule])


def terms_of(event: Event) -> Terms:
    """Returns what an adjuster acts on. Names, wording and the worked example are left out."""
    return {name: _spelt(value) for name, value in _compared_values(event) if value is not None}


def _compared_values(event: Event) -> Iterator[tuple[str, object]]:
    yield "date", key_date(event)
    for name, path in _COMPARED.items():
        value, form = attribute_at(event, path), TERMS[path].form
        if form == "dividends":
            yield from ((str(DIVIDEND_NAMES[each.type]), _compared(event, each, "money")) for each in value)
        elif path in ("id", "type", "contracts") or value not in (None, attribute_at(_BLANK, path)):
            yield name, _compared(event, value, form)


def _compared(event: Event, value: Any, form: Form) -> object:
    match form:
        case "share":
            return value.code
        case "money":
            return f"{value.currency} {_spelt(value.amount)}"
        case "ratio":
            return PRECISION.divide(value.receive, value.per) if value.per else None
        case "contracts":
            codes = sorted([*(contract.code for contract in value), *event.legacy_codes])
            digest = hashlib.sha256(" ".join(codes).encode()).hexdigest()[:12]
            return f"{len(codes)} listed, {digest}" if codes else None
        case "rules":
            # A named method's rules follow from the other terms.
            return _RULES.dump_json(value).decode() if event.adjustment.method == "formula" else None
    return value


def _spelt(value: object) -> str:
    return plain(trimmed(value, 20)) if isinstance(value, Decimal) else str(value)


def day_of(terms: Terms, name: str = "date") -> date | None:
    """Returns one of the dates in the terms. By default it is the day by which the event is known."""
    return date.fromisoformat(terms[name]) if name in terms else None


def differing_terms(first: Terms, second: Terms) -> list[str]:
    """Returns the names of the terms that differ, without those that follow from others."""
    return [name for name in {**first, **second} if first.get(name) != second.get(name) and name not in DERIVED_TERMS]


def stated_by_one(first: Terms, second: Terms) -> list[str]:
    """Returns the terms that one reading states and the other does not, where that may be only the release's doing."""
    names = (name for name, path in _COMPARED.items() if TERMS[path].feed == Feed.AMENDS_IF_STATED)
    return [name for name in names if (name in first) != (name in second)]


def term_label(name: str) -> str:
    """Names a term for an analyst."""
    return spoken(_COMPARED.get(name, name))


def term_in_words(terms: Terms, name: str) -> str:
    """Gives a term's value for an analyst, without the hash that stands for a list of contracts."""
    if name == "rules" and name in terms:
        return describe_rules(_RULES.validate_json(terms[name]))
    value = terms.get(name) or {"conditional": "no", "scope": "all"}.get(name, "none")
    return {"True": "yes", "False": "no"}.get(value, value.partition(",")[0] if name == "contracts" else value)
