"""Prints records for a person at a terminal. Every string from a notice goes through `plain_text`."""

from collections.abc import Iterable

from rich import box
from rich.console import Console, Group
from rich.table import Table
from rich.text import Text

from jse_notices.model.cause import Cause
from jse_notices.model.derived import key_date
from jse_notices.model.record import Record, main_finding
from jse_notices.write.cause_text import correction_command, split_findings
from jse_notices.write.fields import list_fields
from jse_notices.write.inert import one_line
from jse_notices.write.words import describe_event, describe_rule

_STYLES = {
    "verified": "green",
    "passed": "green",
    "needs_review": "bold yellow",
    "warning": "yellow",
    "not_checked": "yellow",
    "not_a_notice": "magenta",
    "unreadable": "bold red",
    "failed": "bold red",
    "error": "bold red",
}


def plain_text(value: object) -> Text:
    """Wrap a value so that Rich reads no markup in it, and colour it if it is a status."""
    text = one_line("" if value is None else str(value))
    return Text(text, style=_STYLES.get(text, ""))


def table_of(headings: Iterable[str], rows: Iterable[Iterable[object]], whole: int = 0) -> Table:
    """Make a table. The first `whole` columns are never wrapped."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for index, heading in enumerate(headings):
        table.add_column(heading, overflow="fold", no_wrap=index < whole)
    for row in rows:
        table.add_row(*map(plain_text, row))
    return table


def tabulate(records: Iterable[Record]) -> Group:
    """Make a table with a row for each event, followed by each record's main finding."""
    rows: list[tuple[object, ...]] = []
    notes = []
    for record in records:
        start = (record.status, record.notice.number)
        for event in record.events:
            rows.append((*start, event.underlying.code, key_date(event), describe_event(event)))
        if not record.events:
            rows.append((*start, None, None, record.notice.subject or record.source.path))
        if finding := main_finding(record):
            notes.append(
                Text.assemble(plain_text(finding.severity), " ", plain_text(f"{record.source.path}: {finding.message}"))
            )
    return Group(table_of(("Status", "Notice", "Share", "Ex-date", "Terms"), rows, whole=4), "", *notes)


def print_explanation(record: Record, console: Console) -> None:
    console.print(plain_text(f"{record.source.path}:"), plain_text(record.status))
    following, others = split_findings(record)
    if record.cause:
        _print_cause(record.cause, record.notice.number, console)
        codes = ", ".join(dict.fromkeys(finding.code for finding in following))
        console.print(plain_text(f"The failed checks below follow from it: {codes}."))
    for finding in others:
        console.print(plain_text(finding.severity), plain_text(f"{finding.code}: {finding.message}"))
    for event in record.events:
        console.print(plain_text(f"{event.underlying.code or 'Event'}: {describe_rule(event)}"))
    if fields := list_fields(record):
        console.print()
        rows = ((f.label, f.value, f.evidence.quote, _place(f.evidence.page, f.evidence.start)) for f in fields)
        console.print(table_of(("Field", "Value", "The source's words", "At"), rows, whole=1))
    if record.checks:
        console.print()
        checks = ((c.outcome, c.compared, c.stated, c.recomputed) for c in record.checks)
        console.print(table_of(("Outcome", "Check", "Stated", "Recomputed"), checks, whole=1))


def _print_cause(cause: Cause, number: str | None, console: Console) -> None:
    console.print(plain_text("error"), plain_text(cause.message))
    for suspect in cause.suspects:
        claims = ((suspect.stated, suspect.stated_in), (suspect.expected, suspect.expected_in))
        rows = ((value, s.place, s.quote, _place(s.page, s.start)) for value, sightings in claims for s in sightings)
        console.print("", table_of(("Value", "Stands in", "The source's words", "At"), rows), "")
        console.print(plain_text(f"With {suspect.expected}, the checks pass. To correct it in an archive:"))
        console.print(plain_text(correction_command(suspect, number)), "\n", soft_wrap=True, sep="")


def _place(page: int | None, offset: int) -> str:
    return f"p{page}:{offset}" if page else str(offset)
