"""Stores the result of the last resolution, and shows a record as it therefore stands."""

from contextlib import suppress
from functools import partial
from sqlite3 import Connection

from jse_notices.archive.resolution.amendment import amended
from jse_notices.archive.resolution.event_state import EventOutcome, EventRow, Relations, Resolution
from jse_notices.archive.resolution.resolve import resolve
from jse_notices.archive.storage import store
from jse_notices.archive.summary import RecordSummary, summarise
from jse_notices.errors import InputError
from jse_notices.model.findings import FindingCode, error, warning
from jse_notices.model.record import Record

NEEDS_PERSON = "standing IN ('waiting', 'held')"
_EXTERNAL_ID = "given"
_CODES_BY_STANDING: dict[str, FindingCode] = {"held": "held", "superseded": "superseded"}


def update(sql: Connection) -> Resolution:
    """Resolves all the records again, and stores the result in place of the last one."""
    resolution = resolve(_counted(sql), _fed_in_format_1(sql), partial(store.load_record, sql))
    for table in ("standings", "relations", "outcomes", "events"):
        sql.execute(f"DELETE FROM {table}")
    sql.executemany("INSERT INTO standings VALUES (?, ?, ?)", ((id_, *s) for id_, s in resolution.standings.items()))
    relations = ((identity, found.model_dump_json()) for identity, found in resolution.relations.items())
    sql.executemany("INSERT INTO relations VALUES (?, ?)", relations)
    for notice, outcomes in resolution.outcomes.items():
        rows = ((notice, event, outcome.model_dump_json()) for event, outcome in outcomes.items())
        sql.executemany("INSERT INTO outcomes VALUES (?, ?, ?)", rows)
    sql.executemany(f"INSERT INTO events VALUES ({', '.join('?' * len(EventRow._fields))})", resolution.events)
    sql.execute(f"DELETE FROM alerted WHERE record NOT IN (SELECT record FROM standings WHERE {NEEDS_PERSON})")
    return resolution


def _counted(sql: Connection) -> list[RecordSummary]:
    query = (
        "SELECT summary FROM summaries JOIN sources ON key = source "
        "WHERE NOT retired AND key NOT IN (SELECT source FROM staged)"
    )
    return [RecordSummary.model_validate_json(text) for (text,) in sql.execute(query)]


def _fed_in_format_1(sql: Connection) -> set[str]:
    return {notice for (notice,) in sql.execute("SELECT notice FROM fed_in_format_1")}


def relations_of(sql: Connection, identity: str) -> Relations:
    """Returns a record's rivals and the events that it concerns."""
    row = sql.execute("SELECT relations FROM relations WHERE record = ?", (identity,)).fetchone()
    return Relations.model_validate_json(row[0]) if row else Relations()


def relations_if_counted(sql: Connection, identity: str) -> Relations:
    """Returns a record's relations, and for a dismissed record, those that it would have if it were not dismissed."""
    if standing_of(sql, identity)[0] != "dismissed":
        return relations_of(sql, identity)
    record = store.load_record(sql, identity).model_copy(update={"review": None})
    summaries = [summarise(identity, record), *(summary for summary in _counted(sql) if summary.id != identity)]
    resolution = resolve(summaries, _fed_in_format_1(sql), partial(store.load_record, sql))
    return resolution.relations.get(identity, Relations())


def standing_of(sql: Connection, identity: str) -> tuple[str | None, str | None]:
    """Returns a record's standing and the reason for it. Both are None for a record that is in order."""
    row = sql.execute("SELECT standing, reason FROM standings WHERE record = ?", (identity,)).fetchone()
    return (row[0], row[1]) if row else (None, None)


def outcomes_of(sql: Connection, notice: str) -> dict[str, EventOutcome]:
    """Returns what other notices have done to a notice's events, by each event's printed id."""
    rows = sql.execute("SELECT event, outcome FROM outcomes WHERE notice = ?", (notice,))
    return {event: EventOutcome.model_validate_json(outcome) for event, outcome in rows}


def record_with_standing(sql: Connection, identity: str) -> Record:
    """Returns the record with its follow-ups' terms, and with a finding where other records keep it out of force."""
    record = store.load_record(sql, identity)
    return _as_it_stands(record, *standing_of(sql, identity), outcomes_of(sql, record.notice.number or identity))


def external_with_standing(sql: Connection, record: Record) -> Record:
    """Returns a record from outside the archive as it would stand if it were ingested. Nothing is written."""
    record = store.with_acceptances(sql, record)
    resolution = resolve(
        [*_counted(sql), summarise(_EXTERNAL_ID, record)],
        _fed_in_format_1(sql),
        lambda identity: record if identity == _EXTERNAL_ID else store.load_record(sql, identity),
    )
    outcomes = resolution.outcomes.get(record.notice.number or _EXTERNAL_ID, {})
    standing, reason = resolution.standings.get(_EXTERNAL_ID) or (None, None)
    return _as_it_stands(record.model_copy(deep=True), standing, reason, outcomes)


def with_amendments(record: Record, index: int, outcome: EventOutcome) -> Record:
    """Returns the record with every follow-up's terms applied to the event at this index."""
    for amendment in outcome.amendments:
        record = amended(record, index, amendment).record
    return record


def _as_it_stands(
    record: Record, standing: str | None, reason: str | None, outcomes: dict[str, EventOutcome]
) -> Record:
    for index, event in enumerate(record.events):
        if (outcome := outcomes.get(event.id)) is None:
            continue
        # A damaged copy may lack the very terms that were amended.
        with suppress(InputError):
            record = with_amendments(record, index, outcome)
        record.findings += [warning("follow_up", question, f"events[{index}]") for question in outcome.questions]
        if outcome.exclusion and standing not in _CODES_BY_STANDING:
            code: FindingCode = "held" if outcome.exclusion.cause == "held" else "superseded"
            record.findings.insert(0, error(code, outcome.exclusion.text, f"events[{index}]"))
    if standing in _CODES_BY_STANDING:
        record.findings.insert(0, error(_CODES_BY_STANDING[standing], reason or ""))
        record.status = "needs_review" if standing == "held" else record.status
    return record
