"""Publishes what decisions have changed, and says how each event that they concern then stands."""

from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.feed.publishing import last_cursor, publish
from jse_notices.archive.feed.reading import entries_after, superseded_by
from jse_notices.archive.models import Case, Decision, EventView, FeedEntry, Wording
from jse_notices.archive.review import wordings
from jse_notices.archive.review.decision_log import last_decision, read_decisions, save_effects
from jse_notices.archive.review.events import events_of_notices
from jse_notices.archive.review.views import Effect, EventEffect
from jse_notices.archive.review.waiting import waiting_item
from jse_notices.archive.storage import store
from jse_notices.archive.storage.resolution_store import relations_of
from jse_notices.check.example import example_warnings
from jse_notices.model.derived import key_date
from jse_notices.write.words import describe_with_day


class Checkpoint(NamedTuple):
    """Where the feed and the log ended before some decisions were made."""

    cursor: int
    decision: int

    @classmethod
    def now(cls, sql: Connection) -> "Checkpoint":
        return cls(last_cursor(sql), last_decision(sql))


def publish_decisions(sql: Connection, since: Checkpoint) -> None:
    """Brings the feed up to date, and notes in the log how the events of each decided record stand."""
    publish(sql)
    entries = entries_after(sql, since.cursor)
    for row, decision in read_decisions(sql, since.decision).items():
        if decision.record_id:
            views = events_of_notices(sql, _notices_concerned(sql, decision))
            save_effects(sql, row, decision, [_effect(sql, view, entries).text for view in views])


def effect_since(sql: Connection, since: Checkpoint, cases: list[Case], named: list[Wording]) -> Effect:
    """Returns all that the decisions since the checkpoint have fed or concern."""
    entries, decisions = entries_after(sql, since.cursor), read_decisions(sql, since.decision).values()
    notices = {notice for decision in decisions for notice in _notices_concerned(sql, decision)}
    views = events_of_notices(sql, notices | {entry.notice.number or entry.record_id for entry in entries})
    known = {(view.notice, view.event.id) for view in views}
    # A correction can take a fed event out of its record, and then only the feed still knows it.
    last_entries = {entry.event_key: entry for entry in entries}.values()
    views += [_from_entry(e) for e in last_entries if (e.notice.number, e.event.id) not in known]
    records = dict.fromkeys(record for decision in decisions for record in _records_decided(sql, decision))
    return Effect(
        entries=entries,
        events=[_effect(sql, view, entries) for view in views],
        waiting=[item for record in records if (item := waiting_item(sql, record))],
        cases=cases,
        wordings=named,
    )


def _records_decided(sql: Connection, decision: Decision) -> list[str]:
    return [decision.record_id] if decision.record_id else wordings.records_with(sql, decision.wording or "")


def _notices_concerned(sql: Connection, decision: Decision) -> set[str]:
    notices = set(decision.related_notices)
    for record in _records_decided(sql, decision):
        notices.add(store.load_summary(sql, record).number or record)
        notices.update(concern.notice for concern in relations_of(sql, record).concerns)
    return notices


def _from_entry(entry: FeedEntry) -> EventView:
    return EventView(
        event=entry.event,
        notice=entry.notice.number,
        record_id=entry.record_id,
        day=key_date(entry.event),
        state=entry.cause or "in_force",
        reason=entry.reason,
        was_fed=True,
    )


def _effect(sql: Connection, view: EventView, entries: list[FeedEntry]) -> EventEffect:
    own = [entry for entry in entries if (entry.notice.number, entry.event.id) == (view.notice, view.event.id)]
    earlier = superseded_by(sql, own[0]) if own else None
    was_in_force = earlier.action != "withdrawn" if earlier else not own and view.state == "in_force"
    is_amended = earlier is not None and own[-1].action == "amended"
    terms = describe_with_day(view.event)
    if earlier and is_amended and describe_with_day(earlier.event) != terms:
        terms += f" (was {describe_with_day(earlier.event)})"
    verdict = _verdict(view, was_in_force, is_fed_now=bool(own), was_fed_before=earlier is not None)
    name = " ".join(filter(None, (view.event.underlying.code, view.event.type.replace("_", " "))))
    ending = f": {terms}" if view.state == "in_force" else ""
    return EventEffect(
        before=earlier.event if earlier and is_amended else None,
        after=view,
        verdict=verdict,
        text=f"{name} of notice {view.notice or 'with no number'} {verdict}{ending}.",
        warnings=example_warnings(view.event) if view.state == "in_force" else [],
    )


def _verdict(view: EventView, was_in_force: bool, is_fed_now: bool, was_fed_before: bool) -> str:
    if view.state == "in_force":
        if was_in_force:
            return "is amended" if is_fed_now else "stays in force"
        return "comes back into force" if was_fed_before else "comes into force"
    if view.state == "replaced" and not is_fed_now:
        return "is replaced"
    return f"{'is withdrawn' if was_in_force else 'stays withdrawn' if view.was_fed else 'is not fed'}: {view.label}"
