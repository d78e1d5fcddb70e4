"""Finds the one printed value whose change would make a record's failed checks pass, by trying changes."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

import regex
from pydantic import ValidationError

from jse_notices.check.printed_values import PrintedValue, printed_values
from jse_notices.check.trading_days import FIRST_YEAR, LAST_YEAR, is_trading_day
from jse_notices.model.arithmetic import PRECISION, decimals, evaluate, rounded, trimmed
from jse_notices.model.base import plain
from jse_notices.model.cause import GAPS, Cause, Sighting, Suspect
from jse_notices.model.event import Event
from jse_notices.model.methods import follow_terms, usual_method
from jse_notices.model.paths import holder_path, path_parts, value_at
from jse_notices.model.record import Check, Record
from jse_notices.model.terms import spoken

# A record that needs more trials than this has more than one typo, and must not keep a worker busy.
_MOST_FIELDS, _MOST_LINES, _MOST_TRIALS = 1500, 32, 400

_OPPOSITES = {"+": "-", "-": "+", "*": "/", "/": "*"}


def find_cause(record: Record, closures: frozenset[date], run_checks: Callable[[Record], Record]) -> Cause | None:
    """Return the likely typo, if changing one printed value would make every failed check pass.

    `record` has been through `run_checks`, which returns a copy with fresh checks and findings.
    """
    faults = _faults(record)
    gaps = {fault for fault in faults if fault[0] in GAPS}
    examples = filter(None, (event.worked_example for event in record.events))
    is_long = any(len(example.steps + example.formulas) > _MOST_LINES for example in examples)
    if faults == gaps or is_long or len(record.evidence) > _MOST_FIELDS:
        return None
    values = printed_values(record)
    trials = [
        (printed, _guesses(printed, _values_of_same_term(printed, values), record, closures)) for printed in values
    ]
    if sum(len(tried) for _, tried in trials) > _MOST_TRIALS:
        return None
    suspects = []
    for printed, tried in trials:
        for guess in tried:
            correction = printed.changes_to(guess) | _methods_to_set(record, printed)
            if (changed := _changed(record, correction)) and _faults(run_checks(changed)) <= gaps:
                suspects.append(_suspect(printed, guess, _values_of_same_term(printed, values), correction))
                break
    suspects.sort(key=lambda suspect: (-len(suspect.expected_in), not _is_slip(suspect.stated, suspect.expected)))
    return Cause(message=_message(suspects), suspects=suspects) if suspects else None


def _faults(record: Record) -> set[tuple[str, str | None]]:
    return {(f.code, f.field) for f in record.findings if f.from_check and f.severity == "error"}


def _values_of_same_term(printed: PrintedValue, values: list[PrintedValue]) -> list[PrintedValue]:
    """Return the printed values that may state the same thing as this one, itself included.

    A figure goes on through the example under other names, and a date in the subject may have no label.
    """
    return [
        other
        for other in values
        if other.kind == printed.kind
        and (printed.kind == "figure" or other.term == printed.term or "date" in (other.term, printed.term))
    ]


def _methods_to_set(record: Record, printed: PrintedValue) -> dict[str, str]:
    """Return the usual methods that the parser withheld only because a figure of the rule disagreed with the terms."""
    return {
        f"events[{index}].adjustment.method": method
        for index, event in enumerate(record.events)
        if event.adjustment.method is None
        and (method := usual_method(event.type))
        and (method != "share_ratio" or printed.term in ("ratio", "position_multiplier", "position_factor"))
        and any(field_part.path.startswith(f"events[{index}].") for field_part in printed.field_parts)
        and _states_multiplier(event)
    }


def _states_multiplier(event: Event) -> bool:
    terms = {mention.term for mention in event.mentions}
    in_example = event.type != "takeover" and event.worked_example and event.worked_example.position_factor
    return "size_multiplier" not in terms and bool(in_example or "position_multiplier" in terms)


def _changed(record: Record, correction: dict[str, str]) -> Record | None:
    """Return a copy of the record with the correction made, or None if that is no valid record."""
    data = record.model_dump(exclude={"checks", "findings", "evidence", "cause"})
    for path, value in correction.items():
        holder, last = value_at(data, holder_path(path)), path_parts(path)[-1]
        is_contract = holder_path(path).endswith(".contracts")
        holder[last] = holder[last] | {"code": value, "underlying": value.split()[1]} if is_contract else value
    try:
        changed = Record.model_validate(data)
    except ValidationError:  # The guess may be 29 February in a year that has none.
        return None
    for event in changed.events:
        follow_terms(event)
    return changed


def _suspect(printed: PrintedValue, guess: str, peers: list[PrintedValue], correction: dict[str, str]) -> Suspect:
    agreeing = [peer for peer in peers if peer.has_value(guess) and peer.kind != "expression"]
    term = next((named.term for named in [printed, *agreeing] if named.term), "operand")
    return Suspect(
        field=printed.field_parts[0].path,
        term=" ".join(map(spoken, term.replace(".", " ").split())),
        stated=spoken(printed.value) if printed.kind == "expression" else printed.value,
        stated_in=[printed.sighting, *(p.sighting for p in peers if p is not printed and p.has_value(printed.value))],
        expected=spoken(guess) if printed.kind == "expression" else guess,
        expected_in=[peer.sighting for peer in agreeing],
        correction=correction,
    )


def _message(suspects: list[Suspect]) -> str:
    first, *others = suspects
    stated = f"the {first.term} is {_as_typed(first)} in {_places(first.stated_in)}"
    clash = f"{stated}, but {first.expected} in {_places(first.expected_in)}"
    if not others:
        return f"Likely typo: {clash if first.expected_in else f'{stated}, but the rest gives {first.expected}'}."
    if all(other.stated_in[0] in first.expected_in for other in others):
        return f"Likely typo: {clash}. The notice does not settle which is right."
    choices = (f"the {s.term} {_as_typed(s)} in {s.stated_in[0].place} should be {s.expected}" for s in suspects)
    return f"Likely typo: either {', or '.join(choices)}. The notice does not settle which."


def _as_typed(suspect: Suspect) -> str:
    """Return the stated value, with the notice's own figure beside it where that is in cents."""
    quote = " ".join(suspect.stated_in[0].quote.split())
    is_in_cents = "." in suspect.stated and suspect.stated not in quote and quote[-1:].isalpha()
    return f"{suspect.stated} (“{quote}”)" if is_in_cents else suspect.stated


