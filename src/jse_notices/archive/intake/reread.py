"""Reads the stored sources again with today's parser, and tells what would change."""

from dataclasses import dataclass
from itertools import zip_longest
from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.feed.publishing import publish
from jse_notices.archive.intake.ingest import stored_documents, with_stored_parts
from jse_notices.archive.models import Change
from jse_notices.archive.review import wordings
from jse_notices.archive.storage import store
from jse_notices.archive.storage.database import Database
from jse_notices.archive.summary import wording_findings
from jse_notices.archive.terms import Terms, differing_terms, stated_by_one, term_in_words, term_label, terms_of
from jse_notices.batch.pool import Pool
from jse_notices.check.verdict import accepting
from jse_notices.model.findings import Finding
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record, is_trusted, main_finding
from jse_notices.model.text import Document
from jse_notices.model.wordings import accepted_keys, wording_key


class _Doubt(NamedTuple):
    """What a new reading has against a fed one, and the findings that a person can accept to lift it."""

    text: str | None
    acceptable: list[Finding]


_NO_DOUBT = _Doubt(None, [])


def reread(database: Database, pool: Pool, options: Options, apply: bool) -> list[Change]:
    """Returns how the new readings differ. With `apply`, it stores them and brings the feed up to date."""
    with database.transaction(write=apply) as sql:
        if apply:
            wordings.adopt(sql, options.wordings)
        fed = {n for (n,) in sql.execute("SELECT json_extract(active, '$[1]') FROM published WHERE in_force")}
        reader = _Rereader(sql, options, apply, fed, set(wordings.undecided(sql, options.wordings)))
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
    """Compares new readings with stored ones, and keeps a stored one wherever the new one would take an event back."""

    sql: Connection
    options: Options
    apply: bool
    fed_notices: set[str]
    yet_to_accept: set[str]

    def compare(self, document: Document, parsed: Parsed) -> list[Change]:
        key = store.source_key(document)
        parsed = with_stored_parts(self.sql, key, parsed)
        query = "SELECT id, parsed, decided IS NOT NULL FROM summaries JOIN records ON id = record WHERE source = ?"
        rows = self.sql.execute(query, (key,)).fetchall()
        stored = {identity: Record.model_validate_json(text) for identity, text, _ in rows}
        decided = {identity for identity, _, is_decided in rows if is_decided}
        fresh = {store.record_id(key, record.source.part): record for record in parsed.records}
        # A failure of the machine or the call must not take back a reading that once worked.
        has_failed = store.temporary_failure(parsed) and any(old.status != "unreadable" for old in stored.values())
        relied_on = [] if has_failed else [i for i, old in stored.items() if i not in decided and self._is_fed(old)]
        excused, doubts = {}, {}
        for identity in relied_on:
            if new := fresh.get(identity):
                _keep_unstated_terms(stored[identity], new)
                fresh[identity] = self._with_old_sentences_excused(identity, stored[identity], new)
                unknown = wording_findings(self._accepted(fresh[identity]).findings).values()
                excused[identity] = [f.wording for f in unknown if f.wording and f.severity == "warning"]
            doubts[identity] = self._doubt(stored[identity], fresh.get(identity))
        is_kept = bool(has_failed) or any(doubt.text for doubt in doubts.values())
        if self.apply:
            self._save(document, parsed._replace(records=list(fresh.values())), not is_kept and fresh != stored, doubts)
        changes = []
        for identity in sorted({*stored, *fresh}):
            old, new = stored.get(identity), fresh.get(identity)
            differences = _differences(old and store.with_acceptances(self.sql, old), new and self._accepted(new))
            doubt = doubts.get(identity, _NO_DOUBT).text
            differences += filter(None, [doubt])
            if differences or excused.get(identity):
                change = Change(
                    record_id=identity,
                    path=document.path,
                    differences=differences,
                    kept=is_kept or identity in decided or not differences,
                    doubted=bool(doubt),
                    wordings=excused.get(identity, []),
                )
                changes.append(change)
        return changes

    def _save(self, document: Document, parsed: Parsed, replace: bool, doubts: dict[str, _Doubt]) -> None:
        if replace:
            store.save_reading(self.sql, document, parsed, self.options)
            store.mark_unpublished(self.sql)
        else:
            for identity, doubt in doubts.items():
                store.save_doubt(self.sql, identity, *doubt)

    def _accepted(self, record: Record) -> Record:
        return accepting(store.with_acceptances(self.sql, record), self.yet_to_accept)

    def _is_fed(self, old: Record) -> bool:
        """Tells whether the feed rests on a record, as an event in force or as a notice that acts on one."""
        acts_on_another = old.follow_up or old.notice.replaces or old.notice.withdraws
        bears_on_feed = old.notice.number in self.fed_notices or bool(acts_on_another)
        return bears_on_feed and is_trusted(store.with_acceptances(self.sql, old))

    def _with_old_sentences_excused(self, identity: str, old: Record, new: Record) -> Record:
        """Turns into warnings the unknown sentences that an earlier release knowingly let through.

        Format 1 held no notice for its wording. Since then, a sentence that is newly found unknown is one that the
        parser used to skip, such as a line above the title, so a person must see it.
        """
        held_for = accepted_keys(f.wording for f in old.findings if f.wording and f.severity == "error")
        warned_of = accepted_keys(f.wording for f in old.findings if f.wording and f.severity == "warning")
        is_format_1 = store.load_summary(self.sql, identity).stored_format == 1
        keys = {f.wording: wording_key(f.wording) for f in new.findings if f.wording}
        excused = {text for text, key in keys.items() if key in warned_of or (is_format_1 and key not in held_for)}
        if not (excused and old.events) or _terms(old) != _terms(new):
            return new
        findings = [f.model_copy(update={"severity": "warning"}) if f.wording in excused else f for f in new.findings]
        return new.model_copy(update={"findings": findings, "status": accepting(new, excused).status})

    def _doubt(self, old: Record, new: Record | None) -> _Doubt:
        """Says why a new reading must not take a fed one's place. Only a sound one with other terms amends an event."""
        new = new and self._accepted(new)
        why = _objection(old, new) if new else "It finds no such record."
        if why is None:
            return _NO_DOUBT
        acceptable = _acceptable_findings(old, new) if new else []
        way_out = "accept what `review wordings` lists, or else " * bool(acceptable) + "approve, correct or dismiss it"
        return _Doubt(f"A new reading doubts this notice. {why} What was fed stands: {way_out}.", acceptable)


