"""The fields of an event, as one table: what each is called, its form, and whether a change in it amends the feed.

Messages, the terminal, the report, the desk and the feed's comparison all take from it.
"""

import re
from enum import Enum, auto
from typing import Literal, NamedTuple

from jse_notices.model.paths import event_index, path_in_event

Form = Literal[
    "text", "choice", "flag", "date", "figure", "code", "formula", "kinds",
    "share", "money", "ratio", "dividends", "contracts", "rules", "group",
]  # fmt: skip
"""How a value is shown and compared, and how it is read when a person types it. A group has only its parts."""

_INDEX = re.compile(r"\[([0-9]+)\]")


class Feed(Enum):
    """What the feed does when a field changes. A field at its default is absent, so a new one amends no old event."""

    AMENDS = auto()
    AMENDS_IF_STATED = auto()
    """Releases differ in when they take a notice to state it, so an upgrade counts only a change of value."""
    IGNORES = auto()
    """No adjuster acts on it, or it is part of a field that is compared, or it follows from one."""


class Term(NamedTuple):
    """A row of the table. In a label, `{}` is a list item's number."""

    label: str
    form: Form
    feed: Feed = Feed.AMENDS
    is_listed: bool = True
    """True where it has a line in the list of an event's terms."""


def _detail(label: str, form: Form = "text") -> Term:
    return Term(label, form, Feed.IGNORES, is_listed=False)


TERMS: dict[str, Term] = {
    "id": Term("id", "text", is_listed=False),
    "underlying": Term("share", "share"),
    "underlying.code": _detail("share code", "code"),
    "underlying.name": _detail("company name"),
    "type": Term("action", "choice"),
    "iso_event_code": _detail("ISO event code"),
    "iso_dividend_type": _detail("ISO dividend type"),
    "ldt": Term("LDT", "date"),
    "ex_date": Term("ex-date", "date"),
    "close_out_date": Term("close-out date", "date"),
    "dividends": Term("dividend", "dividends"),
    "dividends[]": _detail("dividend {}", "money"),
    "dividends[].type": _detail("type of dividend {}", "choice"),
    "dividends[].amount": _detail("amount of dividend {}", "figure"),
    "dividends[].currency": _detail("currency of dividend {}", "code"),
    "ratio": Term("ratio", "ratio"),
    "ratio.receive": _detail("shares received", "figure"),
    "ratio.per": _detail("shares held", "figure"),
    "price": Term("price", "money"),
    "price.amount": _detail("price", "figure"),
    "price.currency": _detail("currency of the price", "code"),
    "new_underlying": Term("new share", "share"),
    "new_underlying.code": _detail("new share code", "code"),
    "new_underlying.name": _detail("new company name"),
    "conditional": Term("conditional", "flag"),
    "condition": Term("condition", "text", Feed.IGNORES),
    "adjusts_regardless": Term("adjusted regardless", "flag", Feed.IGNORES),
    "scope": Term("scope", "choice", Feed.AMENDS_IF_STATED),
    "contracts": Term("contracts", "contracts", is_listed=False),
    "contracts[]": _detail("contract {}"),
    "contracts[].code": _detail("contract {}", "code"),
    "legacy_codes": _detail("contract codes"),
    "legacy_codes[]": _detail("contract code {}"),
    "adjustment": _detail("adjustment", "group"),
    "adjustment.method": Term("method", "choice"),
    "adjustment.shares_after": _detail("shares after", "figure"),
    "adjustment.shares_before": _detail("shares before", "figure"),
    "adjustment.applies_to": Term("target of the factor", "choice", Feed.AMENDS_IF_STATED),
    "adjustment.rules": Term("rule", "rules", Feed.AMENDS_IF_STATED),
    "adjustment.rules[]": _detail("rule {}", "group"),
    "adjustment.rules[].contracts": _detail("kinds of contract in rule {}", "kinds"),
    "adjustment.rules[].code": _detail("new code in rule {}", "code"),
    "adjustment.rules[].quantity": _detail("multiplier for positions in rule {}", "formula"),
    "adjustment.rules[].strike": _detail("multiplier for strikes in rule {}", "formula"),
    "adjustment.rules[].size": _detail("multiplier for contract size in rule {}", "formula"),
    "adjustment.factors": _detail("factors", "group"),
    "adjustment.factors.positions": Term("factor for positions", "figure", is_listed=False),
    "adjustment.factors.strikes": Term("factor for strikes", "figure", is_listed=False),
    "adjustment.factors.contract_size": Term("factor for contract size", "figure", is_listed=False),
    "adjustment.factors.new_code": Term("new code", "code", is_listed=False),
    "adjustment.adjusts_strikes": Term("adjustment of strikes", "flag", Feed.AMENDS_IF_STATED),
    "adjustment.opening_value": Term("opening value", "figure", Feed.IGNORES),
    "adjustment.rounding": Term("rounding", "choice", Feed.AMENDS_IF_STATED),
    "adjustment.allocation": Term("allocation", "choice", Feed.IGNORES),
    "adjustment.exchange_rate_basis": _detail("basis of the exchange rate"),
    "worked_example": _detail("worked example"),
    "worked_example.steps[]": _detail("step {} of the worked example"),
    "worked_example.formulas[]": _detail("formula {}"),
    "mentions": _detail("repeated terms"),
    "mentions[]": _detail("repeated term"),
}
# These lie outside an event. Any other field is called by its own name, with spaces for underscores.
_OTHER_FIELDS: dict[str, Term] = {
    "events[]": _detail("event {}"),
    "passages[]": _detail("wording"),
    "source": _detail("file or cover note"),
    "notice.date": _detail("notice date", "date"),
    "notice.other_numbers[]": _detail("other notice number"),
    "notice.replaces": _detail("notice that it replaces"),
    "notice.withdraws": _detail("notice that it withdraws"),
    "notice.also_ends[]": _detail("further notice that it ends"),
    "notice.cites[]": _detail("notice that it cites"),
}


def _row(path: str) -> Term | None:
    key = _INDEX.sub("[]", path)
    return TERMS.get(key) or _OTHER_FIELDS.get(key)


def _in_event(path: str) -> str:
    """A follow-up gives new terms under an event's own names."""
    return path_in_event(path).removeprefix("follow_up.")


def form_of(path: str) -> Form:
    """Returns a field's form. The path may start at the record or at an event."""
    return row.form if (row := _row(_in_event(path))) else "text"


def field_label(path: str) -> str:
    """Names a field for an analyst, as "amount of dividend 2". The path may start at the record or at an event."""
    label, index = _label(_in_event(path)), event_index(path)
    return f"{label} (event {index + 1})" if index else label


def _label(path: str) -> str:
    if row := _row(path):
        return row.label.format(*(int(index) + 1 for index in _INDEX.findall(path)))
    holder, _, name = path.rpartition(".")
    if path.endswith("]") and _row(path.rpartition("[")[0]):
        return _label(path.rpartition("[")[0])
    if holder.endswith("]"):
        return _label(holder)
    words = _INDEX.sub("", name).replace("_", " ")
    if holder == "worked_example":
        return f"{words} in the worked example"
    return f"{_label(holder)} {words}" if holder else words


def spoken(name: str) -> str:
    """Spells a term's name, or an expression that is made of such names, as messages give it."""
    return TERMS[name].label if name in TERMS else name.replace("_", " ")
