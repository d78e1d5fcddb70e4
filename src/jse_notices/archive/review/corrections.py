"""Applies a person's corrections to a record, and runs the checks again."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal, localcontext
from typing import Any

from pydantic import JsonValue, ValidationError

from jse_notices.check.verdict import checked
from jse_notices.errors import InputError
from jse_notices.model.arithmetic import PRECISION, is_number, operands
from jse_notices.model.event import Adjustment, Event
from jse_notices.model.methods import follow_terms, set_rules
from jse_notices.model.paths import holder_path, path_parts, value_at
from jse_notices.model.record import Record
from jse_notices.model.rules import MULTIPLIERS
from jse_notices.model.terms import field_label
from jse_notices.values.contract_codes import read_contract_code
from jse_notices.values.notice_numbers import canonical_number
from jse_notices.write.words import describe_rules

_NUMBER_FIELDS = ("notice.number", "notice.replaces", "notice.withdraws")
# A person may set one part of these where the record has none of it yet.
_OPTIONAL_OBJECTS = ("factors", "ratio", "price", "new_underlying")
# What a field needs, by the first word of pydantic's type of error.
_NEEDS = {
    "date": "a date, such as 17 March 2026",
    "decimal": "a figure, such as 0.75",
    "finite": "a figure, such as 0.75",
    "value": 'a figure in quotes, such as "0.75", since a float loses digits',
    "bool": "true or false",
    "string": "text",
    "list": "a list",
    "model": "all its parts, as `review show` prints them",
}


def with_changes(record: Record, changes: Mapping[str, JsonValue]) -> Record:
    """Returns a copy of the record with these fields set. Raises InputError where a change does not fit."""
    data = record.model_dump(mode="json")
    for path, value in changes.items():
        _set(data, path, _completed(path, value, record))
        for mention in _mentions_behind(record, path) if isinstance(value, str) else ():
            _set(data, f"{mention}.value", value)
    given_rules = [
        index
        for index in range(len(data["events"]))
        if any(path.startswith(f"events[{index}].adjustment.rules") for path in changes)
    ]
    for index in given_rules:
        # A named method would put its own rules back.
        data["events"][index]["adjustment"]["method"] = "formula"
    try:
        result = Record.model_validate(data, extra="forbid")
    except ValidationError as cause:
        raise InputError(_explain(cause)) from cause
    for index, event in enumerate(result.events):
        event.underlying.code = event.underlying.code.upper() if event.underlying.code else None
        _match_method_and_factors(event.adjustment, f"events[{index}].adjustment", changes)
        if index in given_rules:
            set_rules(event, event.adjustment.rules)
        elif f"events[{index}].adjustment.method" not in changes and len(result.events) == len(record.events):
            _require_current_rules(record.events[index], event)
        follow_terms(event)
    return result


def rechecked(record: Record, closures: frozenset[date]) -> Record:
    """Returns a copy of the record with fresh checks and a fresh status."""
    with localcontext(PRECISION):
        return checked(record, closures)


def _require_current_rules(before: Event, event: Event) -> None:
    """Refuses new terms under a formula that still holds the old ones."""
    outdated = _figures_and_code(before) - _figures_and_code(event)
    rules = event.adjustment.rules if event.adjustment.method == "formula" else []
    figures = (o for rule in rules for name in MULTIPLIERS for o in operands(getattr(rule, name)) if is_number(o))
    if outdated & {*map(Decimal, figures), *(rule.code for rule in rules if rule.code)}:
        raise InputError(
            f"The event's rule was made for its old terms: {describe_rules(event.adjustment.rules)}. "
            "Give the rule as it should be now, before the new terms or with them."
        )


def _figures_and_code(event: Event) -> set[Decimal | str | None]:
    amounts = (amount.amount for amount in (*event.dividends, event.price) if amount)
    counts = (event.ratio.receive, event.ratio.per) if event.ratio else ()
    return {*amounts, *counts, event.new_underlying.code if event.new_underlying else None}


def _match_method_and_factors(adjustment: Adjustment, path: str, changes: Mapping[str, JsonValue]) -> None:
    """Lets new factors imply their method, and lets another method drop the old factors."""
    sets_method = f"{path}.method" in changes
    sets_factors = any(changed.startswith(f"{path}.factors") for changed in changes)
    if sets_factors and not sets_method and adjustment.factors:
        adjustment.method = "stated_factors"
    elif sets_method and not sets_factors and adjustment.method != "stated_factors":
        adjustment.factors = None


def _explain(invalid: ValidationError) -> str:
    first = invalid.errors()[0]
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in first["loc"]).lstrip(".")
    if first["type"] == "extra_forbidden":
        return _no_such_field(path)
    if first["type"] == "missing" or first["input"] is None:
        return f"The {field_label(path)} must be given."
    choices = first.get("ctx", {}).get("expected") if first["type"] == "literal_error" else None
    need = choices.replace("'", "") if choices else _NEEDS.get(first["type"].partition("_")[0], "another value")
    return f"“{first['input']}” does not fit the field “{field_label(path)}”. Give {need}."


def _no_such_field(path: str) -> str:
    return f"“{path}” is no field of the notice or its events. `review show` prints the record."


def _mentions_behind(record: Record, path: str) -> list[str]:
    """Returns the mentions that a field was read from. The person has reread those words, so they are corrected too."""
    if path not in record.evidence or not path.endswith((".amount", ".ldt", "_date", ".code")):
        return []
    event = path.partition(".")[0]
    return [
        p
        for p, words in record.evidence.items()
        if p.startswith(f"{event}.mentions") and words == record.evidence[path]
    ]


def _completed(path: str, value: Any, record: Record) -> Any:
    """Spells a notice number in the standard way, and takes a contract's code apart."""
    if path in _NUMBER_FIELDS and isinstance(value, str):
        number = canonical_number(value, record.notice.date.year if record.notice.date else None)
        if number is None:
            raise InputError(f"“{value}” is no notice number. Write it as 349/2026.")
        return number
    parts = path_parts(path)
    if parts[2:3] == ["contracts"] and len(parts) > 4:
        raise InputError(f"A contract's fields follow from its code. Set {path.rpartition('.')[0]} to the whole code.")
    if parts[2:3] == ["contracts"] and isinstance(value, str):
        contract = read_contract_code(value)
        if contract is None:
            raise InputError(f"“{value}” is no contract code. Write it as 19MAR26 ABC PHY.")
        return contract.model_dump(mode="json")
    return value


def _set(data: dict[str, Any], path: str, value: Any) -> None:
    """Sets one field. In a list, null removes the item, and the index after the last adds one."""
    parts = path_parts(path)
    try:
        if parts[0] not in ("notice", "events"):
            raise KeyError(path)
        if parts[-3:-2] == ["rules"] and len(rules := value_at(data, holder_path(holder_path(path)))) == parts[-2]:
            rules.append({})
        holder, last = value_at(data, holder_path(path)), parts[-1]
        if holder is None and parts[-2] in _OPTIONAL_OBJECTS:
            _set(data, holder_path(path), None if value is None else {last: value})
        elif isinstance(holder, list) and value is None:
            del holder[int(last)]
        elif isinstance(holder, list) and last == len(holder):
            holder.append(value)
        else:
            holder[last] = value
    except (LookupError, TypeError, ValueError) as cause:
        raise InputError(_no_such_field(path)) from cause
