"""Adds to the archive what only the desk and the `review` commands need. None of it is public API."""

from collections.abc import Callable, Iterable
from datetime import date
from sqlite3 import Connection

from jse_notices.archive.archive import Archive
from jse_notices.archive.arguments import checks_arguments
from jse_notices.archive.models import EventView, Wording
from jse_notices.archive.review import decisions, events, wordings
from jse_notices.archive.review.decision_log import Reviewer
from jse_notices.archive.review.effects import Checkpoint, effect_since
from jse_notices.archive.review.queue import group_waiting
from jse_notices.archive.review.views import Effect, EventHistory, QueueGroup
from jse_notices.archive.storage import lookup
from jse_notices.errors import InputError, RecordChanged
from jse_notices.model.findings import Finding


class ReviewArchive(Archive):
    """An archive with a grouped queue, a calendar, histories, and decisions on several records at once."""

    def queue(self) -> list[QueueGroup]:
        """Returns the records that wait, grouped by cause, with the most urgent group first."""
        with self._database.transaction(write=False) as sql:
            return group_waiting(sql, date.today())

    def calendar(self, first: date, last: date | None = None) -> list[EventView]:
        """Returns the events that go ex from the first day to the last, whether or not they are in force."""
        with self._database.transaction(write=False) as sql:
            return events.calendar(sql, first, last or date.max)

    @checks_arguments
    def history(self, query: str) -> list[EventHistory]:
        """Returns the events for a share's code, part of a company's name or a notice number, latest first."""
        with self._database.transaction(write=False) as sql:
            return events.history(sql, query)

    def finding_of(self, wording: str) -> tuple[str, Finding] | None:
        """Returns the id of a record that has this sentence or picture, and the finding about it."""
        with self._database.transaction(write=False) as sql:
            return wordings.finding_of(sql, wording)

    @checks_arguments
    def approve_all(self, records: Iterable[str], *, by: str, reason: str) -> None:
        """Approves all of the records or none. The feed is brought up to date once, at the end."""
        with self._deciding() as sql:
            for identity in dict.fromkeys(copies[0] for copies in _chosen(sql, records)):
                decisions.approve(sql, identity, Reviewer(by, reason))

    @checks_arguments
    def dismiss_all(self, records: Iterable[str], *, by: str, reason: str) -> None:
        """Dismisses all of the records or none. The feed is brought up to date once, at the end."""
        with self._deciding() as sql:
            for identity in dict.fromkeys(copy for copies in _chosen(sql, records) for copy in copies):
                decisions.dismiss(sql, identity, Reviewer(by, reason))

    @checks_arguments
    def accept_all(self, wording_ids: Iterable[str], *, by: str, reason: str) -> list[Wording]:
        """Accepts all of the sentences and pictures or none, such as the lines of one footer."""
        with self._deciding() as sql:
            return [wordings.accept(sql, identity, Reviewer(by, reason)) for identity in dict.fromkeys(wording_ids)]

    @checks_arguments
    def revoke_all(self, wording_ids: Iterable[str], *, by: str, reason: str) -> list[Wording]:
        """Takes back all of the acceptances or none."""
        with self._deciding() as sql:
            return [wordings.revoke(sql, identity, Reviewer(by, reason)) for identity in dict.fromkeys(wording_ids)]

    def effect_of(self, decide: Callable[[], object], *, save: bool = False, digest: str | None = None) -> Effect:
        """Runs a function that makes decisions on this archive in one transaction, and returns their effect.

        The decisions are kept only with `save`. Given the digest of an earlier effect, this raises RecordChanged and
        keeps nothing if the effect is now another.
        """
        with self._database.transaction(keep=save) as sql:
            checkpoint = Checkpoint.now(sql)
            decide()
            effect = effect_since(sql, checkpoint)
            if digest not in (None, effect.digest):
                raise RecordChanged("The archive has changed, and this would now do something else. Look at it again.")
            return effect


def _chosen(sql: Connection, records: Iterable[str]) -> list[list[str]]:
    """Looks all the records up first, since deciding on one can change what another's number stands for."""
    chosen = [lookup.records_to_decide(sql, record, version=None) for record in records]
    if not chosen:
        raise InputError("No record is chosen. Choose at least one.")
    return chosen
