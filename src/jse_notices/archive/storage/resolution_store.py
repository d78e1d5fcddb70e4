"""Keeps what the last resolution found of each record, and shows a record as it therefore stands."""

from contextlib import suppress
from functools import partial
from sqlite3 import Connection

from jse_notices.archive.resolution.amendment import amended
from jse_notices.archive.resolution.event_state import Fate, Relations, Resolution
from jse_notices.archive.resolution.resolve import resolve
from jse_notices.archive.storage import store
from jse_notices.archive.summary import Summary, summarise
from jse_notices.errors import InputError
from jse_notices.model.findings import FindingCode, error, warning
from jse_notices.model.record import Record

NEEDS_PERSON = "standing IN ('waiting', 'held')"
_OUTSIDER = "given"
_BARS: dict[str, FindingCode] = {"held": "held", "superseded": "superseded"}


def update(sql: Connection) -> Resolution:
    resolution = resolve(_counted(sql), _fed_before_upgrade(sql), partial(store.load_record, sql))
    for table in ("standings", "relations", "fates"):
        sql.execute(f"DELETE FROM {table}")
    sql.executemany("INSERT INTO standings VALUES (?, ?, ?)", ((id_, *s) for id_, s in resolution.standings.items()))
    relations = ((identity, found.model_dump_json()) for identity, found in resolution.relations.items())
    sql.executemany("INSERT INTO relations VALUES (?, ?)", relations)
    for notice, fates in resolution.fates.items():
        sql.executemany(
            "INSERT INTO fates VALUES (?, ?, ?)", ((notice, e, f.model_dump_json()) for e, f in fates.items())
        )
    sql.execute(f"DELETE FROM alerted WHERE record NOT IN (SELECT record FROM standings WHERE {NEEDS_PERSON})")
    return resolution


def _counted(sql: Connection) -> list[Summary]:
    query = (
        "SELECT summary FROM summaries JOIN sources ON key = source "
        "WHERE NOT retired AND key NOT IN (SELECT source FROM staged)"
    )
    return [Summary.model_validate_json(text) for (text,) in sql.execute(query)]


def _fed_before_upgrade(sql: Connection) -> set[str]:
    return {notice for (notice,) in sql.execute("SELECT notice FROM fed_before_upgrade")}


def relations_of(sql: Connection, identity: str) -> Relations:
    row = sql.execute("SELECT relations FROM relations WHERE record = ?", (identity,)).fetchone()
    return Relations.model_validate_json(row[0]) if row else Relations()


def standing_of(sql: Connection, identity: str) -> tuple[str | None, str | None]:
    row = sql.execute("SELECT standing, reason FROM standings WHERE record = ?", (identity,)).fetchone()
    return (row[0], row[1]) if row else (None, None)


def record_with_standing(sql: Connection, identity: str) -> Record:
    """The record with its follow-ups' terms, and with a finding where other records keep it out of force."""
    record = store.load_record(sql, identity)
    rows = sql.execute("SELECT event, fate FROM fates WHERE notice = ?", (record.notice.number or identity,))
    fates = {event: Fate.model_validate_json(fate) for event, fate in rows}
    return _as_it_stands(record, *standing_of(sql, identity), fates)


def outsider_with_standing(sql: Connection, record: Record) -> Record:
    """As it would stand if it were ingested. Nothing is written."""
    record = store.with_acceptances(sql, record)
    resolution = resolve(
        [*_counted(sql), summarise(_OUTSIDER, record)],
        _fed_before_upgrade(sql),
        lambda identity: record if identity == _OUTSIDER else store.load_record(sql, identity),
    )
    fates = resolution.fates.get(record.notice.number or _OUTSIDER, {})
    standing, reason = resolution.standings.get(_OUTSIDER) or (None, None)
    return _as_it_stands(record.model_copy(deep=True), standing, reason, fates)


def with_amendments(record: Record, index: int, fate: Fate) -> Record:
    for amendment in fate.amendments:
        record = amended(record, index, amendment).record
    return record


def _as_it_stands(record: Record, standing: str | None, reason: str | None, fates: dict[str, Fate]) -> Record:
    for index, event in enumerate(record.events):
        if (fate := fates.get(event.id)) is None:
            continue
        # A damaged copy may lack the very terms that were amended.
        with suppress(InputError):
            record = with_amendments(record, index, fate)
        record.findings += [warning("follow_up", question, f"events[{index}]") for question in fate.questions]
        if fate.barred and fate.ground and standing not in _BARS:
            record.findings.insert(0, error(fate.barred, fate.ground.reason, f"events[{index}]"))
    if standing in _BARS:
        record.findings.insert(0, error(_BARS[standing], reason or ""))
        record.status = "needs_review" if standing == "held" else record.status
    return record
