"""Reads the body of a notice that gives an event or follows one up, and accounts for its every word."""

from dataclasses import dataclass

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.coverage.form_dates import doubtful_dates, find_form_dates, with_form_dates
from jse_notices.extract.coverage.removed_text import flag_removed_text
from jse_notices.extract.coverage.sentence_coverage import (
    Coverage,
    Passage,
    facts_of,
    find_coverage,
    passages_of,
    with_header,
)
from jse_notices.extract.coverage.slots import Slot, find_slots
from jse_notices.extract.coverage.unknown_wording import flag_unknown, own_terms
from jse_notices.extract.event.events import build_events
from jse_notices.extract.follow_up import FOLLOW_UP_FACTS, gives_terms, read_follow_up
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.notice.header import Header
from jse_notices.extract.notice.links import Links
from jse_notices.extract.notice.truncation import flag_missing_parts
from jse_notices.extract.outline.whole_notice import check_whole_notice, flag_future_approvals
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
        statements = read_statements(self.text, self.header, self.sentences, self.links.retracted)
        has_working = statements.table.rows or any(line.result for line in statements.calculations)
        if not has_working and self._fill_follow_up(record, statements, gives_event):
            return
        if gives_event:
            record.events = self._events(self._with_form_dates(statements))
        elif self.header.notice.withdraws:
            self._flag_partial_withdrawal(statements)

    def _fill_follow_up(self, record: Record, statements: Statements, gives_event: bool) -> bool:
        """Reads the notice as a word on an earlier one's event, and tells whether that is what it is."""
        slots, coverage = self._coverage(statements, [], FOLLOW_UP_FACTS)
        follow_up = read_follow_up(coverage, statements, self.evidence_log)
        self.evidence_log.unknown += [] if gives_event else coverage.unknown
        says_more = self.header.notice.withdraws or (gives_event and gives_terms(statements))
        if follow_up is None or (coverage.unknown and says_more):
            return False
        # In "the dividend in Notice 12 is cancelled", it is not the notice that is withdrawn.
        record.notice.withdraws = None
        self.evidence_log.spans.pop("notice.withdraws", None)
        record.follow_up = follow_up
        message = f"It says that an earlier notice's event is {_OUTCOMES[follow_up.outcome]}."
        self.evidence_log.findings.append(warning("follow_up", message, "follow_up"))
        self._report(statements, [], slots, coverage, FOLLOW_UP_FACTS)
        flag_future_approvals(coverage.clauses, statements, self.evidence_log)
        return True

    def _with_form_dates(self, statements: Statements) -> Statements:
        dates = doubtful_dates(statements)
        if not dates:
            return statements
        facts = facts_of([Event(type=kind) for kind, _ in statements.subject_kinds + statements.body_kinds])
        slots = find_slots(self.header, self.links, statements, [], self.evidence_log)
        slots = [Slot("figure", span) if name == "money" else Slot(name, span) for name, span in slots]
        return with_form_dates(
            statements, find_form_dates(self.text.layout, self._passages(statements, facts), slots, dates)
        )

    def _events(self, statements: Statements) -> list[Event]:
        """Builds the events, and fits the notice to the forms that agree with them."""
        for code, message, span in statements.table.faults:
            self.evidence_log.flag(code, message, span)
        events = build_events(statements, self.links.sentences, self.evidence_log)
        facts = facts_of(events)
        slots, coverage = self._coverage(statements, events, facts)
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
        self, statements: Statements, events: list[Event], facts: frozenset[str]
    ) -> tuple[list[Slot], Coverage]:
        slots = find_slots(self.header, self.links, statements, events, self.evidence_log)
        return slots, find_coverage(self.text.layout, self._passages(statements, facts), slots)

    def _passages(self, statements: Statements, facts: frozenset[str]) -> list[Passage]:
        return passages_of(self.text.flat, self.header, statements.table, facts)

    def _report(
        self, statements: Statements, events: list[Event], slots: list[Slot], coverage: Coverage, facts: frozenset[str]
    ) -> None:
        """Reports what is missing from the notice, and the words that no form covers."""
        operative_ends = [
            *(line.span.end for line in statements.calculations if line.result),
            *(rule.factor.span.end for rule in statements.rules if rule.factor),
            *(p.value.end for p in statements.labelled if p.label.kind not in ("OTHER_DATE", "RECORD_DATE")),
        ]
        flag_missing_parts(self.text, self.header.body, max(operative_ends, default=0), self.evidence_log)
        if coverage.unknown:
            self.evidence_log.unknown += coverage.unknown
            flag_unknown(coverage.unknown, own_terms(slots, statements.terms, events), self.evidence_log)
        flag_removed_text(self.text, self.header, slots, facts, self.evidence_log)
