"""Puts an event's terms into plain words, for the review page and the desk."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from jse_notices.model.base import plain
from jse_notices.model.event import DIVIDEND_NAMES, RAND, Adjustment, Dividend, Event
from jse_notices.model.methods import METHODS
from jse_notices.write.summaries import describe_rules

# These are the values whose names do not read well with a space for each underscore.
_VALUE_WORDS = {
    **{str(method): row.words[0].upper() + row.words[1:] for method, row in METHODS.items()},
    "all": "All contracts on the share, listed or not",
    "listed": "Only the contracts that are listed",
    "nearest": "To the nearest contract",
    "largest_fraction": "Largest fraction first",
    "guidance_note": "As in the JSE's guidance note",
    "odd_lot_offer": "Odd-lot offer",
    "true": "Yes",
    "false": "No",
}


class Term(NamedTuple):
    """A value in words, with the path of the field that it comes from."""

    text: str
    field: str


def value_words(value: str | None) -> str:
    """Return the words for one of a field's fixed values, such as `price_ratio`."""
    return _VALUE_WORDS.get(value or "") or (value or "").replace("_", " ").capitalize()


def day_words(day: date | None) -> str:
    """Return a date as in "16 Oct 2024", which no reader can take for another day."""
    return f"{day.day} {day:%b %Y}" if day else ""


def event_summary(event: Event) -> str:
    """Return the event's kind and main figures in one line."""
    parts = [f"{label} {term.text}" for label, term in dividend_terms(event.dividends).items()]
    parts[1:] = [part[0].lower() + part[1:] for part in parts[1:]]
    parts = parts or [value_words(event.type)]
    terms = event_terms(event)
    prefixes = {"Ratio": "", "Price": "at ", "New share": "new share "}
    parts += [prefix + terms[label].text for label, prefix in prefixes.items() if label in terms]
    if event.adjustment.method in ("stated_factors", "formula"):
        parts.append(describe_rules(event.adjustment.rules))
    if event.adjustment.method == "rights_ratio" and event.adjustment.applies_to:
        parts.append(f"rights ratio on {value_words(event.adjustment.applies_to).lower()}")
    return ", ".join(
        parts + ["listed contracts only"] * (event.scope == "listed") + ["conditional"] * event.conditional
    )


def event_terms(event: Event) -> dict[str, Term]:
    """Return each term that the event has, by its label. The paths lie within the event."""
    ratio, price, new = event.ratio, event.price, event.new_underlying
    terms = {
        "Share": Term(event.underlying.code or "", "underlying.code"),
        "Action": Term(value_words(event.type), "type"),
        "LDT": Term(day_words(event.ldt), "ldt"),
        "Ex-date": Term(day_words(event.ex_date), "ex_date"),
        "Close-out date": Term(day_words(event.close_out_date), "close_out_date"),
        **dividend_terms(event.dividends),
        "Ratio": Term(f"{plain(ratio.receive)} per {plain(ratio.per)}" if ratio else "", "ratio"),
        "Price": Term(_money(price.amount, price.currency) if price else "", "price"),
        "New share": Term((new.code or new.name or "") if new else "", "new_underlying.code"),
        "Conditional": Term("Yes" if event.conditional else "", "condition"),
        "Adjusted regardless": Term("Yes" if event.adjusts_regardless else "", "adjusts_regardless"),
        "Scope": Term(value_words(event.scope), "scope"),
        **_adjustment_terms(event.adjustment),
    }
    return {label: term for label, term in terms.items() if term.text}


def dividend_terms(dividends: list[Dividend]) -> dict[str, Term]:
    """Return each dividend by its label. A second one of the same type gets a number, so that none is hidden."""
    terms: dict[str, Term] = {}
    for index, dividend in enumerate(dividends):
        label = value_words(DIVIDEND_NAMES[dividend.type])
        label += f" ({index + 1})" if label in terms else ""
        terms[label] = Term(_money(dividend.amount, dividend.currency), f"dividends[{index}].amount")
    return terms


def _adjustment_terms(adjustment: Adjustment) -> dict[str, Term]:
    strikes = {True: "Adjusted", False: "Not adjusted", None: ""}[adjustment.adjusts_strikes]
    texts = {
        "Method": (value_words(adjustment.method), "method"),
        "Factor applies to": (value_words(adjustment.applies_to), "applies_to"),
        "Rule": (describe_rules(adjustment.rules), "factors" if adjustment.factors else "rules"),
        "Strikes": ("" if adjustment.factors else strikes, "adjusts_strikes"),
        "New contracts open at": ("" if adjustment.opening_value is None else "A value of zero", "opening_value"),
        "Rounding": (value_words(adjustment.rounding), "rounding"),
        "Allocation": (value_words(adjustment.allocation), "allocation"),
    }
    return {label: Term(text, f"adjustment.{name}") for label, (text, name) in texts.items()}


def _money(amount: Decimal, currency: str | None) -> str:
    if currency is None:
        return f"{plain(amount)} (no currency)"
    return f"R{plain(amount)}" if currency == RAND else f"{currency} {plain(amount)}"
