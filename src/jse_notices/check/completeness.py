"""Checks that a record holds every field that its type of event and its method need."""

from jse_notices.check.check_log import CheckLog
from jse_notices.check.rule import check_rule
from jse_notices.model.event import Event
from jse_notices.model.findings import Severity
from jse_notices.model.kinds import DIVIDEND_EVENTS, Method
from jse_notices.model.methods import share_counts
from jse_notices.model.record import Record, serial_and_year
from jse_notices.model.terms import field_label, spoken

_REGARDLESS = " Do not wait for it: the JSE adjusts regardless, and will not reverse."
_OWN_RULES: dict[Method | None, str] = {"stated_factors": "factors", "formula": "rules"}
_MISSING_MESSAGES = {
    "adjustment.rules": "The method formula needs at least one rule.",
    "adjustment.applies_to": "It is not stated whether the factor changes the positions or the contract size.",
    "adjustment.factors": "The method stated_factors needs a factor for positions, strikes or size, or a new code.",
}


def check_header(record: Record, check_log: CheckLog) -> None:
    """Check that the header has a number, a date and a subject, and that its market and year fit."""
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
    """Report each missing term, a rule that cannot be applied, and a condition that is still open."""
    for name in missing_terms(event) + _missing_example_values(event):
        not_found = f"Not found in the notice: the {field_label(name)}."
        check_log.flag("missing_field", name, _MISSING_MESSAGES.get(name, not_found))
    check_rule(event, check_log)
    if event.conditional:
        message = "The event still awaits a vote or an approval." + _REGARDLESS * bool(event.adjusts_regardless)
        check_log.flag("conditional_event", "condition", message, "warning")


def missing_terms(event: Event) -> list[str]:
    """Return the paths of the empty fields without which the event cannot be applied."""
    needed = {"underlying.code": event.underlying.code, **_needed_dates(event), **_needed_terms(event)}
    return [name for name, value in needed.items() if not value]


def _needed_dates(event: Event) -> dict[str, object]:
    method = event.adjustment.method
    if method == "close_out":
        return {"close_out_date": event.close_out_date}
    if method in _OWN_RULES and not any(rule.uses("close") for rule in event.adjustment.rules):
        # No closing price is used, so only the day on which the factors take effect matters.
        return {"ex_date": event.ex_date or event.close_out_date}
    if method == "no_adjustment" or (method is None and (event.kind.ends_in_close_out or event.type == "other")):
        return {"ldt": event.ldt or event.ex_date or event.close_out_date}
    return {"ldt": event.ldt, "ex_date": event.ex_date}


def _needed_terms(event: Event) -> dict[str, object]:
    method = event.adjustment.method
    if method in _OWN_RULES:
        # These stand in for every term that a factor would be worked out from.
        return {f"adjustment.{_OWN_RULES[method]}": getattr(event.adjustment, _OWN_RULES[method])}
    needed: dict[str, object] = {term: getattr(event, term) for term in event.kind.needs}
    if "dividends" in needed:
        needed["dividends"] = any(dividend.type != "cash" for dividend in event.dividends)
        needed |= {f"dividends[{i}].currency": dividend.currency for i, dividend in enumerate(event.dividends)}
    if method == "share_ratio":
        needed["ratio"] = share_counts(event)
    if method == "rights_ratio":
        needed["adjustment.applies_to"] = event.adjustment.applies_to
        needed |= {"price.currency": event.price.currency} if event.price else {}
    if method == "code_change" and "new_underlying" in needed:
        needed["new_underlying"] = event.new_underlying and event.new_underlying.code
    return needed


def _missing_example_values(event: Event) -> list[str]:
    """Return what a dividend's worked example lacks. Without the example, nothing confirms the amount."""
    if event.type not in DIVIDEND_EVENTS or event.adjustment.method in _OWN_RULES:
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
