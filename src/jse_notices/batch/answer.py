"""What a worker sends back."""

from typing import NamedTuple

from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record, Status


class Answer(NamedTuple):
    """The records stay JSON until they are asked for, since printing them needs no more than that."""

    lines: list[str]
    statuses: list[Status]
    text: str

    def parsed(self) -> Parsed:
        return Parsed([Record.model_validate_json(line) for line in self.lines], self.text)


def answer_of(parsed: Parsed) -> Answer:
    records = parsed.records
    return Answer([record.model_dump_json() for record in records], [record.status for record in records], parsed.text)
