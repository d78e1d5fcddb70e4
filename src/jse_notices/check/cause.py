"""Finds the one printed value whose change would make a record's failed checks pass, by trying changes."""

from collections import Counter
from collections.abc import Callable
from datetime import date

from pydantic import ValidationError

from jse_notices.check.guesses import guesses, is_slip
from jse_notices.check.printed_values import PrintedValue, printed_values
from jse_notices.model.cause import GAPS, Cause, Sighting, Suspect
from jse_notices.model.event import Event
from jse_notices.model.methods import follow_terms, usual_method
from jse_notices.model.paths import holder_path, path_parts, value_at
from jse_notices.model.record import Record
from jse_notices.model.terms import spoken

# A record that needs more trials than this has more than one typo, and must not keep a worker busy.
_MOST_FIELDS, _MOST_LINES, _MOST_TRIALS = 1500, 32, 400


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
        (printed, guesses(printed, _values_of_same_term(printed, values), record, closures)) for printed in values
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
    suspects.sort(key=lambda suspect: (-len(suspect.expected_in), not is_slip(suspect.stated, suspect.expected)))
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
