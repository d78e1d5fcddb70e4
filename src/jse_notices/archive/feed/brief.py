"""Defines the short form of a feed entry, which `events --brief` prints."""

import datetime
from typing import Any, Self

from pydantic import Field, create_model

from jse_notices.archive.models import FeedEntry
from jse_notices.model.base import Model
from jse_notices.model.event import Contract, Event
from jse_notices.model.record import Source
from jse_notices.values.contract_codes import read_contract_code


class BriefNotice(Model):
    """A notice's number and date."""

    number: str | None
    """The notice's number, such as 349/2019."""
    date: datetime.date | None
    """The notice's date."""


def _fields(model: type[Model], without: set[str], **replaced: Any) -> dict[str, Any]:
    """Returns a model's fields for `create_model`, so that a field added to it appears in the brief form too."""
    fields = {name: (field.annotation, field) for name, field in model.model_fields.items() if name not in without}
    return fields | replaced


BriefEvent = create_model(
    "BriefEvent",
    __base__=Model,
    __doc__="An event without its worked example and mentions, and with its contracts as codes.",
    **_fields(
        Event,
        without={"worked_example", "mentions"},
        contracts=(list[str], Field(description="The code of each contract that the notice lists.")),
    ),
)
_BriefFields = create_model(
    "_BriefFields",
    __base__=Model,
    **_fields(
        FeedEntry,
        without={"follow_up", "warnings", "source"},
        notice=(BriefNotice, Field(description="The notice that gives the event.")),
        event=(BriefEvent, Field(description="The event with all its current terms.")),
    ),
)


class BriefEntry(_BriefFields):  # type: ignore[valid-type,misc]
    """One change to the events in force, with only what an adjuster needs."""

    @classmethod
    def of(cls, entry: FeedEntry) -> Self:
        """Returns the short form of an entry."""
        data = entry.model_dump()
        data["event"]["contracts"] = [contract.code for contract in entry.event.contracts]
        brief: Self = cls.model_validate(data)
        return brief

    def as_feed_entry(self) -> FeedEntry:
        """Returns a full entry with the same terms. It has no worked example and no warnings."""
        data = self.model_dump()
        codes = data["event"]["contracts"]
        data["event"]["contracts"] = [read_contract_code(code) or Contract(code=code) for code in codes]
        return FeedEntry.model_validate({**data, "source": Source(path=f"feed entry {self.cursor}")})
