"""Puts an event and its terms into words, in one way for the terminal, alerts, the report and the desk."""

from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from jse_notices.model.base import plain
from jse_notices.model.derived import key_date
from jse_notices.model.event import DIVIDEND_NAMES, RAND, Dividend, Event, Price
from jse_notices.model.kinds import KINDS
from jse_notices.model.methods import METHODS
from jse_notices.model.paths import attribute_at
from jse_notices.model.rules import KIND_NAMES, Rule
from jse_notices.model.terms import TERMS, Form

# These are the values whose names do not read well with a space for each underscore.
_VALUE_WORDS = {
    **{str(method): row.words for method, row in METHODS.items()},
    **{str(name): kind.name for name, kind in KINDS.items()},
    "all": "all contracts on the share, listed or not",
    "listed": "only the contracts that are listed",
    "nearest": "to the nearest contract",
    "largest_fraction": "largest fraction first",
    "guidance_note": "as in the JSE's guidance note",
    "true": "yes",
    "false": "no",
}


class Shown(NamedTuple):
    """A value in words, with the path of the field that it comes from."""

    text: str
    field: str


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def value_words(value: str | None) -> str:
    """Return the words for one of a field's fixed values, such as `price_ratio`."""
    return capitalised(_VALUE_WORDS.get(value or "") or (value or "").replace("_", " "))


def day_words(day: date | None) -> str:
    """Return a date as in "16 Oct 2024", which no reader can take for another day."""
    return f"{day.day} {day:%b %Y}" if day else ""


def describe_event(event: Event) -> str:
    """Return the event's kind and main figures in one line."""
    adjustment = event.adjustment
    parts = [f"{label.lower()} {shown.text}" for label, shown in dividend_terms(event.dividends).items()]
    parts = parts or [event.kind.name]
    for prefix, path in (("", "ratio"), ("at ", "price"), ("new share ", "new_underlying")):
        if value := attribute_at(event, path):
            parts.append(prefix + _in_words(value, TERMS[path].form))
    if adjustment.method in ("stated_factors", "formula"):
        parts.append(describe_rules(adjustment.rules))
    if adjustment.method == "rights_ratio" and adjustment.applies_to:
        parts.append(f"rights ratio on {value_words(adjustment.applies_to).lower()}")
    if event.scope == "listed":
        parts.append("listed contracts only")
    if event.conditional:
        parts.append("conditional, adjusted regardless" if event.adjusts_regardless else "conditional")
    return capitalised(", ".join(parts))


def describe_with_day(event: Event) -> str:
    """Return the event's line and its day, for the middle of a sentence."""
    line = describe_event(event)
    return f"{line[0].lower()}{line[1:]}, ex-date {key_date(event) or 'unknown'}"


def event_terms(event: Event) -> dict[str, Shown]:
    """Return each term that the event has, by its label. The paths lie within the event."""
    terms: dict[str, Shown] = {}
    for path, term in ((path, term) for path, term in TERMS.items() if term.is_listed):
        value = attribute_at(event, path)
        if term.form == "dividends":
            terms |= dividend_terms(value)
        elif value not in (None, []) and (path, value) != ("conditional", False):
            terms[capitalised(term.label)] = Shown(_in_words(value, term.form), _source_of(event, path))
    return {label: shown for label, shown in terms.items() if shown.text}


def _source_of(event: Event, path: str) -> str:
    """Return the field whose evidence shows where a term comes from."""
    if path == "adjustment.rules" and event.adjustment.factors:
        return "adjustment.factors"
    return f"{path}.code" if TERMS[path].form == "share" else "condition" if path == "conditional" else path


def dividend_terms(dividends: list[Dividend]) -> dict[str, Shown]:
    """Return each dividend by its label. A second one of the same type gets a number, so that none is hidden."""
    terms: dict[str, Shown] = {}
    for index, dividend in enumerate(dividends):
        label = value_words(DIVIDEND_NAMES[dividend.type])
        label += f" ({index + 1})" if label in terms else ""
        terms[label] = Shown(_money(dividend), f"dividends[{index}].amount")
    return terms


def _in_words(value: Any, form: Form) -> str:
    match form:
        case "choice" | "flag":
            return value_words(str(value).lower())
        case "date":
            return day_words(value)
        case "share":
            return str(value.code or value.name or "")
        case "money":
            return _money(value)
        case "ratio":
            return f"{plain(value.receive)} per {plain(value.per)}"
        case "rules":
            return describe_rules(value)
    return plain(value) if isinstance(value, Decimal) else str(value)


def _money(money: Dividend | Price) -> str:
    if money.currency is None:
        return f"{plain(money.amount)} (no currency)"
    return f"R{plain(money.amount)}" if money.currency == RAND else f"{money.currency} {plain(money.amount)}"


def describe_rule(event: Event) -> str:
    """Say which contracts are adjusted, and how."""
    method, rules = event.adjustment.method, event.adjustment.rules
    scope = "all contracts on the share" if event.scope == "all" else "the listed contracts only"
    how = METHODS[method].words.replace("by ", "adjust by ", 1) if method else "no method is known"
    details = f": {describe_rules(rules)}" if rules else ""
    return f"for {scope}, {how}{details}."


def describe_rules(rules: list[Rule]) -> str:
    """Put rules into words. The kinds of contract are left out where one rule covers them all."""
    if len(rules) == 1 and len(rules[0].contracts) == len(KIND_NAMES):
        return _changes(rules[0])
    parts = []
    for index, rule in enumerate(rules):
        gains = any({*rule.contracts} & {*earlier.contracts} for earlier in rules[:index])
        kinds = " and ".join(KIND_NAMES[kind] for kind in rule.contracts)
        parts.append(f"{kinds}{' also gain' if gains else ''}: {_changes(rule)}")
    return "; ".join(parts)


def _changes(rule: Rule) -> str:
    if rule.quantity == "0":
        return "positions are closed"
    named = {"positions": rule.quantity, "strikes": rule.strike, "contract size": rule.size}
    changes = [f"{name} × {formula}" for name, formula in named.items() if formula != "1"]
    return ", ".join(changes + [f"new code {rule.code}"] * bool(rule.code)) or "nothing changes"
