"""Sets an event's adjustment, only where the notice's own words state a rule that agrees with its terms."""

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.event.rights_method import read_rights_ratio
from jse_notices.extract.found import Found
from jse_notices.extract.prose.instructions import Instruction
from jse_notices.extract.prose.scalings import Scaling, Target
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.base import plain
from jse_notices.model.derived import states_factor
from jse_notices.model.event import DIVIDEND_EVENTS, SHARE_COUNT_EVENTS, Method, Rounding
from jse_notices.model.methods import share_counts
from jse_notices.model.text import Span
from jse_notices.wording.search import Search

_ROUNDINGS: dict[Instruction, Rounding] = {"round_nearest": "nearest", "round_down": "down", "round_up": "up"}
_INVERSE = ("inverse", "inversely", "reciprocal")
_UNCHANGED: tuple[Instruction, ...] = ("no_adjustment", "positions_unchanged", "strikes_unchanged")
_HEDGED = Search("HEDGED")


def fill_adjustment(draft: Draft) -> None:
    """Set the event's method, its rounding and its allocation."""
    adjustment, kind = draft.event.adjustment, draft.event.type
    method: Found[Method] | None
    if kind in DIVIDEND_EVENTS:
        method = _price_ratio(draft)
    elif kind in SHARE_COUNT_EVENTS and _scalings(draft, "positions") + _factor_steps(draft):
        method = _share_ratio(draft)
    elif kind == "takeover" and share_counts(draft.event) and _instructions(draft, "moves_positions"):
        draft.accepted.update(_instructions(draft, "moves_positions"))
        method = _share_ratio(draft)
    elif kind == "name_change" and _instructions(draft, "moves_positions"):
        method = _code_change(draft)
    elif kind in ("takeover", "delisting") and _instructions(draft, "closes_out"):
        method = _method_stated_by(draft, "close_out", "closes_out", *_UNCHANGED)
    elif kind == "rights_offer":
        method = read_rights_ratio(draft)
        # "Positions will not be adjusted" is also said where the contract size changes instead.
        if not (method or adjustment.applies_to or adjustment.adjusts_strikes or draft.event.worked_example):
            method = _no_adjustment(draft)
    else:
        method = _no_adjustment(draft)
    adjustment.method = draft.cite("adjustment.method", method)
    _fill_rounding(draft)


def _instructions(draft: Draft, *instructions: Instruction) -> list[Found[Instruction]]:
    """Return the event's own instructions of these kinds."""
    said = [found for found in draft.statements.instructions if found.value in instructions]
    return draft.own_text.select(said, lambda found: found.span)


def _scalings(draft: Draft, target: Target) -> list[Scaling]:
    return draft.own_text.select([s for s in draft.statements.scalings if s.target == target], lambda s: s.span)


def _factor_steps(draft: Draft) -> list[Scaling]:
    """Return a printed position factor as a rule, since printing it says that positions are multiplied by it."""
    example = draft.event.worked_example
    if example is None or example.position_factor is None:
        return []
    span = draft.evidence_log.spans[f"{draft.path}.worked_example.position_factor"]
    return [Scaling("positions", "multiply", "POSITION_FACTOR", plain(example.position_factor), span)]


def _method_stated_by(draft: Draft, method: Method, stated_by: Instruction, *compatible: Instruction) -> Found[Method]:
    """Return the method that an instruction states, and accept the other instructions that agree with it."""
    draft.accepted.update(_instructions(draft, stated_by) + _instructions(draft, *compatible))
    return Found(method, _instructions(draft, stated_by)[0].span)


def _price_ratio(draft: Draft) -> Found[Method] | None:
    """Return a dividend's method, and accept the rules that agree with it. The checks prove its formulas."""
    flat, adjustment, example = draft.statements.text.flat, draft.event.adjustment, draft.event.worked_example
    for scaling in _scalings(draft, "positions"):
        if scaling.verb in ("multiply", "increase", "adjust") and scaling.by not in ("OPTIONS_FACTOR", *_INVERSE):
            _record_scaling(draft, scaling)
    for scaling in _scalings(draft, "strikes"):
        divides = scaling.verb == "divide" and scaling.by != "OPTIONS_FACTOR"
        if divides or (scaling.verb in ("multiply", "decrease", "adjust") and scaling.by != "POSITION_FACTOR"):
            _record_scaling(draft, scaling)
    draft.accepted.update(
        found for found in _instructions(draft, *_UNCHANGED) if Search("ABOUT_CASH_DIVIDEND").first(flat, found.span)
    )
    for conversion in _instructions(draft, "converts_currency")[:1]:
        words = Found(flat[conversion.span.start : conversion.span.end], conversion.span)
        adjustment.exchange_rate_basis = draft.cite("adjustment.exchange_rate_basis", words)
    lines = [("formulas", example.formulas), ("steps", example.steps)] if example else []
    for name, steps in lines:
        for index, step in enumerate(steps):
            if step.quantity == "position_factor" and step.expression:
                return Found("price_ratio", draft.evidence_log.spans[f"{draft.path}.worked_example.{name}[{index}]"])
    return None


