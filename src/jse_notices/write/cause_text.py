"""Prepares the cause of a record's failed checks for `explain` and the review page."""

import shlex

from jse_notices.model.cause import GAPS, Suspect
from jse_notices.model.findings import Finding
from jse_notices.model.record import Record, by_importance


def split_findings(record: Record) -> tuple[list[Finding], list[Finding]]:
    """Split the findings into those that follow from the record's cause and the others, each by importance."""
    suspects = record.cause.suspects if record.cause else []
    following: list[Finding] = []
    others: list[Finding] = []
    for finding in by_importance(record.findings):
        is_mended = any(finding.code not in GAPS or finding.field in suspect.correction for suspect in suspects)
        (following if is_mended and finding.from_check and finding.severity == "error" else others).append(finding)
    return following, others


def correction_command(suspect: Suspect, record: str | None) -> str:
    """Return the command that would make this correction. `record` is an id or a notice number."""
    settings = [word for path, value in suspect.correction.items() for word in ("--set", f"{path}={value}")]
    command = ["jse-notices", "review", "correct", record or "RECORD", *settings]
    return f"{shlex.join(command)} --db FILE --by NAME --reason TEXT"
