"""Reads what a later notice says of an earlier one's event, from the labels on the forms that it fits."""

import re

from jse_notices.extract.coverage.sentence_coverage import Coverage
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.statements import Statements
from jse_notices.extract.terms import Term
from jse_notices.model.base import plain
from jse_notices.model.event import DIVIDEND_NAMES, WEEKDAYS, Dividend, Mention
from jse_notices.model.kinds import DIVIDEND_EVENTS, KINDS
from jse_notices.model.record import FollowUp, Outcome

FOLLOW_UP_FACTS = frozenset({"follow_up", *KINDS, *DIVIDEND_NAMES})
"""A follow-up may speak of any kind of event or dividend, since it has no event of its own to agree with."""

_ENDINGS = {"called_off", "nothing_done", "vote_failed"}
_MAY_BE_A_RULE = ("no_adjustment", "positions_unchanged")


def gives_terms(statements: Statements) -> bool:
    """Tells whether a notice gives a ratio or a rule, as one with an event of its own does."""
    kinds = {kind for kind, _ in statements.subject_kinds + statements.body_kinds}
    may_be_left_alone = any(KINDS[kind].may_be_left_alone for kind in kinds)
    acts = ("moves_positions", "closes_out", *(_MAY_BE_A_RULE if may_be_left_alone else ()))
    gives_rule = any(rule.does in acts or (rule.factor and rule.factor.figures) for rule in statements.rules)
    return not kinds <= set(DIVIDEND_EVENTS) and bool(statements.ratios or gives_rule)


def read_follow_up(coverage: Coverage, statements: Statements, evidence_log: EvidenceLog) -> FollowUp | None:
    """Returns what the notice says of the earlier event, or None if it states no outcome or contradicts itself."""
    said = {label for label, _ in coverage.labels}
    values = _values(coverage, statements, said)
    if values is None or _runs_the_wrong_way(said, values):
        return None
    ldt, ex_date = (values[name].date.day if name in values else None for name in ("new_ldt", "new_ex_date"))
    paid = {kind: values[f"new_{kind}"].amount for kind in DIVIDEND_NAMES if f"new_{kind}" in values}
    names: list[tuple[str, str]] = [("ldt", "ldt"), ("ex_date", "ex_date"), *DIVIDEND_NAMES.items()]
    outcome = _outcome(said, bool(ldt or ex_date), bool(paid))
    if outcome is None:
        return None
    paths = {
        "new_ldt": "ldt",
        "new_ex_date": "ex_date",
        **{f"new_{k}": f"dividends[{i}].amount" for i, k in enumerate(paid)},
    }
    evidence_log.spans |= {f"follow_up.{path}": values[name].span for name, path in paths.items() if name in values}
    return FollowUp(
        outcome=outcome,
        underlyings=list(dict.fromkeys(code for code, _ in statements.codes.all(statements.subject_codes))),
        names=list(
            dict.fromkeys(_word_before(statements.text.flat, end) for label, end in coverage.labels if label == "party")
        ),
        types=list(dict.fromkeys(kind for kind, _ in statements.subject_kinds + statements.body_kinds)),
        ldt=ldt,
        ex_date=ex_date,
        dividends=[Dividend(type=kind, amount=amount, currency=currency) for kind, (amount, currency) in paid.items()],
        restated=[
            Mention(term=name, value=_value(term), place="body", currency=term.amount.currency)
            for key, name in names
            if (term := values.get(f"old_{key}"))
        ],
    )


def _values(coverage: Coverage, statements: Statements, said: set[str]) -> dict[str, Term] | None:
    """Returns each new and old date or amount by its label, or None if two statements of one differ.

    Where the dates move, "LDT: 10 October" gives the new one. Elsewhere it repeats the old.
    """
    moves = not said.isdisjoint({"new_ldt", "new_ex_date", "timetable", "postponed"})
    by_end = {term.end: term for term in statements.terms if term.kind in ("DATE", "MONEY")}
    values: dict[str, Term] = {}
    for label, end in sorted(coverage.labels, key=lambda pair: pair[0] == "in_subject"):
        term = by_end.get(end)
        if term is None or not label.startswith(("new_", "old_", "stated_", "in_subject")):
            continue
        name = label.replace("stated_", "new_" if (moves if term.kind == "DATE" else "amounts" in said) else "old_")
        if label == "in_subject":
            is_new = "new_ex_date" in values and _value(values["new_ex_date"]) == _value(term)
            name = "new_ex_date" if is_new else "old_ex_date"
        if not _is_sound(term) or _value(values.setdefault(name, term)) != _value(term):
            return None
    return values


def _word_before(flat: str, end: int) -> str:
    return re.split(r"[^\w']", flat[max(0, end - 40) : end])[-1].upper().removesuffix("'S")


def _value(term: Term) -> str:
    return str(term.date.day) if term.kind == "DATE" else plain(term.amount.value)


def _runs_the_wrong_way(said: set[str], values: dict[str, Term]) -> bool:
    """Tells whether a change goes against its verb, as in "increased from 80 to 60 cents"."""
    pairs = [
        (values[old_name], new)
        for name, new in values.items()
        if (old_name := name.replace("new_", "old_")) != name and old_name in values
    ]
    for old, new in pairs:
        if new.kind == "DATE":
            claimed, actual = said & {"later", "earlier"}, "later" if _value(new) > _value(old) else "earlier"
        else:
            claimed, actual = said & {"up", "down"}, "up" if new.amount.value > old.amount.value else "down"
        if claimed and actual not in claimed:
            return True
    return False


def _is_sound(term: Term) -> bool:
    """Tells whether a date exists and falls on the weekday that is printed with it. An amount always passes."""
    day, weekday = term.date
    return term.kind == "MONEY" or (day is not None and weekday in (None, WEEKDAYS[day.weekday()]))


def _outcome(said: set[str], has_new_days: bool, has_new_amounts: bool) -> Outcome | None:
    """Works out the one outcome that the labels add up to, or None if they contradict each other."""
    put_off = not has_new_days and ("postponed" in said or {"timetable", "undated"} <= said)
    is_off = put_off or bool(said & _ENDINGS)
    contradictions = (
        is_off and (has_new_days or has_new_amounts or bool(said & {"confirmed", "goes_ahead"})),
        "two_columns" in said and "old_then_new" not in said,
        "stands" in said and is_off and not put_off,
        bool(said & {"unmet", "undated", "says_off"}) and not is_off,
        "says_confirmed" in said and (is_off or not ("confirmed" in said or has_new_days or has_new_amounts)),
        "awaited" in said and "confirmed" in said,
        bool(said & {"says_moved", "timetable"}) and not (put_off or has_new_days),
    )
    if any(contradictions):
        return None
    if is_off:
        return "vote_failed" if "vote_failed" in said else "called_off"
    return "confirmed" if "confirmed" in said else "changed" if has_new_days or has_new_amounts else None
