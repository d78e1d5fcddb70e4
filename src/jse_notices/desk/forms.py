"""Builds the forms that change a record's fields, and works out the changes that a filled-in form asks for."""

import json
from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple, get_args

import regex

from jse_notices.archive.review.changes import typed_date
from jse_notices.errors import InputError
from jse_notices.model.event import DividendType, Event, Rounding, Scope
from jse_notices.model.kinds import DIVIDEND_EVENTS, KINDS, KindTerm, Method
from jse_notices.model.methods import method_fits
from jse_notices.model.paths import holder_path, path_parts, value_at
from jse_notices.model.record import Record
from jse_notices.model.terms import TERMS, field_label, form_of
from jse_notices.write.words import capitalised, day_words, value_words

_PREFIX = "set:"
_DAY = "17 Mar 2026"
# These objects are added and removed whole, since half of one is not valid.
_WHOLE_OBJECT = regex.compile(r".*(?:(?:dividends|rules)\[\d+\]|ratio|price|new_underlying)")
_PICKED_VALUE = regex.compile(r"[a-z_]+")
_YES_OR_NO = ("true", "false")


class Input(NamedTuple):
    """A text box, or a list to pick from where it has `choices`."""

    name: str
    value: str
    hint: str
    choices: tuple[str, ...]


Rows = dict[str, list[Input]]
"""A form's inputs, by the label of their row."""
Form = dict[str, Rows]
"""A form's rows, by the title of their section."""


def correction_form(record: Record) -> Form:
    data, form = _editable(record), {}
    for index, event in enumerate(record.events):
        at, title = f"events[{index}].", f"Event {index + 1}" if len(record.events) > 1 else "Event"
        # The other methods need terms of their own, so each has its own form.
        methods = [m for m in get_args(Method) if m not in ("rights_ratio", "stated_factors", "formula")]
        form[title] = {
            "Action": [_input(data, f"{at}type", choices=tuple(KINDS))],
            "Share": [_input(data, f"{at}underlying.code", "code"), _input(data, f"{at}underlying.name", "name")],
            **_term_rows(data, at, event),
            "Conditional": [_input(data, f"{at}conditional", choices=_YES_OR_NO)],
        }
        form[f"{title}: how contracts are adjusted"] = {
            "Scope": [_input(data, f"{at}scope", choices=get_args(Scope))],
            "Method": [_input(data, f"{at}adjustment.method", choices=tuple(methods))],
            "Strikes move": [_input(data, f"{at}adjustment.adjusts_strikes", choices=_YES_OR_NO)],
            "Rounding": [_input(data, f"{at}adjustment.rounding", choices=get_args(Rounding))],
        }
        form[f"{title}: contracts"] = {
            f"Contract {row + 1}": [_input(data, f"{at}contracts[{row}]", "19MAR26 ABC PHY")]
            for row in range(len(event.contracts) + 1)
        }
    hints = {"number": "349/2026", "date": _DAY, "replaces": "348/2026", "withdraws": "348/2026"}
    form["Header"] = {name.capitalize(): [_input(data, f"notice.{name}", hint)] for name, hint in hints.items()}
    return form


def terms_form(event: Event) -> Form:
    """Return the form for a follow-up's new terms. Its paths lie within the event that is changed."""
    return {"New terms": _term_rows(event.model_dump(mode="json"), "", event)}


def factors_form(record: Record) -> Form:
    """Return the form on which a person states each event's factors."""
    data = _editable(record)
    labels = {
        "Positions ×": "positions",
        "Strikes ×": "strikes",
        "Contract size ×": "contract_size",
        "New code": "new_code",
    }
    return {
        _event_title(index, event): {
            **{
                label: [_input(data, f"events[{index}].adjustment.factors.{name}", "no change")]
                for label, name in labels.items()
            },
            "Ex-date": [_input(data, f"events[{index}].ex_date", _DAY)],
        }
        for index, event in enumerate(record.events)
    }


def rules_form(record: Record) -> Form:
    """Return the form on which a person gives any rules. It shows those that the event has, and room for two more."""
    data = _editable(record)
    hints = {
        "Contracts": ("contracts", "future, option, cfd"),
        "Positions ×": ("quantity", "no change"),
        "Strikes ×": ("strike", "no change"),
        "Contract size ×": ("size", "no change"),
        "New code": ("code", "no change"),
    }
    return {
        f"{_event_title(index, event)}, rule {row + 1}": {
            label: [_input(data, f"events[{index}].adjustment.rules[{row}].{name}", hint)]
            for label, (name, hint) in hints.items()
        }
        for index, event in enumerate(record.events)
        for row in range(len(event.adjustment.rules) + 2)
    }


