"""Defines the reports on an ingest, on a new reading and on a whole archive."""

from pydantic import Field

from jse_notices.model.base import Model
from jse_notices.model.record import Status


class IngestSummary(Model):
    """What one ingest did."""

    read: dict[Status, int] = Field(default_factory=dict)
    """How many records of each status it read."""
    unchanged: int = 0
    """How many files it passed over because they have not changed."""
    duplicates: int = 0
    """How many documents had bytes that the archive already held."""
    skipped: int = 0
    """How many files and attachments were of types that hold no notice."""
    fed: int = 0
    """How many entries it added to the feed."""
    waiting: int = 0
    """How many records under the given paths wait for a person, from this run or an earlier one."""


class Change(Model):
    """How a fresh reading of a source differs from the stored one."""

    record_id: str
    """The record's id."""
    path: str
    """The file that it was read from."""
    differences: list[str]
    """Each difference, in words."""
    kept: bool = False
    """True where the stored record stands: a person decided on it, or the new reading would take an event back."""
    doubted: bool = False
    """True where the stored record stays in force, but waits for a person once the new reading is applied."""
    wordings: list[str] = Field(default_factory=list)
    """The unknown sentences of an event that was already fed, and stays in force."""


class ArchiveStatus(Model):
    """What an archive holds."""

    records: dict[Status, int]
    """How many records have each status."""
    waiting: int
    """How many records wait for a person."""
    in_force: int
    """How many events are in force."""
    last_cursor: int
    """The cursor of the feed's last entry, or 0."""
    unfinished: bool
    """True where an ingest is running or was cut short, so that the feed is behind the records."""
    gaps: dict[int, list[str]]
    """For each year, the notice numbers missing below its highest, as ranges."""
