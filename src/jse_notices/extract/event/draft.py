"""Holds an event, and the statements that it is read from, while it is being filled in."""

from dataclasses import dataclass

from jse_notices.extract.event.event_text import EventText
from jse_notices.extract.found import EvidenceLog, Found, T
from jse_notices.extract.prose.labels import Labelled
from jse_notices.extract.statements import Statements
from jse_notices.model.event import Event, Mention, Place
from jse_notices.model.text import Span


@dataclass
class Draft:
    event: Event
    path: str
    statements: Statements
    own_text: EventText
    evidence_log: EvidenceLog
    siblings: list[str]
    """The codes of all the notice's underlyings."""

    @property
    def places(self) -> set[Span]:
        """Returns the places from which the event's fields have been read so far."""
        return {span for path, span in self.evidence_log.spans.items() if path.startswith(f"{self.path}.")}

    def cite(self, name: str, found: Found[T] | None) -> T | None:
        return self.evidence_log.cite(f"{self.path}.{name}", found)

    def mention(
        self,
        term: str,
        found: Found[str],
        place: Place = "body",
        currency: str | None = None,
        weekday: str | None = None,
    ) -> None:
        place = "subject" if self.statements.in_subject(found.span) else place
        self.cite(f"mentions[{len(self.event.mentions)}]", found)
        self.event.mentions.append(
            Mention(term=term, value=found.value, place=place, currency=currency, weekday=weekday)
        )

    def labelled(self, *labels: str, dates: bool = False) -> list[Labelled]:
        """Returns the event's figures, or dates, under these labels: the body's first, then the subject's."""
        pairs = [p for p in self.statements.labelled if p.label.kind in labels and (p.value.kind == "DATE") == dates]
        in_body = [pair for pair in pairs if not self.statements.in_subject(pair.value.span)]
        in_subject = [pair for pair in pairs if self.statements.in_subject(pair.value.span)]
        return self.own_text.select(in_body, lambda pair: pair.value.span) + in_subject
