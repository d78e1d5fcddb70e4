"""Works out which spans of a notice's source a page marks, and cuts the text at their edges."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

import regex

from jse_notices.model.cause import Sighting
from jse_notices.model.findings import Finding
from jse_notices.model.paths import evidence_path
from jse_notices.model.record import Record
from jse_notices.model.text import PAGE_BREAK, Span
from jse_notices.write.cause_text import split_findings

Tone = Literal["failed", "agrees", "differs"]
_STRONGEST_FIRST: tuple[Tone, ...] = ("failed", "agrees", "differs")

_UNSHOWABLE = regex.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LINE_END = regex.compile(r"\r\n?")


class Marks:
    """The marked spans of one record. Each has a key, by which a field or a finding points to it.

    Where a page shows several notices, each needs its own `prefix`, so that their keys differ.
    """

    def __init__(self, record: Record, prefix: str = "") -> None:
        self._record, self._prefix = record, prefix
        self.keys: dict[Span, str] = {}
        self._tones: dict[str, Tone] = {}
        for evidence in record.evidence.values():
            self._key(Span(evidence.start, evidence.end))
        # Figures that are worked from a typo fail their checks but are right, so only the typo is marked as wrong.
        doubted = [finding.field for finding in split_findings(record)[1] if finding.severity == "error"]
        self.mark(doubted, "failed")
        for suspect in record.cause.suspects if record.cause else ():
            for sighting in suspect.expected_in:
                self._tones.setdefault(self.of_sighting(sighting), "agrees")
            for sighting in suspect.stated_in:
                self.of_sighting(sighting)
            self._tones[self.of_sighting(suspect.stated_in[0])] = "failed"
            doubted += suspect.correction
        self._doubted = {evidence_path(record, field) or field for field in doubted}

    def _key(self, span: Span) -> str:
        return self.keys.setdefault(span, f"{self._prefix}{len(self.keys)}")

    def of_field(self, field: str | None) -> str | None:
        evidence = self._record.evidence.get(evidence_path(self._record, field) or "")
        return self._key(Span(evidence.start, evidence.end)) if evidence else None

    def of_finding(self, finding: Finding) -> str | None:
        """Return the key of the finding's words, or else of its place on a PDF's page."""
        place = f"{self._prefix}finding{self._record.findings.index(finding)}" if finding.page else None
        return self.of_field(finding.field) or place

    def is_doubted(self, field: str) -> bool:
        return (evidence_path(self._record, field) or field) in self._doubted

    def of_sighting(self, sighting: Sighting) -> str:
        return self._key(Span(sighting.start, sighting.end))

    def mark(self, fields: Iterable[str | None], tone: Tone) -> None:
        for key in filter(None, map(self.of_field, fields)):
            self._tones.setdefault(key, tone)

    def tone(self, keys: Iterable[str]) -> Tone | None:
        """Return the colour of text that all these spans cover."""
        tones = set(map(self._tones.get, keys))
        return next((tone for tone in _STRONGEST_FIRST if tone in tones), None)


class Segment(NamedTuple):
    """A piece of the source text, with the keys of all the spans that cover it."""

    text: str
    keys: list[str]


def segments(text: str, keys: Mapping[Span, str]) -> list[Segment]:
    """Split the text wherever a span starts or ends. Spans may overlap, which HTML elements cannot."""
    opening: dict[int, set[str]] = defaultdict(set)
    closing: dict[int, set[str]] = defaultdict(set)
    for span, key in keys.items():
        opening[span.start].add(key)
        closing[span.end].add(key)
    result, active, start = [], set[str](), 0
    for edge in sorted({*opening, *closing, len(text)}):
        if edge > start:
            result.append(Segment(_showable(text[start:edge]), sorted(active)))
        active = (active | opening[edge]) - closing[edge]
        start = edge
    return result


def _showable(text: str) -> str:
    return _UNSHOWABLE.sub("\ufffd", _LINE_END.sub("\n", text)).replace(PAGE_BREAK, "\n\n┄┄┄┄┄┄ next page ┄┄┄┄┄┄\n\n")
