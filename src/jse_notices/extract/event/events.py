"""Builds a notice's events from its statements: one for each share and kind of action that it treats."""

from itertools import pairwise, product

import regex

from jse_notices.extract.event import amounts
from jse_notices.extract.event.adjustment import Treated, fill_adjustments
from jse_notices.extract.event.draft import Draft, EventText, Topics
from jse_notices.extract.event.example import fill_example
from jse_notices.extract.event.key_dates import fill_dates
from jse_notices.extract.event.leftovers import flag_leftovers
from jse_notices.extract.event.treatment import read_treatment
from jse_notices.extract.event.underlying import fill_shares
from jse_notices.extract.found import EvidenceLog, Found, T
from jse_notices.extract.statements import Statements
from jse_notices.model import limits
from jse_notices.model.event import LEGACY_ENDINGS, Event
from jse_notices.model.findings import error
from jse_notices.model.kinds import DIVIDEND_EVENTS, KINDS, NEW_SHARE_EVENTS, EventType
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search

_ISO_RULES = {"BIDS": "REPURCHASE_OFFER", "TEND": "TENDER_OFFER", "DECR": "PAR_VALUE_CUT", "SHPR": "SHARE_PREMIUM"}

_LISTED_TOGETHER = pattern(r" ?(?:,|and|&|/|, and)(?!.*\b(?:by|to|into|from|with|for)\b).{0,80}")


def build_events(statements: Statements, link_sentences: list[Span], evidence_log: EvidenceLog) -> list[Event]:
    """Return one event for each share and action, and report whatever none of them accounts for."""
    underlyings = _find_underlyings(statements)
    actions = _find_actions(statements)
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
            topics.append((by_action, _action_of(action.value)))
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
    treated = {_action_of(action.value) for action in actions}
    places = [Found[str](_action_of(kind.value), kind.span) for kind in statements.body_kinds]
    return [p for p in places if p.value in treated and not _is_background(statements.text.flat, p.span)]


def _fill(draft: Draft, underlying: Found[str] | None) -> None:
    event = draft.event
    fill_shares(draft, underlying)
    fill_dates(draft)
    _fill_condition(draft)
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


def _fill_condition(draft: Draft) -> None:
    event, flat = draft.event, draft.statements.text.flat
    conditions = [
        c for c in draft.statements.conditions if draft.own_text.owns(c.span) or draft.own_text.is_general(c.span)
    ]
    awaited = [condition.span for condition in conditions if condition.value == "awaited"]
    standings = {condition.value for condition in conditions}
    if awaited:
        event.conditional = True
        event.condition = draft.cite("condition", Found(flat[awaited[0].start : awaited[0].end], awaited[0]))
        for said in draft.own_text.select(draft.statements.instructions, lambda found: found.span):
            if said.value == "no_reversal":
                event.adjusts_regardless = draft.cite("adjusts_regardless", Found(True, said.span))
    if awaited and ("all_settled" in standings or not draft.own_text.owns(awaited[0])):
        doubt = awaited[0]
    elif standings == {"unclear"}:
        doubt = conditions[0].span
    else:
        return
    draft.evidence_log.flag("unclear_condition", "It is unclear whether the event still awaits this: {}.", doubt)


def _find_underlyings(statements: Statements) -> list[Found[str]]:
    """Return the codes of the shares whose contracts are treated."""
    codes = statements.codes
    in_subject = list({code.value: code for code in reversed(statements.subject_codes)}.values())[::-1]
    in_subject.sort(key=lambda code: code.span)
    if not in_subject:
        declaring = [share for share in codes.shares if share.span in codes.declaring]
        rows = [Found(row.value.underlying or "", row.span) for row in statements.table.rows]
        return (declaring or codes.shares or codes.scope_sentences or codes.held or rows)[:1]
    together = in_subject[:1]
    for before, code in pairwise(in_subject):
        between = Span(before.span.end, code.span.start)
        names_action = any(kind.span.overlaps(between) for kind in statements.subject_kinds)
        if names_action or not _LISTED_TOGETHER.fullmatch(statements.text.flat, *between):
            break
        together.append(code)
    held = {code.value for code in codes.held + codes.scope_sentences}
    is_target_first = (
        len(in_subject) > 1
        and " by " in statements.text.flat[in_subject[0].span.start : in_subject[1].span.end].lower()
    )
    if held and not is_target_first and not held & {code.value for code in together}:
        # In "A (AAA) offer for B (BBB)", the body shows whose contracts are treated.
        together = [code for code in in_subject if code.value in held][:1] or together
    return _prefer_code_in_body(statements, together)


def _prefer_code_in_body(statements: Statements, underlyings: list[Found[str]]) -> list[Found[str]]:
    """Use the body's code where only the subject has another one. The checks then report the difference."""
    codes = statements.codes
    in_body = {code.value for code in codes.shares + codes.held + codes.scope_sentences}
    if (
        len(underlyings) == 1
        and codes.shares
        and underlyings[0].value in (codes.shares[0].value + end for end in LEGACY_ENDINGS)
    ):
        return codes.shares[:1]  # The subject gives the legacy series.
    if len(underlyings) == 1 and underlyings[0].value not in in_body and codes.shares:
        first = codes.shares[0]
        if any(code.value == first.value for code in codes.held + codes.scope_sentences):
            return [first]
    return underlyings


def _find_actions(statements: Statements) -> list[Found[EventType]]:
    """Return the kinds of action in the notice's order. A special dividend and a capital reduction count as one."""
    flat = statements.text.flat
    in_body = statements.body_kinds
    if statements.subject_kinds:
        conditions = [condition.span for condition in statements.conditions]
        in_body = [
            kind
            for kind in in_body
            if not any(kind.span.overlaps(condition) for condition in conditions)
            and not _is_background(flat, kind.span)
        ]
    first_mentions: dict[EventType, Found[EventType]] = {}
    for kind in statements.subject_kinds + in_body:
        first_mentions.setdefault(_action_of(kind.value), kind)
    in_subject = {kind.value for kind in statements.subject_kinds}
    for part in [part for part in first_mentions if any(whole in first_mentions for whole in KINDS[part].part_of)]:
        # A subject may announce a delisting beside its cause, but a takeover only where it treats one.
        if part not in in_subject or part == "delisting":
            del first_mentions[part]
    pays_cash = any(
        pair.label.kind in ("SPECIAL", "CAPITAL") and pair.value.kind != "DATE" for pair in statements.labelled
    )
    if "unbundling" in first_mentions and not pays_cash:
        first_mentions.pop("special_dividend", None)  # A distribution in specie pays no cash.
    elif "special_dividend" in first_mentions and Search("TREATED_AS_DIVIDEND").in_any(flat, statements.sentences):
        first_mentions.pop("unbundling", None)
    return list(first_mentions.values())


def _is_background(flat: str, kind: Span) -> bool:
    """Return whether an action is named only as background, as in "following the recent unbundling"."""
    return Search("BACKGROUND").fits(flat[max(0, kind.start - 60) : kind.start].rpartition(". ")[2])


def _action_of(kind: EventType) -> EventType:
    """Return the kind under which an event is grouped. All payments that go ex together are one action."""
    return "special_dividend" if kind in DIVIDEND_EVENTS else kind
