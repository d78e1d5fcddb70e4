"""The unknown sentences in the archive, and which of them people have accepted as harmless."""

from collections import defaultdict
from collections.abc import Iterable
from sqlite3 import Connection

from jse_notices.archive.feed.publishing import publish
from jse_notices.archive.models import Wording
from jse_notices.archive.review.decisions import Decider
from jse_notices.archive.storage import store
from jse_notices.archive.storage.resolution_store import NEEDS_PERSON
from jse_notices.errors import InputError
from jse_notices.model.wordings import wording_id

_FROM_A_FILE = Decider("--wordings", "Listed in a file of accepted sentences")
_IS_ACCEPTED = "wording IN (SELECT id FROM wordings WHERE accepted)"
_SIGHTINGS = (
    "SELECT wording, sentences.text, coalesce(number, record), record FROM sentences JOIN summaries USING (record) "
    "JOIN sources ON key = source LEFT JOIN standings USING (record) WHERE NOT retired"
)


def holding(sql: Connection) -> list[Wording]:
    return _tally(sql.execute(f"{_SIGHTINGS} AND {NEEDS_PERSON} AND NOT {_IS_ACCEPTED}"))


def accepted(sql: Connection) -> list[Wording]:
    texts = sql.execute("SELECT id, text, NULL, NULL FROM wordings WHERE accepted").fetchall()
    return _tally([*texts, *sql.execute(f"{_SIGHTINGS} AND {_IS_ACCEPTED}")])


def _tally(sightings: Iterable[tuple[str, str, str | None, str | None]]) -> list[Wording]:
    """Most notices first."""
    texts: dict[str, str] = {}
    records: dict[str, dict[str, str | None]] = defaultdict(dict)
    for identity, text, notice, record in sightings:
        texts.setdefault(identity, text)
        records[identity] |= {record: notice} if record else {}
    found = [
        Wording(id=id_, text=text, notices=len(set(records[id_].values())), records=sorted(records[id_]))
        for id_, text in texts.items()
    ]
    return sorted(found, key=lambda wording: (-wording.notices, wording.text, wording.id))


def accept(sql: Connection, identity: str, decider: Decider) -> Wording:
    known = sql.execute("SELECT id, text, NULL, NULL FROM wordings WHERE id = ?", (identity,)).fetchall()
    found = _tally([*known, *sql.execute(f"{_SIGHTINGS} AND wording = ?", (identity,))])
    if not found:
        raise InputError(f"The archive has no unknown sentence “{identity}”. `review wordings` shows the ids.")
    _set(sql, found[0].text, True, decider)
    publish(sql)
    return found[0]


def revoke(sql: Connection, identity: str, decider: Decider) -> Wording:
    found = next((wording for wording in accepted(sql) if wording.id == identity), None)
    if found is None:
        raise InputError(f"No accepted sentence has the id “{identity}”. `review wordings --accepted` shows the ids.")
    _set(sql, found.text, False, decider)
    publish(sql)
    return found


def adopt(sql: Connection, texts: Iterable[str]) -> None:
    """Accepts those of a file. One that a person has revoked here stays revoked."""
    for text in unseen(sql, texts):
        _set(sql, text, True, _FROM_A_FILE)


def unseen(sql: Connection, texts: Iterable[str]) -> list[str]:
    by_id = {wording_id(text): text for text in sorted(texts)}
    return [
        text for id_, text in by_id.items() if not sql.execute("SELECT 1 FROM wordings WHERE id = ?", (id_,)).fetchone()
    ]


def _set(sql: Connection, text: str, is_accepted: bool, decider: Decider) -> None:
    identity = wording_id(text)
    decider.log(sql, decision="accepted" if is_accepted else "revoked", wording=text)
    sql.execute("INSERT OR REPLACE INTO wordings VALUES (?, ?, ?)", (identity, text, is_accepted))
    for (record,) in sql.execute("SELECT record FROM sentences WHERE wording = ?", (identity,)).fetchall():
        store.summarise_again(sql, record)
