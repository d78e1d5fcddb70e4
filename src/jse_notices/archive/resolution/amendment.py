"""Carries a follow-up's new terms into an event, and runs the checks again as far as they apply."""

import datetime
from typing import NamedTuple

from pydantic import JsonValue

from jse_notices.archive.review.corrections import rechecked, with_changes
from jse_notices.check.trading_days import FIRST_YEAR, LAST_YEAR, is_trading_day, next_trading_day
from jse_notices.model.base import Model, plain
from jse_notices.model.event import DATE_TERMS, FIGURE_TERMS, Event
from jse_notices.model.findings import Finding, warning
from jse_notices.model.record import FollowUp, Notice, Record

_FIRST = "events[0]"


class Amendment(Model):
    """The new terms that one follow-up gives an event."""

    record: str
    date: datetime.date | None
    changes: dict[str, JsonValue]
    """The new values, by path within the event."""
    closures: list[datetime.date]
    reason: str = ""


class Amended(NamedTuple):
    """A record after one of its events has been amended."""

    record: Record
    faults: list[Finding]
    """The errors that the amendment brought."""


def changes_in(follow_up: FollowUp, event: Event) -> dict[str, JsonValue]:
    """Returns the changes that a follow-up makes. A dividend of a type that the event lacks is added to its list."""
    changes: dict[str, JsonValue] = {"conditional": False} if follow_up.outcome == "confirmed" else {}
    changes |= {name: str(day) for name in ("ldt", "ex_date") if (day := getattr(follow_up, name))}
    types = list(dict.fromkeys(dividend.type for dividend in (*event.dividends, *follow_up.dividends)))
    for new in follow_up.dividends:
        changes[f"dividends[{types.index(new.type)}]"] = {**new.model_dump(), "amount": plain(new.amount)}
    return changes


def amended(record: Record, index: int, amendment: Amendment) -> Amended:
    """Applies an amendment to the event at this index. Raises InputError where a change does not fit the event."""
    before, closures = record.events[index], frozenset(amendment.closures)
    # The new dates are checked against the follow-up's date, not the first notice's.
    alone = Record(status="verified", source=record.source, notice=Notice(date=amendment.date), events=[before])
    alone = with_changes(alone, {f"{_FIRST}.{path}": value for path, value in amendment.changes.items()})
    _complete_dates(alone.events[0], amendment, closures)
    changed = _drop_outdated(before, alone.events[0])
    alone = rechecked(alone, closures)

    prefix = f"events[{index}]"
    earlier = {(f.code, (f.field or "").removeprefix(prefix)) for f in record.findings if f.severity == "error"}
    faults = [finding for finding in alone.findings if _is_new_fault(finding, changed, earlier)]
    outdated = tuple(f"{prefix}.{'condition' if name == 'conditional' else name}" for name in changed)
    findings = [f for f in record.findings if f.severity == "error" or not (f.field or "").startswith(outdated)]
    update = {
        "events": [*record.events[:index], *alone.events, *record.events[index + 1 :]],
        "findings": [*findings, warning("follow_up", amendment.reason, prefix)],
        "checks": [check for check in record.checks if not (check.field or "").startswith(outdated)],
        "evidence": {path: words for path, words in record.evidence.items() if not path.startswith(outdated)},
    }
    return Amended(record.model_copy(update=update), faults)


def _is_new_fault(finding: Finding, changed: list[str], earlier: set[tuple[str, str]]) -> bool:
    _, in_event, path = (finding.field or "").partition(_FIRST)
    if finding.severity != "error" or not in_event or path.startswith((".mentions", ".worked_example")):
        return False
    if path.startswith(tuple(f".{name}" for name in changed)):
        return True
    # A date that stays may lie before the follow-up's.
    is_about_old_date = finding.code == "date_order" and set(changed).isdisjoint(DATE_TERMS)
    return not is_about_old_date and (finding.code, path) not in earlier


def _complete_dates(event: Event, amendment: Amendment, closures: frozenset[datetime.date]) -> None:
    """Works out the LDT or the ex-date from the trading calendar, where only the other is given."""
    given = {"ldt", "ex_date"}.intersection(amendment.changes)
    if not (event.ldt and event.ex_date and all(FIRST_YEAR <= d.year <= LAST_YEAR for d in (event.ldt, event.ex_date))):
        return
    if given == {"ldt"}:
        event.ex_date = next_trading_day(event.ldt, closures)
    elif given == {"ex_date"}:
        event.ldt = event.ex_date - datetime.timedelta(days=1)
        while not is_trading_day(event.ldt, closures):
            event.ldt -= datetime.timedelta(days=1)


def _drop_outdated(before: Event, event: Event) -> list[str]:
    """Takes out what the first notice printed of the old terms. Returns the names of the fields that differ."""
    terms: set[str] = set()
    if not event.conditional:
        event.condition = None
    if any(getattr(before, name) != getattr(event, name) for name in DATE_TERMS):
        terms |= {*DATE_TERMS, "date", "record_date"}
    if (before.dividends, before.ratio, before.price) != (event.dividends, event.ratio, event.price):
        terms |= set(FIGURE_TERMS)
        event.worked_example = None
    event.mentions = [mention for mention in event.mentions if mention.term not in terms]
    return [name for name in Event.model_fields if getattr(before, name) != getattr(event, name)]
