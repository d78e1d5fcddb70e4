"""Builds a notice's events from its statements."""

from itertools import product

import regex

from jse_notices.extract.event import amounts, event_keys
from jse_notices.extract.event.adjustment import Treated, fill_adjustments
from jse_notices.extract.event.condition import fill_condition
from jse_notices.extract.event.draft import Draft
from jse_notices.extract.event.event_text import EventText, Topics
from jse_notices.extract.event.example import fill_example
from jse_notices.extract.event.key_dates import fill_dates
from jse_notices.extract.event.leftovers import flag_leftovers
from jse_notices.extract.event.treatment import read_treatment
from jse_notices.extract.event.underlying import fill_shares
from jse_notices.extract.found import EvidenceLog, Found, T
from jse_notices.extract.statements import Statements
from jse_notices.model import limits
from jse_notices.model.event import Event
from jse_notices.model.findings import error
from jse_notices.model.kinds import DIVIDEND_EVENTS, NEW_SHARE_EVENTS, EventType
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search

_ISO_RULES = {"BIDS": "REPURCHASE_OFFER", "TEND": "TENDER_OFFER", "DECR": "PAR_VALUE_CUT", "SHPR": "SHARE_PREMIUM"}


def build_events(statements: Statements, link_sentences: list[Span], evidence_log: EvidenceLog) -> list[Event]:
    """Return one event for each share and action, and report whatever none of them accounts for."""
    underlyings = event_keys.find_underlyings(statements)
    actions = event_keys.find_actions(statements)
    codes = [underlying.value for underlying in underlyings]
    by_share = Topics(statements, _code_places(statements, codes)) if len(codes) > 1 else None
    by_action = Topics(statements, _action_places(statements, actions)) if len(actions) > 1 else None
    pairs = list(product(_or_none(underlyings), _or_none(actions)))
    if len(pairs) > limits.EVENTS_PER_NOTICE:
        message = f"The notice treats over {limits.EVENTS_PER_NOTICE} events, and the rest were not read."
        evidence_log.findings.append(error("limit_exceeded", message))
    drafts = []
    for index, (underlying, action) in enumerate(pairs[: limits.EVENTS_PER_NOTICE]):
        topics = []
        if by_share and underlying:
            topics.append((by_share, underlying.value))
        if by_action and action:
            topics.append((by_action, event_keys.action_of(action.value)))
        draft = Draft(Event(type="other"), f"events[{index}]", statements, EventText(topics), evidence_log, codes)
        draft.event.type = draft.cite("type", action) or "other"
        _fill(draft, underlying)
        drafts.append(draft)
    has_new_share = any(draft.event.type in NEW_SHARE_EVENTS for draft in drafts)
    fill_adjustments([Treated(d, read_treatment(d, fill_example(d), has_new_share)) for d in drafts], link_sentences)
    flag_leftovers(statements, drafts, evidence_log)
    return [draft.event for draft in drafts]


def _or_none(items: list[Found[T]]) -> list[Found[T] | None]:
    return [*items] or [None]


def _code_places(statements: Statements, codes: list[str]) -> list[Found[str]]:
    wording = pattern(rf"\b({'|'.join(map(regex.escape, codes))})[QF]?\b")
    matches = (m for sentence in statements.sentences for m in wording.finditer(statements.text.flat, *sentence))
    return [Found(match[1].upper(), Span(*match.span())) for match in matches]


def _action_places(statements: Statements, actions: list[Found[EventType]]) -> list[Found[str]]:
    treated = {event_keys.action_of(action.value) for action in actions}
    places = [Found[str](event_keys.action_of(kind.value), kind.span) for kind in statements.body_kinds]
    return [p for p in places if p.value in treated and not event_keys.is_background(statements.text.flat, p.span)]


def _fill(draft: Draft, underlying: Found[str] | None) -> None:
    event = draft.event
    fill_shares(draft, underlying)
    fill_dates(draft)
    fill_condition(draft)
    if event.kind.has("dividends"):
        amounts.fill_dividends(draft)
    if event.type in DIVIDEND_EVENTS:
        _settle_dividend_type(draft)
    if event.type == "rights_offer":
        amounts.mention_cash_dividend(draft)
    if event.kind.has("price"):
        amounts.fill_price(draft)
    if event.kind.has("ratio"):
        amounts.fill_ratio(draft)
    event.iso_event_code = _narrower_iso_code(draft)


def _narrower_iso_code(draft: Draft) -> str | None:
    flat, spans = draft.statements.text.flat, [draft.statements.subject, *draft.statements.sentences]
    codes = draft.event.kind.iso_codes[1:]
    return next((code for code in codes if Search(_ISO_RULES[code]).in_any(flat, spans)), None)


def _settle_dividend_type(draft: Draft) -> None:
    """Set a payment's type from its declaration. The checks compare the subject's word with that."""
    event = draft.event
    declared = {dividend.type for dividend in event.dividends}
    if declared & {"special", "capital_reduction"}:
        event.type = "special_dividend" if "special" in declared else "capital_reduction"
    for kind in draft.statements.subject_kinds:
        if kind.value in DIVIDEND_EVENTS:
            draft.mention("type", Found(kind.value, kind.span))
    for term in draft.statements.terms.of_kind("CASH"):
        if draft.statements.in_subject(term.span) and len(draft.siblings) == 1:
            draft.mention("type", Found("cash_dividend", term.span))
