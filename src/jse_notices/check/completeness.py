"""Checks that a record holds all that its kind needs."""

from jse_notices.check.check_log import CheckLog, spoken
from jse_notices.model.derived import share_counts
from jse_notices.model.event import DIVIDEND_EVENTS, SHARE_COUNT_EVENTS, Event, EventType, Method
from jse_notices.model.findings import Severity
from jse_notices.model.record import Record, serial_and_year

_KINDS_BY_METHOD: dict[Method, tuple[EventType, ...]] = {
    "price_ratio": DIVIDEND_EVENTS,
    "share_ratio": (*SHARE_COUNT_EVENTS, "takeover"),
    "code_change": ("name_change",),
    "close_out": ("takeover", "delisting"),
}
_REGARDLESS = " Do not wait for it: the JSE adjusts regardless, and will not reverse."


def check_header(record: Record, check_log: CheckLog) -> None:
    notice = record.notice
    severity: Severity = "error" if record.events else "warning"
    for name, value in (("number", notice.number), ("date", notice.date), ("subject", notice.subject)):
        if value is None:
            check_log.flag("missing_field", name, f"The notice's {name} was not found.", severity)
    if record.events and notice.markets is not None:
        check_log.compare(
            "market",
            "markets",
            "The market that is ticked",
            code="market_mismatch",
            stated=spoken(" and ".join(notice.markets)) or "none",
            recomputed="equity derivatives",
            passed="equity_derivatives" in notice.markets,
        )
    if notice.date and (numbered := serial_and_year(notice.number)):
        check_log.compare(
            "number_year",
            "number",
            "The year in the notice's number",
            code="number_year_mismatch",
            stated=numbered[1],
            recomputed=notice.date.year,
            severity=severity,
        )


def check_completeness(event: Event, check_log: CheckLog) -> None:
    for name in missing_terms(event) + _missing_example(event):
        check_log.flag("missing_field", name, f"Not found in the notice: the {spoken(name).replace('.', ' ')}.")
    method = event.adjustment.method
    if method is None:
        message = "The notice states no adjustment rule that is recognised and agrees with its terms. Read the notice."
        check_log.flag("unknown_method", "adjustment.method", message)
    elif event.type not in _KINDS_BY_METHOD.get(method, (event.type,)):
        check_log.flag(
            "unknown_method", "adjustment.method", f"The method {method} does not fit a {spoken(event.type)}."
        )
    if event.conditional:
        message = "The event still awaits a vote or an approval." + _REGARDLESS * bool(event.adjusts_regardless)
        check_log.flag("conditional_event", "condition", message, "warning")


def missing_terms(event: Event) -> list[str]:
    method = event.adjustment.method
    needed: dict[str, object] = {"underlying.code": event.underlying.code}
    if method == "close_out":
        needed["close_out_date"] = event.close_out_date
    elif method == "no_adjustment" or (method is None and event.type in ("takeover", "delisting", "other")):
        needed["ldt"] = event.ldt or event.ex_date or event.close_out_date
    else:
        needed |= {"ldt": event.ldt, "ex_date": event.ex_date}
    if event.type in DIVIDEND_EVENTS:
        needed["dividends"] = any(dividend.type != "cash" for dividend in event.dividends)
        needed |= {f"dividends[{i}].currency": dividend.currency for i, dividend in enumerate(event.dividends)}
    if event.type in (*SHARE_COUNT_EVENTS, "rights_offer", "unbundling"):
        needed["ratio"] = event.ratio
    if method == "share_ratio":
        needed["ratio"] = share_counts(event)
    if event.type == "rights_offer":
        needed["price"] = event.price
    if event.type == "name_change":
        needed["new_underlying"] = event.new_underlying and (event.new_underlying.code or method != "code_change")
    return [name for name, value in needed.items() if not value]


def _missing_example(event: Event) -> list[str]:
    """Without the example, nothing confirms a dividend's amount."""
    if event.type not in DIVIDEND_EVENTS:
        return []
    example = event.worked_example
    if example is None:
        return ["worked_example"]
    has_cash = any(dividend.type == "cash" for dividend in event.dividends)
    needed = {
        "closing_price": example.closing_price or (None if has_cash else example.spot_price),
        "adjusted_price": example.adjusted_price,
        "position_factor": example.position_factor,
    }
    if example.old_strike is not None:
        needed["new_strike"] = example.new_strike
    return [f"worked_example.{name}" for name, value in needed.items() if value is None]
