"""An event's terms in a few words, for the table and the review page."""

from decimal import Decimal

from jse_notices.model.base import plain
from jse_notices.model.event import Event


def describe_event(event: Event) -> str:
    terms = [f"{d.type.replace('_', ' ')} {_money(d.amount, d.currency)}" for d in event.dividends]
    if event.ratio:
        terms.append(f"{plain(event.ratio.receive)} per {plain(event.ratio.per)}")
    if event.price:
        terms.append(f"at {_money(event.price.amount, event.price.currency)}")
    if event.new_underlying:
        terms.append(f"→ {event.new_underlying.code or event.new_underlying.name}")
    if event.conditional:
        terms.append("conditional, adjusted regardless" if event.adjusts_regardless else "conditional")
    kind = "" if event.dividends else event.type.replace("_", " ")
    return ": ".join(filter(None, (kind, ", ".join(terms))))


def _money(amount: Decimal, currency: str | None) -> str:
    return f"{currency or '?'} {plain(amount)}"
