"""Reads the body of a notice that gives an event or follows one up, and accounts for its every word."""

from dataclasses import dataclass

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.coverage.form_dates import find_form_dates, with_form_dates
from jse_notices.extract.coverage.passages import Passage, facts_of, passages_of, with_header
from jse_notices.extract.coverage.removed_text import flag_removed_text
from jse_notices.extract.coverage.sentence_coverage import Coverage, find_coverage
from jse_notices.extract.coverage.slots import Slot, find_slots
from jse_notices.extract.coverage.unknown_wording import flag_unknown, own_terms
from jse_notices.extract.event.events import build_events
from jse_notices.extract.follow_up import FOLLOW_UP_FACTS, read_follow_up
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.notice.header import Header
from jse_notices.extract.notice.links import Links
from jse_notices.extract.notice.truncation import flag_missing_parts
from jse_notices.extract.outline.approvals import flag_future_approvals
from jse_notices.extract.outline.whole_notice import check_whole_notice
from jse_notices.extract.statements import Statements, read_statements
from jse_notices.model.event import Event
from jse_notices.model.findings import warning
from jse_notices.model.record import Record
from jse_notices.model.text import Span
from jse_notices.wording.search import Search

_OUTCOMES = {"confirmed": "confirmed", "changed": "changed", "called_off": "off", "vote_failed": "voted down"}


@dataclass
class BodyReader:
    """Reads one notice's body, after its header and links are known."""

    text: Cleaned
    header: Header
    sentences: list[Span]
    links: Links
    evidence_log: EvidenceLog

    def fill(self, record: Record, gives_event: bool) -> None:
        """Gives the record its events or its follow-up, with a finding for whatever was not understood."""
        statements, noted = self._read_statements()
        events = build_events(statements, self.links.sentences, noted) if gives_event else []
        if not (statements.table.rows or statements.calculations.steps):
            slots, coverage = self._coverage(statements, [], FOLLOW_UP_FACTS, self.evidence_log)
            follow_up = read_follow_up(coverage, statements, self.evidence_log)
            self.evidence_log.unknown += [] if events else coverage.unknown
            says_more = self.header.notice.withdraws or any(event.adjustment.method or event.ratio for event in events)
            if follow_up and not (coverage.unknown and says_more):
                # In "the dividend in Notice 12 is cancelled", it is not the notice that is withdrawn.
                record.notice.withdraws = None
                self.evidence_log.spans.pop("notice.withdraws", None)
                record.follow_up = follow_up
                message = f"It says that an earlier notice's event is {_OUTCOMES[follow_up.outcome]}."
                self.evidence_log.findings.append(warning("follow_up", message, "follow_up"))
                self._report(statements, [], slots, coverage, FOLLOW_UP_FACTS)
                flag_future_approvals(coverage.clauses, statements, self.evidence_log)
                return
        if self.header.notice.withdraws and not events:
            self._flag_partial_withdrawal(statements)
        if events:
            record.events = self._checked_events(statements, events, noted)

    def _read_statements(self) -> tuple[Statements, EvidenceLog]:
        """Reads the statements into a copy of the log, which is dropped if the notice turns out to give no event."""
        noted = EvidenceLog(self.text.flat, dict(self.evidence_log.spans), list(self.evidence_log.findings))
        return read_statements(self.text, self.header, self.sentences, self.links.retracted, noted), noted

    def _checked_events(self, statements: Statements, events: list[Event], noted: EvidenceLog) -> list[Event]:
        """Fits the notice to the forms. Where a form supplies a date, the events are built again with it."""
        facts = facts_of(events)
        slots, coverage = self._coverage(statements, events, facts, noted)
        if coverage.unknown and (
            dates := find_form_dates(self.text.layout, self._passages(statements, facts), slots, coverage.unknown)
        ):
            statements, noted = self._read_statements()
            statements = with_form_dates(statements, dates)
            events = build_events(statements, self.links.sentences, noted)
            facts = facts_of(events)
            slots, coverage = self._coverage(statements, events, facts, noted)
        self.evidence_log.spans, self.evidence_log.findings = noted.spans, noted.findings
        self._report(statements, events, slots, coverage, facts)
        check_whole_notice(events, statements, coverage, self.evidence_log)
        return events

    def _flag_partial_withdrawal(self, statements: Statements) -> None:
        """Reports a withdrawal that may cover only part of a notice. Its reasons do not matter, and are not read."""
        flat, facts, passages = self.text.flat, FOLLOW_UP_FACTS | {"body", "withdrawal"}, []
        for start, end in set(self.links.sentences) - {self.header.subject}:
            last = max((span.end for _, span in self.links.cited if start <= span.start < end), default=start)
            reason = Search("GIVES_REASON").first(flat, Span(last, end))
            passages.append(Passage(Span(start, reason.start if reason else end), facts))
        slots = find_slots(self.header, self.links, statements, [], self.evidence_log)
        unknown = find_coverage(self.text.layout, with_header(sorted(passages), self.header), slots).unknown
        flag_unknown(unknown, own_terms(slots, [], []), self.evidence_log)

    def _coverage(
        self, statements: Statements, events: list[Event], facts: frozenset[str], evidence_log: EvidenceLog
    ) -> tuple[list[Slot], Coverage]:
        slots = find_slots(self.header, self.links, statements, events, evidence_log)
        return slots, find_coverage(self.text.layout, self._passages(statements, facts), slots)

    def _passages(self, statements: Statements, facts: frozenset[str]) -> list[Passage]:
        return passages_of(self.text.flat, self.header, statements.table, facts)

    def _report(
        self, statements: Statements, events: list[Event], slots: list[Slot], coverage: Coverage, facts: frozenset[str]
    ) -> None:
        """Reports what is missing from the notice, and the words that no form covers."""
        operative_ends = [
            *(step.span.end for step in statements.calculations.steps),
            *(scaling.span.end for scaling in statements.scalings),
            *(p.value.end for p in statements.labelled if p.label.kind not in ("OTHER_DATE", "RECORD_DATE")),
        ]
        flag_missing_parts(self.text, self.header.body, max(operative_ends, default=0), self.evidence_log)
        if coverage.unknown:
            self.evidence_log.unknown += coverage.unknown
            flag_unknown(coverage.unknown, own_terms(slots, statements.terms, events), self.evidence_log)
        flag_removed_text(self.text, self.header, slots, facts, self.evidence_log)
