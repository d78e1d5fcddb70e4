"""Reads the stored sources again with today's parser, and tells what would change."""

from itertools import zip_longest

from jse_notices.archive import store
from jse_notices.archive.database import Database
from jse_notices.archive.feed import publish
from jse_notices.archive.models import Change
from jse_notices.archive.summary import Terms, terms_of
from jse_notices.batch.pool import Pool
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record

# These depend on the machine and the call. They must not take back a reading that once worked.
_CIRCUMSTANTIAL = ("ocr_unavailable", "password_required", "timed_out", "parser_failed")


def reread(database: Database, pool: Pool, apply: bool) -> list[Change]:
    changes = []
    sources = store.stored_documents(database, "SELECT key FROM sources WHERE NOT retired ORDER BY path")
    for document, parsed in pool.parse(source for source in sources if source.data is not None):
        key = store.source_key(document)
        with database.transaction(write=apply) as sql:
            query = "SELECT id, parsed, decided IS NOT NULL FROM summaries JOIN records ON id = record WHERE source = ?"
            stored = {
                id_: (Record.model_validate_json(text), decided) for id_, text, decided in sql.execute(query, (key,))
            }
            fresh = {store.record_id(key, record.source.part): record for record in parsed.records}
            is_setback = _is_setback(parsed) and any(old.status != "unreadable" for old, _ in stored.values())
            for identity in sorted({*stored, *fresh}):
                old, decided = stored.get(identity, (None, False))
                if differences := _differences(old, fresh.get(identity)):
                    kept = bool(decided) or is_setback
                    changes.append(Change(record_id=identity, path=document.path, differences=differences, kept=kept))
            if apply and not is_setback and fresh != {identity: old for identity, (old, _) in stored.items()}:
                store.save_reading(sql, document, parsed)
    if apply:
        with database.transaction() as sql:
            publish(sql)
    return changes


def _is_setback(parsed: Parsed) -> bool:
    return any(finding.code in _CIRCUMSTANTIAL for record in parsed.records for finding in record.findings)


def _differences(old: Record | None, new: Record | None) -> list[str]:
    if old is None or new is None:
        return ["the record is new" if new else "the record is gone"]
    pairs: list[tuple[str, object, object]] = [("status", old.status, new.status)]
    pairs += [
        (f"notice.{name}", getattr(old.notice, name), getattr(new.notice, name))
        for name in ("number", "date", "replaces", "withdraws")
    ]
    for index, (before, after) in enumerate(
        zip_longest(map(terms_of, old.events), map(terms_of, new.events), fillvalue=Terms())
    ):
        pairs += [
            (f"events[{index}].{name}", before.get(name), after.get(name))
            for name in sorted({*before, *after} - {"id", "date"})
        ]
    return [f"{name}: {before} -> {after}" for name, before, after in pairs if before != after]