def _record_scaling(draft: Draft, scaling: Scaling) -> None:
    draft.used.add(scaling.span)
    if scaling.multiplier:
        term = "position_multiplier" if scaling.target == "positions" else "strike_multiplier"
        draft.mention(term, Found(scaling.multiplier, scaling.span))


def _share_ratio(draft: Draft) -> Found[Method] | None:
    event = draft.event
    stated = _scalings(draft, "positions")
    for scaling in stated:
        if scaling.multiplier or _names_the_ratio(draft, scaling):
            _record_scaling(draft, scaling)
    for scaling in _scalings(draft, "strikes"):
        if scaling.multiplier or _inverts(draft, scaling):
            _record_scaling(draft, scaling)
            event.adjustment.adjusts_strikes = True
    if event.worked_example and event.worked_example.new_strike is not None:
        event.adjustment.adjusts_strikes = True
    if not draft.statements.codes.new:
        draft.accepted.update(_instructions(draft, "moves_positions"))  # With no new code, nothing can move.
    counts = share_counts(event)
    rules = [s for s in stated if s.multiplier or (s.by == "RATIO" and s.span in draft.used)] + _factor_steps(draft)
    if counts is None or not rules:
        return None
    if not all(states_factor(rule.multiplier, PRECISION.divide(*counts)) for rule in rules if rule.multiplier):
        return None
    event.adjustment.shares_after, event.adjustment.shares_before = counts
    return Found("share_ratio", rules[0].span)


def _names_the_ratio(draft: Draft, scaling: Scaling) -> bool:
    """Return whether a rule for positions that gives no figure runs in the same direction as the event."""
    kind = draft.event.type
    direction = "decrease" if kind == "share_consolidation" else "increase"
    if scaling.by == "RATIO" and kind == "capitalisation_issue":
        return scaling.verb == direction  # Multiplying by 5 per 100 would leave a twentieth.
    return scaling.by in ("RATIO", "FACTOR", "POSITION_FACTOR") and scaling.verb in ("multiply", "adjust", direction)


def _inverts(draft: Draft, scaling: Scaling) -> bool:
    """Return whether a rule for strikes that gives no figure moves them inversely to the positions."""
    if scaling.by in ("OPTIONS_FACTOR", *_INVERSE):
        return scaling.verb != "divide"
    example = draft.event.worked_example
    if scaling.by == "FACTOR" and example and (example.new_strike or example.options_factor) is not None:
        return True  # The checks follow the printed figure, and the outline works out which factor is meant.
    # "Divided by the same factor" undoes the positions' scaling only if they were multiplied.
    return scaling.verb == "divide" and all(s.verb != "divide" for s in _scalings(draft, "positions"))


def _code_change(draft: Draft) -> Found[Method] | None:
    new = draft.event.new_underlying
    if new is None or new.code is None:
        return None
    for scaling in _scalings(draft, "positions") + _scalings(draft, "strikes"):
        if scaling.multiplier == "1":
            draft.used.add(scaling.span)
    # "Closed out" is the first half of the move.
    return _method_stated_by(draft, "code_change", "moves_positions", "closes_out", *_UNCHANGED)


def _no_adjustment(draft: Draft) -> Found[Method] | None:
    """Return no_adjustment where the notice says so of all contracts, without any reservation."""
    flat, event = draft.statements.text.flat, draft.event
    changes_code = event.type == "name_change" and event.new_underlying and event.new_underlying.code
    if event.type in ("other", "share_split", "share_consolidation", "delisting") or changes_code:
        return None
    said = _instructions(draft, "no_adjustment", "positions_unchanged")
    plain_spans: list[Span] = [
        found.span
        for found in said
        if not _HEDGED.first(flat, found.span) and not Search("SOME_CONTRACTS").first(flat, found.span)
    ]
    if not plain_spans:
        return None
    draft.accepted.update(found for found in _instructions(draft, *_UNCHANGED) if not _HEDGED.first(flat, found.span))
    return Found("no_adjustment", plain_spans[0])


def _fill_rounding(draft: Draft) -> None:
    adjustment = draft.event.adjustment
    if roundings := _instructions(draft, *_ROUNDINGS):
        first = roundings[0]
        adjustment.rounding = draft.cite("adjustment.rounding", Found(_ROUNDINGS[first.value], first.span))
        draft.accepted.update(found for found in roundings if found.value == first.value)
    if by_fraction := _instructions(draft, "largest_fraction"):
        adjustment.allocation = "largest_fraction"
        draft.cite("adjustment.allocation", by_fraction[0])
    elif by_note := _instructions(draft, "guidance_note"):
        adjustment.allocation = "guidance_note"
        draft.cite("adjustment.allocation", by_note[0])
