"""Reads the stored sources again with today's parser, and tells what would change."""

from dataclasses import dataclass
from itertools import zip_longest
from sqlite3 import Connection

from jse_notices.archive.feed.publishing import publish
from jse_notices.archive.intake.retries import stored_documents
from jse_notices.archive.models import Change
from jse_notices.archive.review import wordings
from jse_notices.archive.storage import store
from jse_notices.archive.storage.database import Database
from jse_notices.archive.summary import Terms, terms_of, unknown_sentences
from jse_notices.batch.pool import Pool
from jse_notices.check.verdict import accepting
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record, is_trusted, main_finding
from jse_notices.model.text import Document


def reread(database: Database, pool: Pool, options: Options, apply: bool) -> list[Change]:
    with database.transaction(write=apply) as sql:
        if apply:
            wordings.adopt(sql, options.wordings)
        fed = {n for (n,) in sql.execute("SELECT json_extract(claim, '$[1]') FROM published WHERE in_force")}
        reader = _Rereader(sql, options, apply, fed, set(wordings.unseen(sql, options.wordings)))
    changes = []
    sources = stored_documents(database, "SELECT key FROM sources WHERE NOT retired ORDER BY path")
    for document, parsed in pool.parse(source for source in sources if source.data is not None):
        with database.transaction(write=apply):
            changes += reader.compare(document, parsed)
    if apply:
        with database.transaction() as sql:
            publish(sql)
    return changes


@dataclass
class _Rereader:
    sql: Connection
    options: Options
    apply: bool
    fed: set[str]
    yet_to_accept: set[str]

    def compare(self, document: Document, parsed: Parsed) -> list[Change]:
        key = store.source_key(document)
        query = "SELECT id, parsed, decided IS NOT NULL FROM summaries JOIN records ON id = record WHERE source = ?"
        rows = self.sql.execute(query, (key,)).fetchall()
        stored = {identity: Record.model_validate_json(text) for identity, text, _ in rows}
        decided = {identity for identity, _, is_decided in rows if is_decided}
        fresh = {store.record_id(key, record.source.part): record for record in parsed.records}
        # A failure of the machine or the call must not take back a reading that once worked.
        is_setback = bool(store.circumstance(parsed)) and any(old.status != "unreadable" for old in stored.values())
        relied_on = [] if is_setback else [i for i, old in stored.items() if i not in decided and self._is_fed(old)]
        sentences, doubts = {}, {}
        for identity in relied_on:
            if new := fresh.get(identity):
                _keep_default_rounding(stored[identity], new)
                sentences[identity] = list(unknown_sentences(self._accepted(new)).values())
                fresh[identity] = self._excused(stored[identity], new)
            doubts[identity] = self._doubt(stored[identity], fresh.get(identity))
        is_kept = is_setback or any(doubts.values())
        if self.apply:
            self._save(document, parsed._replace(records=list(fresh.values())), not is_kept and fresh != stored, doubts)
        changes = []
        for identity in sorted({*stored, *fresh}):
            old, new = stored.get(identity), fresh.get(identity)
            differences = _differences(old and store.with_acceptances(self.sql, old), new and self._accepted(new))
            differences += filter(None, [doubts.get(identity)])
            if differences or sentences.get(identity):
                kept = is_kept or identity in decided or not differences
                listed = sentences.get(identity, [])
                changes.append(
                    Change(record_id=identity, path=document.path, differences=differences, kept=kept, wordings=listed)
                )
        return changes

    def _save(self, document: Document, parsed: Parsed, replace: bool, doubts: dict[str, str | None]) -> None:
        if replace:
            store.save_reading(self.sql, document, parsed, self.options)
            store.mark_unpublished(self.sql)
        else:
            for identity, doubt in doubts.items():
                store.save_doubt(self.sql, identity, doubt)

    def _accepted(self, record: Record) -> Record:
        return accepting(store.with_acceptances(self.sql, record), self.yet_to_accept)

    def _is_fed(self, old: Record) -> bool:
        """Whether the feed rests on it, as an event in force or as a follow-up."""
        bears_on_feed = old.notice.number in self.fed or old.follow_up is not None
        return bears_on_feed and is_trusted(store.with_acceptances(self.sql, old))

    def _excused(self, old: Record, new: Record) -> Record:
        """With warnings for the sentences that did not hold the event when it was fed."""
        needed_accepting = {finding.wording for finding in old.findings if finding.severity == "error"}
        excused = {f.wording for f in new.findings if f.wording and f.wording not in needed_accepting}
        if not (excused and old.events) or _terms(old) != _terms(new):
            return new
        findings = [f.model_copy(update={"severity": "warning"}) if f.wording in excused else f for f in new.findings]
        return new.model_copy(update={"findings": findings, "status": accepting(new, excused).status})

    def _doubt(self, old: Record, new: Record | None) -> str | None:
        """What keeps a new reading from taking a fed one's place. Only a sound one with other terms amends an event."""
        new = new and self._accepted(new)
        says_as_much = new and len(new.events) >= len(old.events) and (new.follow_up or not old.follow_up)
        if new and says_as_much and is_trusted(new):
            return None
        finding = main_finding(new) if new and not is_trusted(new) else None
        why = finding.message if finding else "It says less than the stored one."
        return f"A new reading doubts this notice. {why} What was fed stands: approve, correct or dismiss it."


def _keep_default_rounding(old: Record, new: Record) -> None:
    """Unstated rounding is to the nearest contract. A reader that learns to see those words moves no position."""
    for before, after in zip(old.events, new.events, strict=False):
        if {before.adjustment.rounding, after.adjustment.rounding} == {None, "nearest"}:
            after.adjustment.rounding = before.adjustment.rounding


def _terms(record: Record) -> list[Terms]:
    return [terms_of(event) for event in record.events]


def _differences(old: Record | None, new: Record | None) -> list[str]:
    if old is None or new is None:
        return ["the record is new" if new else "the record is gone"]
    pairs: list[tuple[str, object, object]] = [("status", old.status, new.status)]
    pairs += [
        (f"notice.{name}", getattr(old.notice, name), getattr(new.notice, name))
        for name in ("number", "date", "replaces", "withdraws")
    ]
    pairs.append(("follow_up", old.follow_up and old.follow_up.outcome, new.follow_up and new.follow_up.outcome))
    for index, (before, after) in enumerate(zip_longest(_terms(old), _terms(new), fillvalue=Terms())):
        pairs += [
            (f"events[{index}].{name}", before.get(name), after.get(name))
            for name in sorted({*before, *after} - {"id", "date"})
        ]
    return [f"{name}: {before} -> {after}" for name, before, after in pairs if before != after]
