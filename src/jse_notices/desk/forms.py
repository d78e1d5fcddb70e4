"""The forms that change a record's fields, and the changes that a filled-in form asks for."""

import json
from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple, get_args

import regex

from jse_notices.archive.review.corrections import typed_value
from jse_notices.model.event import DIVIDEND_EVENTS, DividendType, Event, EventType, Method, Rounding
from jse_notices.model.paths import holder_path, path_parts, value_at
from jse_notices.model.record import Record

_PREFIX = "set:"
_DAY = "2026-03-17"
# These are added and removed whole.
_PART = regex.compile(r".*(?:dividends\[\d+\]|ratio|price|new_underlying)")


class Input(NamedTuple):
    name: str
    value: str
    hint: str
    choices: tuple[str, ...]


Rows = dict[str, list[Input]]
"""By their labels."""


def record_form(record: Record) -> dict[str, Rows]:
    """By section."""
    data = record.model_dump(mode="json", include={"notice", "events"})
    sections = {}
    for index, event in enumerate(record.events):
        at, name = f"events[{index}].", f"Event {index + 1}" if len(record.events) > 1 else "Event"
        sections[name] = {
            "Type": [_input(data, f"{at}type", choices=get_args(EventType))],
            "Share": [_input(data, f"{at}underlying.code", "code"), _input(data, f"{at}underlying.name", "name")],
            **_terms(data, at, event),
            "Conditional": [_input(data, f"{at}conditional", choices=("true", "false"))],
            "Method": [_input(data, f"{at}adjustment.method", choices=get_args(Method))],
            "Rounding": [_input(data, f"{at}adjustment.rounding", choices=get_args(Rounding))],
        }
        sections[f"{name}: contracts"] = {
            f"Contract {row + 1}": [_input(data, f"{at}contracts[{row}]", "19MAR26 ABC PHY")]
            for row in range(len(event.contracts) + 1)
        }
    hints = {"number": "349/2026", "date": _DAY, "replaces": "348/2026", "withdraws": "348/2026"}
    sections["Notice"] = {name.capitalize(): [_input(data, f"notice.{name}", hint)] for name, hint in hints.items()}
    return sections


def terms_form(event: Event) -> Rows:
    """For a follow-up, whose paths lie within the event that it changes."""
    return _terms(event.model_dump(mode="json"), "", event)


def _terms(data: Any, at: str, event: Event) -> Rows:
    rows = {"LDT": [_input(data, f"{at}ldt", _DAY)], "Ex-date": [_input(data, f"{at}ex_date", _DAY)]}
    if event.type in (*DIVIDEND_EVENTS, "other"):
        for row in range(len(event.dividends) + 1):
            kind = _input(data, f"{at}dividends[{row}].type", choices=get_args(DividendType))
            rows[f"Dividend {row + 1}"] = [kind, *_money(data, f"{at}dividends[{row}]")]
    if event.type not in DIVIDEND_EVENTS:
        rows["Close-out date"] = [_input(data, f"{at}close_out_date", _DAY)]
        rows["Ratio"] = [
            _input(data, f"{at}ratio.receive", "shares received"),
            _input(data, f"{at}ratio.per", "per held"),
        ]
        rows["Price"] = _money(data, f"{at}price")
        rows["New share"] = [_input(data, f"{at}new_underlying.{part}", part) for part in ("code", "name")]
    return rows


def _money(data: Any, path: str) -> list[Input]:
    return [_input(data, f"{path}.amount", "amount"), _input(data, f"{path}.currency", "currency")]


def _input(data: Any, path: str, hint: str = "", choices: tuple[str, ...] = ()) -> Input:
    return Input(_PREFIX + path, text_at(data, path), hint, choices)


def text_at(data: Any, path: str) -> str:
    """A field as its box shows it. Empty where there is none."""
    try:
        return as_text(value_at(data, path))
    except (LookupError, TypeError):
        return ""


def as_text(value: Any) -> str:
    match value:
        case {"code": str(code), "listed_as": _}:
            return code
        case dict():
            return " ".join(filter(None, map(as_text, value.values())))
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)


def changes_in(form: Mapping[str, str], data: Any) -> dict[str, Any]:
    """What differs from `data`, as `correct` and `settle` take it."""
    holders: dict[str, dict[str, str]] = defaultdict(dict)
    for name, typed in form.items():
        if name.startswith(_PREFIX):
            holders[holder_path(path := name.removeprefix(_PREFIX))][path] = typed.strip()
    changes: dict[str, Any] = {}
    for holder, boxes in holders.items():
        edited = {path: typed or None for path, typed in boxes.items() if typed != text_at(data, path).strip()}
        if edited and _PART.fullmatch(holder) and not any(boxes.values()):
            changes[holder] = None
        elif edited and _PART.fullmatch(holder) and not text_at(data, holder):
            changes[holder] = {path.rpartition(".")[2]: typed or None for path, typed in boxes.items()}
        else:
            changes |= edited
    if path := form.get("other_field", "").strip():
        changes[path] = typed_value(form.get("other_value", ""))
    # A removal moves up the items after it, so removals come last, and from the end.
    removed = [path for path, value in changes.items() if value is None and path.endswith("]")]
    removed.sort(key=lambda path: [str(part).zfill(9) for part in path_parts(path)], reverse=True)
    return {path: value for path, value in changes.items() if path not in removed} | dict.fromkeys(removed)
