"""Defines the models that the archive's public methods return."""

from jse_notices.archive.models.feed import (
    Action,
    Alert,
    AlertedEntry,
    Concern,
    EventStatus,
    FeedEntry,
    Outcome,
    Superseded,
    Waiting,
    WaitingKind,
    WithdrawalCause,
)
from jse_notices.archive.models.reports import ArchiveStatus, Change, IngestSummary
from jse_notices.archive.models.review import Case, Decision, EventView, Wording

__all__ = [
    "Action",
    "Alert",
    "AlertedEntry",
    "ArchiveStatus",
    "Case",
    "Change",
    "Concern",
    "Decision",
    "EventStatus",
    "EventView",
    "FeedEntry",
    "IngestSummary",
    "Outcome",
    "Superseded",
    "Waiting",
    "WaitingKind",
    "WithdrawalCause",
    "Wording",
]
