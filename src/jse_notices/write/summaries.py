"""Describes an event's terms and its rule in a few words, for tables, alerts and the review page."""

from decimal import Decimal

from jse_notices.model.base import plain
from jse_notices.model.event import Event, Method, StatedFactors

_METHODS: dict[Method | None, str] = {
    "price_ratio": "adjust by the ratio of the spot price to the adjusted price",
    "share_ratio": "adjust by the ratio of shares",
    "rights_ratio": "adjust by the ratio of the close to the theoretical ex-rights price",
    "stated_factors": "adjust by the factors that a person gave",
    "code_change": "change the code",
    "close_out": "close out",
    "no_adjustment": "make no adjustment",
    None: "no method is known",
}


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
    if event.adjustment.factors:
        terms += _factors(event.adjustment.factors)
    if event.adjustment.applies_to:
        terms.append(f"adjusts {event.adjustment.applies_to.replace('_', ' ')}")
    if event.scope == "listed":
        terms.append("listed contracts only")
    kind = "" if event.dividends else event.type.replace("_", " ")
    return ": ".join(filter(None, (kind, ", ".join(terms))))


def describe_rule(event: Event) -> str:
    """Say which contracts are adjusted, and how."""
    rule = event.adjustment
    details = _factors(rule.factors) if rule.factors else []
    details += [f"applied to {rule.applies_to.replace('_', ' ')}"] if rule.applies_to else []
    scope = "all contracts on the share" if event.scope == "all" else "the listed contracts only"
    return f"for {scope}, {', '.join([_METHODS[rule.method], *details])}."


def _factors(factors: StatedFactors) -> list[str]:
    named = {"positions": factors.positions, "strikes": factors.strikes, "contract size": factors.contract_size}
    terms = [f"{name} × {plain(factor)}" for name, factor in named.items() if factor is not None]
    return terms + ([f"new code {factors.new_code}"] if factors.new_code else [])


def _money(amount: Decimal, currency: str | None) -> str:
    return f"{currency or '?'} {plain(amount)}"
