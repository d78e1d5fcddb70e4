"""Reads field paths such as `events[0].dividends[1].amount`, which evidence, findings and corrections use."""

from typing import Any

import regex

from jse_notices.model.record import Record

_PART = regex.compile(r"([a-z_0-9]+)|\[([0-9]+)\]")
_INDEX = regex.compile(r"\[([0-9]+)\]")
_EVENT_PREFIX = regex.compile(r"^events\[([0-9]+)\]\.")
# Any other field is called by its own name, with spaces for underscores. `{}` is a list item's number.
_LABELS = {
    "events[]": "event {}",
    "passages[]": "wording",
    "source": "file or cover note",
    "notice.other_numbers[]": "other notice number",
    "notice.replaces": "notice that it replaces",
    "notice.withdraws": "notice that it withdraws",
    "notice.also_ends[]": "further notice that it ends",
    "notice.cites[]": "notice that it cites",
    "type": "type of event",
    "underlying": "share",
    "underlying.code": "share code",
    "underlying.name": "company name",
    "new_underlying": "new share",
    "new_underlying.code": "new share code",
    "new_underlying.name": "new company name",
    "ldt": "LDT",
    "ex_date": "ex-date",
    "close_out_date": "close-out date",
    "conditional": "conditional",
    "dividends": "dividend",
    "dividends[]": "dividend {}",
    "dividends[].type": "type of dividend {}",
    "dividends[].amount": "amount of dividend {}",
    "dividends[].currency": "currency of dividend {}",
    "ratio.receive": "shares received",
    "ratio.per": "shares held",
    "price.amount": "price",
    "price.currency": "currency of the price",
    "contracts[]": "contract {}",
    "legacy_codes[]": "contract code {}",
    "mentions[]": "repeated term",
    "adjustment.method": "method",
    "adjustment.rounding": "rounding",
    "adjustment.allocation": "allocation",
    "adjustment.adjusts_strikes": "rule for strikes",
    "adjustment.applies_to": "choice of positions or contract size",
    "adjustment.factors": "factors",
    "adjustment.factors.positions": "factor for positions",
    "adjustment.factors.strikes": "factor for strikes",
    "adjustment.factors.contract_size": "factor for contract size",
    "adjustment.factors.new_code": "new code",
    "adjustment.rules": "rule",
    "adjustment.rules[]": "rule {}",
    "adjustment.rules[].contracts": "kinds of contract in rule {}",
    "adjustment.rules[].contracts[]": "kinds of contract in rule {}",
    "adjustment.rules[].code": "new code in rule {}",
    "adjustment.rules[].quantity": "multiplier for positions in rule {}",
    "adjustment.rules[].strike": "multiplier for strikes in rule {}",
    "adjustment.rules[].size": "multiplier for contract size in rule {}",
    "adjustment.opening_value": "opening value",
    "worked_example.steps[]": "step {} of the worked example",
    "worked_example.formulas[]": "formula {}",
}


def path_parts(path: str) -> list[str | int]:
    """Splits a path into its field names and list indices."""
    return [name or int(index) for name, index in _PART.findall(path)]


def holder_path(path: str) -> str:
    """Returns the path of the object or list that holds this field."""
    return path[: max(path.rfind("."), path.rfind("["), 0)]


def path_in_event(path: str) -> str:
    """Returns the path without a leading `events[N].`."""
    return _EVENT_PREFIX.sub("", path)


def value_at(data: Any, path: str) -> Any:
    """Returns the value at a path in a record's JSON form. Raises LookupError or TypeError where there is none."""
    for part in path_parts(path):
        data = data[part]
    return data


def evidence_path(record: Record, field: str | None) -> str | None:
    """Returns the path under which a field's evidence is kept: its own, or that of the nearest thing that holds it."""
    while field and field not in record.evidence:
        field = holder_path(field)
    return field or None


def field_label(path: str) -> str:
    """Names a field for an analyst, as "amount of dividend 2". The path may start at the record or at an event."""
    event = _EVENT_PREFIX.match(path)
    label = _label(path_in_event(path).removeprefix("follow_up."))
    return f"{label} (event {int(event[1]) + 1})" if event and int(event[1]) else label


def _label(path: str) -> str:
    if known := _LABELS.get(_INDEX.sub("[]", path)):
        return known.format(*(int(index) + 1 for index in _INDEX.findall(path)))
    holder, _, name = path.rpartition(".")
    if holder.endswith("]"):
        return _label(holder)
    words = _INDEX.sub("", name).replace("_", " ")
    if holder == "worked_example":
        return f"{words} in the worked example"
    return f"{_label(holder)} {words}" if holder else words
