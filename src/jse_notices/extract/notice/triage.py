"""Decides whether a text treats a corporate action. When in doubt it does, and a person looks."""

from collections.abc import Iterable

import regex

from jse_notices.extract.dates import DATE
from jse_notices.extract.found import pattern
from jse_notices.extract.kinds import find_kinds
from jse_notices.extract.notice.header import Header
from jse_notices.extract.shares import COMPANY_FORM, bracketed_codes
from jse_notices.model.text import Span

_CORPORATE_ACTION = pattern(r"\bcorporate.{1,3}(?:action|event)")
_TREATMENT = pattern(r"\b(?:treatment|adjustments?)\b")
_COMPANY = pattern(rf"\b{COMPANY_FORM}\b")
_ORDINARY_SUBJECT = pattern(
    r"\b(?:margins?|imrs?|fees?|calendar|holidays?|trading hours|member(?:ship|s|'s)?|broker|can.?do|exotic|"
    r"(?<!de.?)listing of|new (?:\w+ ){0,4}(?:futures?|options?|contracts?|listings?)|introduction|launch|"
    r"guidance|guidelines?|policy|rules?|directives?|consultation|training|workshop|system|testing|upgrade|"
    r"methodology|index review|specifications?|dividend futures?|price list|silos?|delivery points?)\b"
)
_MEMBER = pattern(
    r"\b(?:member(?:ship|'s)?|broker) (?:code|of|name|firm)|\b(?:trading|clearing|equity|derivatives|a) member\b"
)
_DERIVATIVES = r"\b(?:positions?|futures|contracts|options|strikes?|CFDs|SSFs)\b"
_TREATS_DERIVATIVES = pattern(
    rf"{_DERIVATIVES}.{{0,120}}?\b(?:be|are|is|been) (?:\w+ )?(?:adjusted|closed|multiplied|divided|increased|reduced|"
    r"moved|transferred|converted|migrated|renamed|replaced|terminated|settled|expired|scaled|restated|rebased)\b|"
    rf"\b(?:adjust(?:ments?|s|ing)?|close.?out|multiply|move|transfer)\b.{{0,80}}?{_DERIVATIVES}|"
    r"\b(?:positions?|futures|options?) factor\b"
)
_HYPOTHETICAL = pattern(
    r"\b(?:in the (?:event|case)|should (?:a|an|the|there)|if (?:a|an|there)|any (?:corporate|special))\b"
)
_EVENT_DATE_LABEL = pattern(r"\b(?:LDT|last (?:day|date) to trade|ex\W{0,3}(?:div\w* )?date|go(?:es|ing)? ex)\b")
_EX_DATE = pattern(r"\bex\W{0,3}date\b")
# Only an exchange adjusts other people's positions; an issuer of shares or warrants does not.
_EXCHANGE_VOICE = pattern(
    r"\b(?:(?:futures|CFD|derivatives?|open|current|existing) (?:positions?|factor)|position factor|"
    r"single stock futures?|"
    r"all contracts where|adjustments? (?:\w+ ){1,6}positions|JSE will adjust)"
)
_PRICE_RATIO = pattern(r"\badjusted price ?=|spot price ?/ ?adjusted")
_WARRANT = pattern(r"\bwarrants?\b")


def treats_corporate_action(flat: str, header: Header, sentences: list[Span]) -> bool:
    if not header.is_market_notice:
        return _reads_like_treatment_without_header(flat, header.body, sentences)
    subject = header.subject
    subject_kinds = {kind.value for kind in find_kinds(flat, subject)}
    ordinary = _ORDINARY_SUBJECT.search(flat, *subject)
    announced = _CORPORATE_ACTION.search(flat, *subject)
    subject_share = bool(bracketed_codes(flat, subject))
    if (
        subject_share
        and (announced or _TREATMENT.search(flat, *subject))
        and (subject_kinds or (announced and not ordinary))
    ):
        return True

    # The subject does not settle it, so the body has to.
    definite = [sentence for sentence in sentences if not _HYPOTHETICAL.search(flat, *sentence)]
    treats = _any(_TREATS_DERIVATIVES, flat, definite)
    dated = any(_EVENT_DATE_LABEL.search(flat, *s) and DATE.search(flat, *s) for s in definite)
    action = _names_an_action(flat, [subject, *definite])
    about_member = subject_kinds and subject_kinds <= {"name_change", "takeover"} and not announced
    if about_member and _any(_MEMBER, flat, [subject, *sentences]):
        return treats and dated and action
    if ordinary:
        return treats and action and (dated or bool(subject_share and subject_kinds))
    if (subject_kinds or announced or _TREATMENT.match(flat, *subject)) and _concerns_share(flat, header, treats):
        return True
    if not treats:
        return dated and action and "equity_derivatives" in (header.notice.markets or [])
    signs = (action, dated, _names_share(flat, header))
    return subject_share or sum(signs) >= 2 or _any(_PRICE_RATIO, flat, definite) or _any(_EX_DATE, flat, definite)


def _concerns_share(flat: str, header: Header, treats: bool) -> bool:
    markets = header.notice.markets
    for_derivatives = markets is None or "equity_derivatives" in markets
    named = bracketed_codes(flat, header.subject) or _COMPANY.search(flat, *header.subject)
    return bool((named and (treats or for_derivatives)) or (treats and for_derivatives))


def _names_share(flat: str, header: Header) -> bool:
    return bool(bracketed_codes(flat, Span(header.subject.start, header.body.end)))


def _reads_like_treatment_without_header(flat: str, body: Span, sentences: list[Span]) -> bool:
    if not _EXCHANGE_VOICE.search(flat, *body) or len(_WARRANT.findall(flat, *body)) > 1:
        return False
    if _PRICE_RATIO.search(flat, *body):
        return True
    return _any(_TREATS_DERIVATIVES, flat, sentences) and (
        _names_an_action(flat, sentences) or _any(_EVENT_DATE_LABEL, flat, sentences)
    )


def _names_an_action(flat: str, spans: list[Span]) -> bool:
    return any(find_kinds(flat, span) for span in spans) or _any(_CORPORATE_ACTION, flat, spans)


def _any(wording: regex.Pattern[str], flat: str, spans: Iterable[Span]) -> bool:
    return any(wording.search(flat, *span) for span in spans)
