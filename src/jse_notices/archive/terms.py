"""Spells an event's terms in one way, so that two readings of the event can be compared."""

import hashlib
from datetime import date
from decimal import Decimal

from jse_notices.model.arithmetic import PRECISION, trimmed
from jse_notices.model.base import plain
from jse_notices.model.derived import key_date
from jse_notices.model.event import DIVIDEND_NAMES, Adjustment, Event, StatedFactors
from jse_notices.model.paths import field_label
from jse_notices.write.summaries import describe_event, describe_rules

Terms = dict[str, str]

# These two follow from the other terms, so a difference in them is never news of its own.
DERIVED_TERMS = ("id", "date")
# Releases differ in when they take a notice to state these. Release 1.0.0 had no scope, and guessed at strikes.
_RELEASE_DEPENDENT_TERMS = ("adjusts_strikes", "rounding", "applies_to", "scope", "rules")


def terms_of(event: Event) -> Terms:
    """Returns what an adjuster acts on. Names, wording and the worked example are left out.

    The feed keeps these terms to compare with later ones, so a term that is added must be absent for an old event.
    """
    adjustment, ratio = event.adjustment, event.ratio
    terms: dict[str, object] = {
        "id": event.id,
        "type": event.type,
        "underlying": event.underlying.code,
        "date": key_date(event),
        "ldt": event.ldt,
        "ex_date": event.ex_date,
        "close_out_date": event.close_out_date,
        "conditional": event.conditional or None,
        "ratio": PRECISION.divide(ratio.receive, ratio.per) if ratio and ratio.per else None,
        "price": f"{event.price.currency} {_spelt(event.price.amount)}" if event.price else None,
        "new_underlying": event.new_underlying.code if event.new_underlying else None,
        "method": adjustment.method,
        "rounding": adjustment.rounding,
        "adjusts_strikes": adjustment.adjusts_strikes,
        "applies_to": adjustment.applies_to,
        # A named method's rules follow from the other terms.
        "rules": describe_rules(adjustment.rules) if adjustment.method == "formula" else None,
        "scope": None if event.scope == "all" else event.scope,
        "contracts": _contracts_digest(event),
        **{f"factors.{name}": value for name, value in adjustment.factors or StatedFactors()},
        **{str(DIVIDEND_NAMES[d.type]): f"{d.currency} {_spelt(d.amount)}" for d in event.dividends},
    }
    return {name: _spelt(value) for name, value in terms.items() if value is not None}


def _contracts_digest(event: Event) -> str | None:
    codes = sorted([*(contract.code for contract in event.contracts), *event.legacy_codes])
    return f"{len(codes)} listed, {hashlib.sha256(' '.join(codes).encode()).hexdigest()[:12]}" if codes else None


def _spelt(value: object) -> str:
    return plain(trimmed(value, 20)) if isinstance(value, Decimal) else str(value)


def day_of(terms: Terms, name: str = "date") -> date | None:
    """Returns one of the dates in the terms. By default it is the day by which the event is known."""
    return date.fromisoformat(terms[name]) if name in terms else None


def differing_terms(first: Terms, second: Terms) -> list[str]:
    """Returns the names of the terms that differ, without those that follow from others."""
    return [name for name in {**first, **second} if first.get(name) != second.get(name) and name not in DERIVED_TERMS]


def stated_by_one(first: Terms, second: Terms) -> list[str]:
    """Returns the release-dependent terms that one reading states and the other does not."""
    return [name for name in _RELEASE_DEPENDENT_TERMS if (name in first) != (name in second)]


def term_label(name: str) -> str:
    """Names a term for an analyst."""
    is_part_of_rule = name.partition(".")[0] in Adjustment.model_fields
    return field_label(f"adjustment.{name}" if is_part_of_rule else name)


def term_in_words(terms: Terms, name: str) -> str:
    """Gives a term's value for an analyst, without the hash that stands for a list of contracts."""
    value = terms.get(name) or {"conditional": "no", "scope": "all"}.get(name, "none")
    return {"True": "yes", "False": "no"}.get(value, value.partition(",")[0] if name == "contracts" else value)


def describe_terms(event: Event) -> str:
    """Gives an event's terms and its day in a few words."""
    return f"{describe_event(event)}, ex-date {key_date(event) or 'unknown'}"
