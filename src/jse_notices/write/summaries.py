"""Describes an event's terms and its rule in a few words, for tables, alerts and the review page."""

from decimal import Decimal

from jse_notices.model.base import plain
from jse_notices.model.event import Event
from jse_notices.model.methods import METHODS
from jse_notices.model.rules import Rule

_KINDS = {"future": "futures", "option": "options", "cfd": "CFDs"}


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
    if event.adjustment.method in ("stated_factors", "formula"):
        terms.append(describe_rules(event.adjustment.rules))
    if event.adjustment.applies_to:
        terms.append(f"adjusts {event.adjustment.applies_to.replace('_', ' ')}")
    if event.scope == "listed":
        terms.append("listed contracts only")
    kind = "" if event.dividends else event.type.replace("_", " ")
    return ": ".join(filter(None, (kind, ", ".join(terms))))


def describe_rule(event: Event) -> str:
    """Say which contracts are adjusted, and how."""
    method, rules = event.adjustment.method, event.adjustment.rules
    scope = "all contracts on the share" if event.scope == "all" else "the listed contracts only"
    how = METHODS[method].words.replace("by ", "adjust by ", 1) if method else "no method is known"
    details = f": {describe_rules(rules)}" if rules else ""
    return f"for {scope}, {how}{details}."


def describe_rules(rules: list[Rule]) -> str:
    """Put rules into words. The kinds of contract are left out where one rule covers them all."""
    if len(rules) == 1 and len(rules[0].contracts) == len(_KINDS):
        return _changes(rules[0])
    parts = []
    for index, rule in enumerate(rules):
        gains = any({*rule.contracts} & {*earlier.contracts} for earlier in rules[:index])
        kinds = " and ".join(_KINDS[kind] for kind in rule.contracts)
        parts.append(f"{kinds}{' also gain' if gains else ''}: {_changes(rule)}")
    return "; ".join(parts)


def _changes(rule: Rule) -> str:
    if rule.quantity == "0":
        return "positions are closed"
    named = {"positions": rule.quantity, "strikes": rule.strike, "contract size": rule.size}
    changes = [f"{name} × {formula}" for name, formula in named.items() if formula != "1"]
    return ", ".join(changes + [f"new code {rule.code}"] * bool(rule.code)) or "nothing changes"


def _money(amount: Decimal, currency: str | None) -> str:
    return f"{currency or '?'} {plain(amount)}"
