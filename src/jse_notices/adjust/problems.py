"""Words the adjuster's refusals: lists of problems, and the command by which a person gives a missing rule."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from jse_notices.errors import AdjustmentRefused
from jse_notices.model.event import Event
from jse_notices.model.record import Record

_MOST_PROBLEMS_SHOWN = 10


class CorrectionNeeded(AdjustmentRefused):
    """A refusal that a person can lift by correcting the event. Each setting is `path=value` within the event."""

    def __init__(self, message: str, *settings: str) -> None:
        super().__init__(message)
        self.settings = settings


@contextmanager
def correction_advice(number: str | None, record: Record | None, event: Event) -> Iterator[None]:
    """Add the whole `review correct` command to a refusal that needs one. A feed entry comes without its record."""
    try:
        yield
    except CorrectionNeeded as refusal:
        ids = [other.id for other in record.events] if record else []
        # `review correct` takes short names where the record has one event.
        if len(ids) > 1 and event.id in ids:
            settings = [f"'events[{ids.index(event.id)}].{setting}'" for setting in refusal.settings]
        else:
            settings = [setting.removeprefix("adjustment.") for setting in refusal.settings]
        flags = " ".join(f"--set {setting}" for setting in settings)
        raise AdjustmentRefused(
            f"{refusal}\n  jse-notices review correct {number or 'RECORD'} {flags} --db ARCHIVE --by NAME --reason TEXT"
            "\nIf the notice is in no archive yet, ingest it first. Then adjust again, with --db."
        ) from None


def problem_list(problems: Sequence[str]) -> str:
    """Join the first few problems, one to a line, and say how many more there are."""
    more = len(problems) - _MOST_PROBLEMS_SHOWN
    return "\n".join([*problems[:_MOST_PROBLEMS_SHOWN], *([f"...and {more} more."] if more > 0 else [])])
