"""Holds an event while it is being filled in, with the statements and the parts of the text that speak of it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from jse_notices.extract.found import EvidenceLog, Found, T
from jse_notices.extract.prose.labels import Labelled
from jse_notices.extract.statements import Statements
from jse_notices.model.event import Event, Mention, Place
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern

_LISTED_TOGETHER = pattern(r"\w{0,6}\)?(?: \w+){0,2} ?(?:,|/|&|\b(?:and|or)\b).{0,80}")


class _Stretch(NamedTuple):
    """A part of the body and its topics. `named` is False where they are only carried over from an earlier part."""

    start: int
    topics: frozenset[str]
    named: bool


class Topics:
    """Divides the body among topics of one sort: the underlyings, or the actions."""

    def __init__(self, statements: Statements, mentions: Sequence[Found[str]]) -> None:
        self._stretches = [_Stretch(0, frozenset(), named=False)]
        values = [term.start for term in statements.terms.of_kind("MONEY", "NUMBER", "COUNT", "DATE")]
        mentions = sorted(mentions, key=lambda mention: mention.span)
        starts = [mention.span.start for mention in mentions]
        for sentence in statements.sentences:
            inside = mentions[bisect_left(starts, sentence.start) : bisect_left(starts, sentence.end)]
            self._stretches += _divide(statements.text.flat, sentence, inside, values) or [
                _Stretch(sentence.start, self._stretches[-1].topics, named=False)
            ]
        self._starts = [stretch.start for stretch in self._stretches]

    def at(self, offset: int) -> _Stretch:
        return self._stretches[bisect_right(self._starts, offset) - 1]


def _divide(flat: str, sentence: Span, mentions: Sequence[Found[str]], values: list[int]) -> list[_Stretch]:
    """Divides a sentence at each topic that it names. Topics that are listed together share what follows."""
    stretches: list[_Stretch] = []
    previous_end = sentence.start
    for topic, span in mentions:
        figure_between = bisect_left(values, previous_end) != bisect_left(values, span.start)
        if stretches and not figure_between and _LISTED_TOGETHER.fullmatch(flat, previous_end, span.start):
            stretches[-1] = stretches[-1]._replace(topics=stretches[-1].topics | {topic})
        else:
            stretches.append(_Stretch(span.start if stretches else sentence.start, frozenset({topic}), named=True))
        previous_end = span.end
    return stretches


@dataclass(frozen=True)
class EventText:
    """One event's part of the text. With no topics, as in most notices, that is all of it."""

    topics: Sequence[tuple[Topics, str]] = ()

    def owns(self, span: Span) -> bool:
        return all(not (found := topics.at(span.start).topics) or own in found for topics, own in self.topics)

    def is_general(self, span: Span) -> bool:
        """Tells whether the sentence names no other event."""
        return all(not (at := topics.at(span.start)).named or own in at.topics for topics, own in self.topics)

    def select(self, items: Iterable[T], span_of: Callable[[T], Span]) -> list[T]:
        """Returns the event's own items or, where it has none, those stated once for all."""
        items = list(items)
        if not self.topics:
            return items
        own = [item for item in items if self.owns(span_of(item))]
        return own or [item for item in items if self.is_general(span_of(item))]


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
