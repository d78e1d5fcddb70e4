"""Fills in an event's underlying, its new underlying and its contracts."""

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.found import Found
from jse_notices.extract.share_names import COMPANY_FORM
from jse_notices.model.event import Share
from jse_notices.model.kinds import NEW_SHARE_EVENTS
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern

_LEGACY_CODE = pattern(r"[A-Z0-9]{3,4}[QF]")
_COMPANY = rf"""["']?(?P<name>(?:[\w&'.-]+ ){{1,7}}?{COMPANY_FORM}(?: {COMPANY_FORM}){{0,3}})\b"""
_NEW_NAME = pattern(
    rf"\b(?:name (?:from (?:\S+ ){{1,7}}?)?to|renamed(?: to| as)?|new name(?: will be| is|:| of)?) {_COMPANY}"
)
_ACQUIRER = pattern(rf"\b(?:acquired|taken over|offer|takeover|acquisition) (?:by|from) {_COMPANY}")


def fill_shares(draft: Draft, underlying: Found[str] | None) -> None:
    if underlying:
        draft.event.underlying = _share(draft, "underlying", underlying)
    if draft.event.type in NEW_SHARE_EVENTS:
        _fill_new_underlying(draft)
    _mention_underlying(draft)
    _fill_contracts(draft)


def _share(draft: Draft, name: str, code: Found[str]) -> Share:
    """Builds a share, with its name as the body spells it, since subjects are in capitals and sometimes misspelt."""
    statements = draft.statements
    in_subject, in_body = statements.names.get(code.value, (None, []))
    if in_subject and in_body:
        draft.mention(f"{name}.name", in_subject)
    return Share(
        code=draft.cite(f"{name}.code", next((s for s in statements.codes.shares if s.value == code.value), code)),
        name=draft.cite(f"{name}.name", in_body[0] if in_body else _respelt(draft, in_subject)),
    )


def _respelt(draft: Draft, name: Found[str] | None) -> Found[str] | None:
    """Finds the body's spelling of the subject's name, where the body repeats it with no code."""
    if name is None:
        return None
    flat = draft.statements.text.flat
    for sentence in draft.statements.sentences:
        at = flat[sentence.start : sentence.end].lower().find(name.value.lower())
        if at >= 0:
            span = Span(sentence.start + at, sentence.start + at + len(name.value))
            return Found(flat[span.start : span.end], span)
    return name


def _fill_new_underlying(draft: Draft) -> None:
    statements, event = draft.statements, draft.event
    others = [code for code in statements.codes.shares + statements.codes.new if code.value not in draft.siblings]
    others = sorted(draft.own_text.select(others, lambda code: code.span), key=lambda code: code.span)
    others += [code for code in statements.subject_codes if code.value not in draft.siblings]
    others = others or (statements.codes.listed if event.type == "name_change" else [])
    # "moved to NEWQ" names the new share's legacy series.
    named = {code.value for code in others}
    others = [code for code in others if code.value[:-1] not in named]
    if others:
        event.new_underlying = _share(draft, "new_underlying", others[0])
        for code in others:
            draft.mention("new_underlying.code", code)
    wording = _ACQUIRER if event.type == "takeover" else _NEW_NAME
    worded = next(filter(None, (wording.search(statements.text.flat, *s) for s in statements.sentences)), None)
    if worded and event.type != "unbundling":
        event.new_underlying = event.new_underlying or Share()
        if event.type == "name_change" or event.new_underlying.name is None:
            event.new_underlying.name = draft.cite(
                "new_underlying.name", Found(worded["name"], Span(*worded.span("name")))
            )


def _other_events_codes(draft: Draft) -> set[str]:
    """Returns the codes that the notice may name without contradicting this event."""
    statements, event = draft.statements, draft.event
    codes = set(draft.siblings)
    if any(kind.value in NEW_SHARE_EVENTS for kind in statements.subject_kinds + statements.body_kinds):
        codes |= {code.value for code in statements.subject_codes + statements.codes.shares + statements.codes.new}
    return codes - {event.underlying.code}


def _mention_underlying(draft: Draft) -> None:
    statements, event = draft.statements, draft.event
    codes, own, others = statements.codes, event.underlying.code, _other_events_codes(draft)
    for code in statements.subject_codes:
        is_legacy_series = code.value[:-1] == own and _LEGACY_CODE.fullmatch(code.value)
        if code.value not in others and not is_legacy_series:
            draft.mention("underlying.code", code)
    names_own = any(share.value == own for share in codes.shares)
    for index, share in enumerate(codes.shares):
        declares = share.span in codes.declaring or (index == 0 and not names_own)
        if share.value == own or (declares and share.value not in others):
            draft.mention("underlying.code", share, "declaration")
    for code in codes.scope_sentences:
        if code.value not in others:
            # Only the template's own sentence, "where X is the underlying", is known to keep a leftover code.
            is_standard = statements.text.flat[: code.span.start][-6:].lower() == "where "
            is_alone = len(codes.scope_sentences) <= len(draft.siblings)
            draft.mention("underlying.code", code, "scope_sentence" if is_standard and is_alone else "body")
    for code in codes.held:
        if code.value in others or code.value[:-1] in others:
            continue
        if code.value == own or not (code.value[:-1] == own or _LEGACY_CODE.fullmatch(code.value)):
            draft.mention("underlying.code", code)
        elif code.value not in event.legacy_codes:
            draft.cite(f"legacy_codes[{len(event.legacy_codes)}]", code)
            event.legacy_codes.append(code.value)


def _fill_contracts(draft: Draft) -> None:
    event = draft.event
    elsewhere = {*draft.siblings, *(code for code, _ in draft.statements.codes.baskets)}
    if event.type == "name_change" and event.new_underlying and event.new_underlying.code:
        elsewhere.add(event.new_underlying.code)
    elsewhere.discard(event.underlying.code or "")
    for row in draft.statements.table.rows:
        if row.value.underlying not in elsewhere:
            draft.cite(f"contracts[{len(event.contracts)}]", row)
            event.contracts.append(row.value.model_copy())
