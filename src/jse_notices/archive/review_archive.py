"""Adds to the archive what only the desk and the `review` commands need. None of it is public API."""

from datetime import date

from jse_notices.archive.archive import Archive
from jse_notices.archive.models import EventView
from jse_notices.archive.review import events, wordings
from jse_notices.archive.review.effects import Checkpoint, effect_since
from jse_notices.archive.review.queue import group_waiting
from jse_notices.archive.review.views import Effect, EventHistory, Proposal, QueueGroup
from jse_notices.archive.storage import lookup
from jse_notices.arguments import Flag, Text, checks_arguments
from jse_notices.errors import RecordChanged
from jse_notices.model.findings import Finding


class ReviewArchive(Archive):
    """An archive with a grouped queue, a calendar, histories, and decisions that say what they do."""

    def queue(self) -> list[QueueGroup]:
        """Returns the records that wait, grouped by cause, with the most urgent group first."""
        with self._database.transaction(write=False) as sql:
            return group_waiting(sql, date.today())

    def calendar(self, first: date, last: date | None = None) -> list[EventView]:
        """Returns the events that go ex from the first day to the last, whether or not they are in force."""
        with self._database.transaction(write=False) as sql:
            return events.calendar(sql, first, last or date.max)

    @checks_arguments
    def history(self, query: Text) -> list[EventHistory]:
        """Returns the events for a share's code, part of a company's name or a notice number, latest first."""
        with self._database.transaction(write=False) as sql:
            return events.history(sql, query)

    def finding_of(self, wording: str) -> tuple[str, Finding] | None:
        """Returns the id of a record that has this sentence or picture, and the finding about it."""
        with self._database.transaction(write=False) as sql:
            return wordings.finding_of(sql, wording)

    def require_unchanged(self, proposal: Proposal) -> None:
        """Raises RecordChanged if one of the proposal's records is no longer as the person saw it."""
        with self._database.transaction(write=False) as sql:
            for record, version in proposal.records.items():
                lookup.records_to_decide(sql, record, version)

    @checks_arguments
    def decide(
        self, proposal: Proposal, *, by: Text, reason: Text, save: Flag = True, digest: Text | None = None
    ) -> Effect:
        """Makes a decision and returns all that follows from it. Without `save`, that is a preview and nothing is kept.

        Given the digest of a preview, this raises RecordChanged and keeps nothing if the effect is now another.
        """
        with self._database.transaction(keep=save) as sql:
            checkpoint = Checkpoint.now(sql)
            decided = self._decide(proposal, by, reason)
            effect = effect_since(sql, checkpoint, [*map(self.case, decided.records)], decided.wordings)
            if digest not in (None, effect.digest):
                raise RecordChanged("The archive has changed, and this would now do something else. Look at it again.")
            return effect
