"""Lists the unknown sentences and pictures in the archive, and accepts or revokes them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.models import Wording
from jse_notices.archive.review.decision_log import Reviewer
from jse_notices.archive.storage import store
from jse_notices.archive.storage.resolution_store import NEEDS_PERSON
from jse_notices.archive.summary import wording_findings
from jse_notices.errors import InputError
from jse_notices.model.findings import Finding
from jse_notices.model.wordings import is_picture, spellings_of, wording_id

_FROM_A_FILE = Reviewer("--wordings", "Listed in a file of accepted sentences")


class _Occurrence(NamedTuple):
    """One wording in one record."""

    wording: str
    text: str
    notice: str
    record: str
    group: str | None


def _occurrences(sql: Connection, condition: str = "1", *parameters: str) -> list[_Occurrence]:
    query = (
        "SELECT wording, sentences.text, coalesce(number, record), record, wording_group FROM sentences "
        "JOIN summaries USING (record) JOIN sources ON key = source LEFT JOIN standings USING (record) "
        f"WHERE NOT retired AND {condition} ORDER BY record"
    )
    return [_Occurrence(*row) for row in sql.execute(query, parameters)]


def _not_accepted(sql: Connection, occurrences: list[_Occurrence]) -> list[_Occurrence]:
    cleared = store.accepted_ids(sql)
    return [occurrence for occurrence in occurrences if occurrence.wording not in cleared]


def holding(sql: Connection) -> list[Wording]:
    """Returns the wordings of the records that wait, most notices first."""
    return _tally(_not_accepted(sql, _occurrences(sql, NEEDS_PERSON)))


def of_record(sql: Connection, identity: str) -> list[Wording]:
    """Returns a record's wordings. The counts cover the whole archive, and each group is the one in this record."""
    own = {wording.id: wording for wording in _tally(_not_accepted(sql, _occurrences(sql, "record = ?", identity)))}
    everywhere = _occurrences(sql, "wording IN (SELECT wording FROM sentences WHERE record = ?)", identity)
    return [found.model_copy(update={"group": own[found.id].group}) for found in _tally(everywhere) if found.id in own]


def accepted(sql: Connection) -> list[Wording]:
    """Returns the accepted wordings, most notices first."""
    cleared = store.accepted_ids(sql)
    found = [o._replace(wording=cleared[o.wording]) for o in _occurrences(sql) if o.wording in cleared]
    return _tally(found, dict(sql.execute("SELECT id, text FROM wordings WHERE accepted")))


def _tally(occurrences: list[_Occurrence], known_texts: Mapping[str, str] | None = None) -> list[Wording]:
    by_wording: dict[str, list[_Occurrence]] = defaultdict(list)
    lines: dict[tuple[str, str | None], set[str]] = defaultdict(set)
    for occurrence in occurrences:
        by_wording[occurrence.wording].append(occurrence)
        lines[occurrence.record, occurrence.group].add(occurrence.wording)
    texts = {identity: found[0].text for identity, found in by_wording.items()} | dict(known_texts or {})
    wordings = []
    for identity, text in texts.items():
        found = by_wording[identity]
        # A line that two footers share must not bring in the other lines of either.
        groups = [lines[o.record, o.group] for o in found if o.group]
        wordings.append(
            Wording(
                id=identity,
                text=text,
                notices=len({occurrence.notice for occurrence in found}),
                records=sorted({occurrence.record for occurrence in found}),
                kind="picture" if is_picture(text) else "sentence",
                group=sorted(set.intersection(*groups)) if groups else [],
            )
        )
    return sorted(wordings, key=lambda wording: (-wording.notices, wording.text, wording.id))


def finding_of(sql: Connection, identity: str) -> tuple[str, Finding] | None:
    """Returns a record that has the wording, and the finding about it as it was read."""
    for occurrence in _occurrences(sql, "wording = ?", identity)[:1]:
        record = occurrence.record
        findings = [*store.load_stored(sql, record).findings, *store.load_doubt_findings(sql, record)]
        return record, wording_findings(findings)[identity]
    return None


def accept(sql: Connection, identity: str, reviewer: Reviewer) -> Wording:
    """Takes a wording as harmless in every notice. The caller publishes afterwards."""
    known = dict(sql.execute("SELECT id, text FROM wordings WHERE id = ?", (identity,)))
    found = _tally(_occurrences(sql, "wording = ?", identity), known)
    if not found:
        raise InputError(f"The archive has no sentence or picture “{identity}”. `review wordings` shows the ids.")
    _set(sql, found[0].text, True, reviewer)
    return found[0]


def revoke(sql: Connection, identity: str, reviewer: Reviewer) -> Wording:
    """Takes an acceptance back. The caller publishes afterwards."""
    found = next((wording for wording in accepted(sql) if wording.id == identity), None)
    if found is None:
        raise InputError(f"Nothing accepted has the id “{identity}”. `review wordings --accepted` shows the ids.")
    _set(sql, found.text, False, reviewer)
    return found


def adopt(sql: Connection, texts: Iterable[str]) -> None:
    """Accepts the wordings of a file. One that a person has revoked in this archive stays revoked."""
    for text in undecided(sql, texts):
        _set(sql, text, True, _FROM_A_FILE)


def undecided(sql: Connection, texts: Iterable[str]) -> list[str]:
    """Returns those of the wordings that this archive has neither accepted nor revoked."""
    decided = {identity for (identity,) in sql.execute("SELECT id FROM wordings")}
    by_id = {wording_id(text): text for text in sorted(texts)}
    return [text for identity, text in by_id.items() if identity not in decided]


def records_with(sql: Connection, text: str) -> list[str]:
    """Returns the ids of the records whose status depends on whether this wording is accepted."""
    query = "SELECT record FROM sentences WHERE wording = ?"
    return sorted({row[0] for spelling in spellings_of(text) for row in sql.execute(query, (wording_id(spelling),))})


def _set(sql: Connection, text: str, is_accepted: bool, reviewer: Reviewer) -> None:
    reviewer.log(sql, decision="accepted" if is_accepted else "revoked", wording=text)
    sql.execute("INSERT OR REPLACE INTO wordings VALUES (?, ?, ?)", (wording_id(text), text, is_accepted))
    for record in records_with(sql, text):
        store.summarise_again(sql, record)