def _places(sightings: list[Sighting]) -> str:
    counts = Counter(sighting.place for sighting in sightings)
    names = ", ".join(place if count == 1 else f"{place} ×{count}" for place, count in counts.items())
    return f"{len(sightings)} place{'s' * (len(sightings) > 1)} ({names})"


def _guesses(printed: PrintedValue, peers: list[PrintedValue], record: Record, closures: frozenset[date]) -> list[str]:
    """Return the _guesses, likeliest first. `peers` are the printed values that may state the same thing."""
    failed = [check for check in record.checks if check.outcome == "failed"]
    own = [
        c for c in failed if any(f"{field_part.path}.".startswith(f"{c.field}.") for field_part in printed.field_parts)
    ]
    is_alone = not any(peer is not printed and peer.has_value(printed.value) for peer in peers)
    found: Iterator[str]
    if printed.kind == "figure":
        found = (plain(guess) for guess in _figures(printed, peers, failed, bool(own), is_alone) if guess > 0)
    elif printed.kind == "date":
        found = _dates(printed, peers, record, closures)
    elif printed.kind == "expression" and own:
        found = _expressions(printed.value)
    elif printed.kind == "word" and (own or is_alone):
        found = _words(printed, peers, own)
    else:
        return []
    return [guess for guess in dict.fromkeys(found) if not printed.has_value(guess)]


def _is_slip(typed: str, meant: str) -> bool:
    """Return whether one key is wrong, lost or added, two keys are swapped, or the decimal point has moved."""
    typed, meant = (text.replace(".", "") for text in (typed, meant))
    if typed.strip("0") == meant.strip("0") or regex.fullmatch(f"(?:{regex.escape(meant)}){{e<=1}}", typed):
        return True
    return any(typed[:i] + typed[i + 1] + typed[i] + typed[i + 2 :] == meant for i in range(len(typed) - 1))


