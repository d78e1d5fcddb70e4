"""The message that a worker sends back for each document."""

from typing import NamedTuple

from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record, Status


class Answer(NamedTuple):
    """A document's result. Its records stay JSON until they are asked for, since printing needs no more."""

    lines: list[str]
    statuses: list[Status]
    without_records: Parsed

    def parsed(self) -> Parsed:
        return self.without_records._replace(records=[Record.model_validate_json(line) for line in self.lines])


def answer_of(parsed: Parsed) -> Answer:
    lines = [record.model_dump_json() for record in parsed.records]
    return Answer(lines, [record.status for record in parsed.records], parsed._replace(records=[]))
