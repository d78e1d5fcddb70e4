"""Groups the records that wait by their cause, so that a person can clear each group in one step."""

from collections import Counter, defaultdict
from datetime import date
from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.models import Waiting, Wording
from jse_notices.archive.review import wordings
from jse_notices.archive.review.views import QueueGroup, Verb
from jse_notices.archive.review.waiting import list_waiting
from jse_notices.archive.storage import store
from jse_notices.archive.summary import RecordSummary


class _Cause(NamedTuple):
    title: str
    suggestion: Verb | None = None
    codes: str = ""
    """The codes of the findings that put a record in this group, where its kind does not decide."""


_CAUSES = {
    "follow_up": _Cause("A later notice about an event", "settle"),
    "marked_copy": _Cause("A copy with a stamp, a mark or added words", "settle"),
    "rival": _Cause("Two notices that seem to give one event", "settle"),
    "copies_differ": _Cause("Copies of one notice that disagree", "dismiss"),
    "new_reading": _Cause("In force, but doubted by a new reading", "approve"),
    "wording": _Cause("An unknown sentence", "accept"),
    "typo": _Cause("One value that seems to be a typo", "correct"),
    "no_method": _Cause("An event that needs a method", "correct"),
    "not_a_notice": _Cause("Not a market notice", "dismiss"),
    "unreadable": _Cause("A file that cannot be read", "dismiss"),
    "cut_short": _Cause("A notice that is cut short", "dismiss", "notice_truncated missing_page page_unreadable"),
    "page": _Cause(
        "A mark or a picture on the page", codes="page_mark struck_text hidden_text stray_text unread_picture"
    ),
    "scan": _Cause("A scan that may be misread", "approve", "ocr_doubt ocr_used"),
    "missing_term": _Cause("A term that was not found", "correct", "missing_field missing_contract_list"),
    "dates": _Cause(
        "Dates that do not agree",
        "approve",
        "date_mismatch weekday_mismatch not_a_trading_day ex_date_not_next date_order unreadable_date",
    ),
    "not_understood": _Cause(
        "Words that were not understood",
        "approve",
        "unknown_wording unread_instruction unexplained_figure unread_calculation unread_contract_row misplaced_text",
    ),
    "new_rule": _Cause("A rule that no real notice has shown", "approve", "unusual_rule"),
    "other": _Cause("A check that failed", "approve"),
}
_KEY_BY_CODE = {code: key for key, cause in _CAUSES.items() for code in cause.codes.split()}


def group_waiting(sql: Connection, today: date) -> list[QueueGroup]:
    """Returns the groups in the order of their most urgent records."""
    waiting = list_waiting(sql, today)
    summaries = {item.id: store.load_summary(sql, item.id) for item in waiting}
    counts = Counter(wording for item in waiting if item.kind == "wording" for wording in summaries[item.id].wordings)
    groups: dict[str, list[Waiting]] = defaultdict(list)
    for item in waiting:
        groups[_key(item, summaries[item.id], counts)].append(item)
    holding = wordings.holding(sql)
    result = []
    for key, items in groups.items():
        kind, cause = items[0].kind, _CAUSES[key.partition("-")[0]]
        shared = [w for w in holding if kind == "wording" and all(w.id in summaries[i.id].wordings for i in items)]
        result.append(
            QueueGroup(
                key=key,
                kind=kind,
                title=_title(shared) if shared else cause.title,
                records=items,
                suggestion=cause.suggestion,
                wordings=shared,
            )
        )
    return result


def _key(item: Waiting, summary: RecordSummary, counts: Counter[str]) -> str:
    if item.kind == "wording":
        return f"wording-{max(sorted(summary.wordings), key=counts.__getitem__)}"
    if item.status == "not_a_notice":
        return "not_a_notice"
    if item.kind != "other":
        return item.kind
    return "cut_short" if summary.is_cut_short else _KEY_BY_CODE.get(summary.problem_code or "", "other")


def _title(shared: list[Wording]) -> str:
    if all(wording.kind == "picture" for wording in shared):
        return "An unknown picture in a page's head or foot"
    if len(shared) == 1:
        return _CAUSES["wording"].title
    return "An unknown footer or signature" if all(wording.group for wording in shared) else "Unknown sentences"
