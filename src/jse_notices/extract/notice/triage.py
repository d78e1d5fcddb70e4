"""Decides whether a text treats a corporate action. When in doubt it does, and a person looks."""

from jse_notices.extract.kinds import find_kinds
from jse_notices.extract.notice.header import Header
from jse_notices.extract.sentences import operative_sentences
from jse_notices.extract.share_names import bracketed_codes
from jse_notices.model.text import Span
from jse_notices.values.dates import DATE
from jse_notices.wording.search import Search

_CORPORATE_ACTION, _TREATMENT, _COMPANY = Search("CORPORATE_ACTION"), Search("TREATMENT"), Search("COMPANY_WORD")
_TREATS_DERIVATIVES, _PRICE_RATIO = Search("TREATS_DERIVATIVES"), Search("PRICE_RATIO")
_EVENT_DATE_LABEL = Search("EVENT_DATE_LABEL")


def treats_corporate_action(flat: str, header: Header, sentences: list[Span]) -> bool:
    """Tells whether a market notice treats a corporate action, from its subject or else from its body."""
    subject = header.subject
    subject_kinds = {kind.value for kind in find_kinds(flat, subject)}
    ordinary = Search("ORDINARY_SUBJECT").first(flat, subject)
    announced = _CORPORATE_ACTION.first(flat, subject)
    opens_as_treatment = flat[subject.start : subject.end].lower().startswith(("treatment", "adjustment"))
    subject_share = bool(bracketed_codes(flat, subject))
    if (
        subject_share
        and (announced or _TREATMENT.first(flat, subject))
        and (subject_kinds or (announced and not ordinary))
    ):
        return True

    # The subject does not settle it, so the body has to.
    definite = [sentence for sentence in sentences if not Search("HYPOTHETICAL").first(flat, sentence)]
    treats = _TREATS_DERIVATIVES.in_any(flat, definite)
    dated = any(_EVENT_DATE_LABEL.first(flat, s) and DATE.search(flat, *s) for s in definite)
    action = _names_an_action(flat, [subject, *definite])
    about_member = subject_kinds and subject_kinds <= {"name_change", "takeover"} and not announced
    if about_member and Search("ABOUT_MEMBER").in_any(flat, [subject, *sentences]):
        return treats and dated and action
    if ordinary:
        return treats and action and (dated or bool(subject_share and subject_kinds))
    if (subject_kinds or announced or opens_as_treatment) and _concerns_share(flat, header, treats):
        return True
    if not treats:
        return dated and action and "equity_derivatives" in (header.notice.markets or [])
    signs = (action, dated, _names_share(flat, header))
    return (
        subject_share
        or sum(signs) >= 2
        or _PRICE_RATIO.in_any(flat, definite)
        or Search("NAMES_EX_DATE").in_any(flat, definite)
    )


def may_follow_up(flat: str, header: Header) -> bool:
    """Tells whether a notice could be about an earlier notice's event, and so is worth reading as a follow-up."""
    subject = header.subject
    names_event = bracketed_codes(flat, subject) or find_kinds(flat, subject) or _CORPORATE_ACTION.first(flat, subject)
    return bool(names_event or header.notice.cites) and not Search("ORDINARY_SUBJECT").first(flat, subject)


def _concerns_share(flat: str, header: Header, treats: bool) -> bool:
    markets = header.notice.markets
    for_derivatives = not markets or "equity_derivatives" in markets
    named = bracketed_codes(flat, header.subject) or _COMPANY.first(flat, header.subject)
    return bool((named and (treats or for_derivatives)) or (treats and for_derivatives))


def _names_share(flat: str, header: Header) -> bool:
    return bool(bracketed_codes(flat, Span(header.subject.start, header.body.end)))


def treats_without_header(flat: str, header: Header) -> bool:
    """Tells whether a text with no header is a treatment all the same, and no issuer's announcement."""
    body = header.body
    if not Search("EXCHANGE_VOICE").first(flat, body) or len(Search("WARRANT").matches(flat, body)) > 1:
        return False
    sentences = operative_sentences(flat, header.sentences)
    return bool(_PRICE_RATIO.first(flat, body)) or (
        _TREATS_DERIVATIVES.in_any(flat, sentences)
        and (_names_an_action(flat, sentences) or _EVENT_DATE_LABEL.in_any(flat, sentences))
    )


def _names_an_action(flat: str, spans: list[Span]) -> bool:
    return bool(find_kinds(flat, *spans)) or _CORPORATE_ACTION.in_any(flat, spans)