def _figures(
    printed: PrintedValue, peers: list[PrintedValue], failed: list[Check], has_failed: bool, is_alone: bool
) -> Iterator[Decimal]:
    value = Decimal(printed.value)
    places = decimals(value)
    pairs = dict.fromkeys((_figure(check.stated), _figure(check.recomputed)) for check in failed)
    clashes = [clash for one, other in pairs if one and other for clash in ((one, other), (other, one))]
    wanted = [other for one, other in clashes if one == value]
    # A formula is checked by its result, so no check names the operand that is wrong.
    takes_any = (
        has_failed and not wanted and any(field_part.before or field_part.after for field_part in printed.field_parts)
    )
    for other in (Decimal(peer.value) for peer in peers):
        is_near = is_alone and _is_slip(printed.value, plain(other))
        if takes_any or is_near or any(rounded(figure, decimals(other)) == other for figure in wanted):
            is_amount = printed.field_parts[0].path.endswith(".amount")
            yield rounded(other, max(2, decimals(other))) if is_amount else other
    for figure in wanted:
        if places == 0 and decimals(trimmed(figure)) <= 2:  # The decimal point may be what was lost.
            yield trimmed(figure)
        yield rounded(figure, places)
    if is_alone or printed.term == "ratio":
        yield from _solved_figures(printed, clashes)


def _solved_figures(printed: PrintedValue, clashes: list[tuple[Decimal, Decimal]]) -> Iterator[Decimal]:
    """Solve for a figure that shows only in what is worked out from it, such as a rate or one side of a ratio."""
    value = Decimal(printed.value)
    if printed.term == "ratio":  # A capitalisation issue's factor is one more than its ratio.
        clashes = clashes + [(one - 1, other - 1) for one, other in clashes if one != 1]
    for one, other in clashes:
        guess = rounded(PRECISION.divide(value * other, one), decimals(value))
        # Some supposed price would fit any result, so the guess must also look like a slip.
        if ".worked_example" not in printed.field_parts[0].path or _is_slip(printed.value, plain(guess)):
            yield guess


def _figure(text: str | None) -> Decimal | None:
    return evaluate(text) if text and regex.fullmatch(r"[0-9.]+(?: / [0-9.]+)?", text) else None


def _dates(
    printed: PrintedValue, peers: list[PrintedValue], record: Record, closures: frozenset[date]
) -> Iterator[str]:
    for peer in peers:
        with suppress(ValueError):  # The other date may be as impossible as 31 February.
            yield str(date.fromisoformat(peer.value))
    for event in record.events if printed.term in ("ldt", "ex_date") else ():
        day, step = (event.ex_date, -1) if printed.term == "ldt" else (event.ldt, 1)
        if day and FIRST_YEAR <= day.year <= LAST_YEAR:
            days = (day + timedelta(step * count) for count in range(1, 30))
            yield next((str(other) for other in days if is_trading_day(other, closures)), printed.value)
    if record.notice.date:
        with suppress(ValueError):
            yield str(date.fromisoformat(printed.value).replace(year=record.notice.date.year))


def _words(printed: PrintedValue, peers: list[PrintedValue], own: list[Check]) -> Iterator[str]:
    yield from (check.recomputed for check in own if check.name == "weekday" and check.recomputed)
    for peer in peers:
        # Where the old share's code is mistyped, its right code is taken for a second new share. That is no typo.
        if printed.term != "new_underlying.code" or _is_slip(printed.value, peer.value):
            yield peer.value


def _expressions(expression: str) -> Iterator[str]:
    """Yield the expression with each sign in turn replaced by its opposite, and with its two operands swapped."""
    tokens = expression.split()
    for index, token in enumerate(tokens):
        if token in _OPPOSITES:
            yield " ".join([*tokens[:index], _OPPOSITES[token], *tokens[index + 1 :]])
    if len(tokens) == 3:
        yield " ".join(reversed(tokens))