def _acceptable_findings(old: Record, new: Record) -> list[Finding]:
    """Returns the new reading's unknown wordings, where it would agree with the old one once they are accepted."""
    findings = [finding for finding in new.findings if finding.wording and finding.severity == "error"]
    cleared = accepting(new, {finding.wording for finding in findings if finding.wording})
    is_same = not _differences(old.model_copy(update={"status": cleared.status}), cleared)
    return findings if is_same and old.follow_up == cleared.follow_up and _objection(old, cleared) is None else []


def _keep_unstated_terms(old: Record, new: Record) -> None:
    """Keeps the fed values where the new reading differs only in whether the notice spells out the usual rule."""
    for old_event, new_event in zip(old.events, new.events, strict=False):
        before, after = old_event.adjustment, new_event.adjustment
        # Where a notice states no rounding, positions are rounded to the nearest contract.
        if {before.rounding, after.rounding} == {None, "nearest"}:
            after.rounding = before.rounding
        # Release 1.0.0 assumed that strikes are adjusted where a notice never mentions them.
        if after.adjusts_strikes is None:
            after.adjusts_strikes = before.adjusts_strikes


def _objection(old: Record, new: Record) -> str | None:
    if not is_trusted(new):
        finding = main_finding(new)
        return finding.message if finding else "It is not sound."
    links = [record.notice.replaces or record.notice.withdraws for record in (old, new)]
    parts = [(old.follow_up, new.follow_up), (old.notice.number, new.notice.number), links]
    if len(new.events) < len(old.events) or any(had and not has for had, has in parts):
        return "It says less than the stored one."
    # To read more or less of the rule than an earlier release did is no reason to undo an adjustment unasked.
    for before, after in zip(_terms(old), _terms(new), strict=False):
        if names := stated_by_one(before, after):
            return " ".join(f"It reads the {term_label(name)} as “{term_in_words(after, name)}”." for name in names)
    return None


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
        names = sorted(differing_terms(before, after))
        pairs += [(f"events[{index}].{name}", before.get(name), after.get(name)) for name in names]
    return [f"{name}: {before} -> {after}" for name, before, after in pairs if before != after]