def rights_form(record: Record) -> Form:
    """Return the choices that the rights ratio needs. It is empty unless the record has a rights offer."""
    data = _editable(record)
    return {
        _event_title(index, event): {
            "Multiply the": [
                _input(data, f"events[{index}].adjustment.applies_to", choices=("contract_size", "positions"))
            ],
            "Strikes move": [_input(data, f"events[{index}].adjustment.adjusts_strikes", choices=_YES_OR_NO)],
        }
        for index, event in enumerate(record.events)
        if method_fits("rights_ratio", event.type)
    }


def _editable(record: Record) -> dict[str, Any]:
    return record.model_dump(mode="json", include={"notice", "events"})


def _event_title(index: int, event: Event) -> str:
    return f"Event {index + 1}: {event.underlying.code or ''} {event.kind.name}"


def _term_rows(data: Any, at: str, event: Event) -> Rows:
    """Return a row for each date and amount in the table of terms that this kind of event may have."""
    rows: Rows = {}
    for path, term in TERMS.items():
        if "." in path or path == "underlying" or not (term.is_listed and _is_offered(path, event)):
            continue
        label = capitalised(term.label)
        if term.form == "dividends":
            for row in range(len(event.dividends) + 1):
                rows[f"{label} {row + 1}"] = _parts(data, f"{at}{path}[{row}]", f"{path}[]")
        elif term.form in ("money", "ratio", "share"):
            rows[label] = _parts(data, at + path, path)
        elif term.form in ("date", "figure"):
            rows[label] = [_input(data, at + path, _DAY if term.form == "date" else "")]
    return rows


def _is_offered(path: str, event: Event) -> bool:
    # The other kinds are easily misread as each other, so each is offered the terms of them all.
    is_of_others = path != "dividends" and event.type not in DIVIDEND_EVENTS
    return path not in get_args(KindTerm) or path in event.kind.needs + event.kind.may_have or is_of_others


def _parts(data: Any, path: str, row: str) -> list[Input]:
    names = [part.removeprefix(f"{row}.") for part in TERMS if part.startswith(f"{row}.")]
    choices = {"type": get_args(DividendType)}
    return [_input(data, f"{path}.{name}", name, choices.get(name, ())) for name in names]


def _input(data: Any, path: str, hint: str = "", choices: tuple[str, ...] = ()) -> Input:
    value = text_at(data, path)
    # A list that lacked the present value would change it as soon as the form was sent.
    choices = (*choices, value) if choices and value and value not in choices else choices
    return Input(_PREFIX + path, value, hint, choices)


def shown_value(text: str) -> str:
    """Return a box's text for a preview, in which a value that was picked from a list has its words."""
    return value_words(text) if _PICKED_VALUE.fullmatch(text) else text


def text_at(data: Any, path: str) -> str:
    """Return a field as its box shows it, which is empty where there is no such field."""
    try:
        return as_text(path, value_at(data, path))
    except (LookupError, TypeError):
        return ""


def as_text(path: str, value: Any) -> str:
    match value:
        case str() if form_of(path) == "date":
            return day_words(date.fromisoformat(value))
        case {"code": str(code), "listed_as": _}:
            return code
        case list():
            return ", ".join(as_text("", item) for item in value)
        case dict():
            return " ".join(filter(None, (as_text("", part) for part in value.values())))
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)


def changes_in(form: Mapping[str, str], data: Any) -> dict[str, Any]:
    """Return the fields in which a filled-in form differs from `data`, as `correct` and `settle` take them."""
    objects: dict[str, dict[str, str]] = defaultdict(dict)
    for name, typed in form.items():
        if name.startswith(_PREFIX):
            objects[holder_path(path := name.removeprefix(_PREFIX))][path] = typed.strip()
    changes: dict[str, Any] = {}
    for holder, boxes in objects.items():
        values = {path: _value(data, path, typed) for path, typed in boxes.items()}
        edited = {path: value for path, value in values.items() if as_text(path, value) != text_at(data, path).strip()}
        if edited and _WHOLE_OBJECT.fullmatch(holder) and not any(boxes.values()):
            changes[holder] = None
        elif edited and _WHOLE_OBJECT.fullmatch(holder) and not text_at(data, holder):
            changes[holder] = {path.rpartition(".")[2]: typed or None for path, typed in boxes.items()}
        else:
            changes |= edited
    # Removing an item from a list moves up those after it, so removals come last, and from the end.
    removed = [path for path, value in changes.items() if value is None and path.endswith("]")]
    removed.sort(key=lambda path: [str(part).zfill(9) for part in path_parts(path)], reverse=True)
    return {path: value for path, value in changes.items() if path not in removed} | dict.fromkeys(removed)


def _value(data: Any, path: str, typed: str) -> str | bool | None:
    """A date is read here, so that the preview can show which day was understood."""
    if typed and form_of(path) == "date":
        present = text_at(data, path)
        try:
            return typed_date(typed, near=typed_date(present) if present else None).isoformat()
        except InputError as cause:
            raise InputError(f"Check the {field_label(path)}. {cause}") from cause
    return typed == "true" if typed in _YES_OR_NO else typed or None
