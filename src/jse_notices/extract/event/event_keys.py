"""Works out which shares and which kinds of action a notice treats. The notice has one event for each pair."""

from itertools import pairwise

from jse_notices.extract.found import Found
from jse_notices.extract.statements import Statements
from jse_notices.model.event import LEGACY_ENDINGS
from jse_notices.model.kinds import DIVIDEND_EVENTS, KINDS, EventType
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search

_LISTED_TOGETHER = pattern(r" ?(?:,|and|&|/|, and)(?!.*\b(?:by|to|into|from|with|for)\b).{0,80}")


def find_underlyings(statements: Statements) -> list[Found[str]]:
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


def find_actions(statements: Statements) -> list[Found[EventType]]:
    """Return the kinds of action in the notice's order. A special dividend and a capital reduction count as one."""
    flat = statements.text.flat
    in_body = statements.body_kinds
    if statements.subject_kinds:
        conditions = [condition.span for condition in statements.conditions]
        in_body = [
            kind
            for kind in in_body
            if not any(kind.span.overlaps(condition) for condition in conditions) and not is_background(flat, kind.span)
        ]
    first_mentions: dict[EventType, Found[EventType]] = {}
    for kind in statements.subject_kinds + in_body:
        first_mentions.setdefault(action_of(kind.value), kind)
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


def is_background(flat: str, kind: Span) -> bool:
    """Return whether an action is named only as background, as in "following the recent unbundling"."""
    return Search("BACKGROUND").fits(flat[max(0, kind.start - 60) : kind.start].rpartition(". ")[2])


def action_of(kind: EventType) -> EventType:
    """Return the kind under which an event is grouped. All payments that go ex together are one action."""
    return "special_dividend" if kind in DIVIDEND_EVENTS else kind
