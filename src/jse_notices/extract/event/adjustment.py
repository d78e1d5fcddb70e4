"""Gives each event its adjustment, and reports every statement or instruction that the rules do not follow."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.event.treatment import Treatment
from jse_notices.extract.found import Found
from jse_notices.extract.prose.conditions import Instruction
from jse_notices.extract.prose.stated_rules import KEEPS, SCALED, StatedRule
from jse_notices.model.event import Rounding
from jse_notices.model.example_values import ONE
from jse_notices.model.findings import FindingCode, error
from jse_notices.model.kinds import DIVIDEND_EVENTS, NEW_SHARE_EVENTS
from jse_notices.model.methods import SCALING_METHODS, set_rules, usual_method
from jse_notices.model.text import Span
from jse_notices.wording.search import Search

_ROUNDINGS: dict[Instruction, Rounding] = {"round_nearest": "nearest", "round_down": "down", "round_up": "up"}
_INFORMATIVE = ("largest_fraction", "guidance_note", "converts_currency", "foreign_currency")
# In a sentence about a condition, these describe what follows if it fails.
_SUPPOSED = ("called_off", "not_final", "no_adjustment", "positions_unchanged")
_MESSAGES: dict[FindingCode, str] = {
    "factor_mismatch": "{} points to the wrong factor, or to none that the notice gives. Check which is meant.",
    "unread_instruction": "This may change the treatment, and no rule covers it: {}.",
}


class Treated(NamedTuple):
    draft: Draft
    treatment: Treatment


def fill_adjustments(events: list[Treated], link_sentences: list[Span]) -> None:
    """Set each event's rules. Those that rest on words alone are not set where other words put them in doubt."""
    statements, evidence_log = events[0].draft.statements, events[0].draft.evidence_log
    for draft, _ in events:
        _fill_details(draft)
    followed = [stated for _, treatment in events for stated in treatment.followed]
    unfollowed = [stated for stated in statements.rules if stated not in followed and _says_something(stated)]
    instructions = list(_unfollowed_instructions(events, link_sentences))
    for draft, treatment in events:
        is_proved = any(rule.uses("close") for rule in treatment.rules)
        if treatment.rules and (is_proved or not _is_doubted(draft, treatment, unfollowed, instructions)):
            _fill_rules(draft, treatment, is_proved)
        else:
            _fill_what_is_known(draft, treatment)
        _cite_what_is_scaled(draft, treatment)
    # A notice with no rule is held already, and each of its sentences would be reported.
    if all(treatment.rules for _, treatment in events):
        doubts: dict[Span, FindingCode] = {span: "unread_instruction" for _, span in instructions}
        for stated in (stated for stated in unfollowed if stated.does in SCALED and stated.factor):
            doubts[stated.span] = "factor_mismatch" if stated.factor and stated.factor.name else "unread_instruction"
        for span, code in doubts.items():
            evidence_log.flag(code, _MESSAGES[code], span)


def _says_something(stated: StatedRule) -> bool:
    """Tell whether a statement has to be followed. The checks see to the figures of an example."""
    if stated.does in SCALED:
        return stated.is_hint or bool(stated.factor and not (stated.factor.is_loose or stated.is_example))
    return stated.does in (*KEEPS, "moves_positions", "closes_out")


def _is_doubted(
    draft: Draft, treatment: Treatment, unfollowed: list[StatedRule], instructions: list[Found[str]]
) -> bool:
    """Tell whether some words may give a contract that the rules cover another treatment."""
    flat, covered = draft.statements.text.flat, {kind for rule in treatment.rules for kind in rule.contracts}
    doubtful = [span for name, span in instructions if name in (*KEEPS, "moves_positions", "closes_out")]
    for stated in unfollowed:
        is_open = stated.does in SCALED or any(map(stated.span.overlaps, doubtful))
        is_beside_factor = stated.is_hint and any(s.does == stated.does for s in treatment.followed)
        if is_open and not is_beside_factor and covered & (stated.kinds or covered):
            return True
    others = (span for name, span in instructions if name in ("exception", "singles_out", "changes_contract"))
    return any(Search("SETS_CONTRACTS_APART").first(flat, span) for span in others)


def _fill_rules(draft: Draft, treatment: Treatment, uses_close: bool) -> None:
    set_rules(draft.event, treatment.rules)
    adjustment, path, findings = draft.event.adjustment, f"{draft.path}.adjustment", draft.evidence_log.findings
    draft.cite("adjustment.method", Found(None, treatment.source) if treatment.source else None)
    if adjustment.method == "formula" or (adjustment.method in SCALING_METHODS and adjustment.adjusts_strikes is False):
        message = (
            "No real notice has shown this rule before. Compare it with the notice, and approve it if it is right."
        )
        findings.append(error("unusual_rule", message, f"{path}.method"))
    if uses_close and not treatment.has_example and adjustment.method != "price_ratio":
        message = "No worked example bears the rule out, so nothing confirms its terms. Compare them with the notice."
        findings.append(error("missing_rule", message, path))


def _scaled(treatment: Treatment) -> dict[str, Span]:
    """Return where the notice first says that positions, size or strikes are scaled."""
    return {
        stated.does: stated.span
        for stated, value in reversed(treatment.scalings)
        if (stated.is_hint or value or (stated.factor and (stated.does != "strike" or stated.factor.figures)))
        and not (value and value.equals(ONE))
    }


def _fill_what_is_known(draft: Draft, treatment: Treatment) -> None:
    """Note what an event with no rule scales, so that a person who names its usual method has less to add."""
    event, scaled = draft.event, _scaled(treatment)
    if event.type in DIVIDEND_EVENTS and not event.dividends and event.worked_example:
        event.adjustment.method = "price_ratio"  # Only the amount is missing, and it cannot be approved without that.
    if event.type == "rights_offer" and ("position" in scaled) != ("contract_size" in scaled):
        event.adjustment.applies_to = "positions" if "position" in scaled else "contract_size"
    if usual_method(event.type) and "strike" in scaled:
        event.adjustment.adjusts_strikes = True


def _cite_what_is_scaled(draft: Draft, treatment: Treatment) -> None:
    adjustment, scaled = draft.event.adjustment, _scaled(treatment)
    applied = "position" if adjustment.applies_to == "positions" else adjustment.applies_to
    for name, target in (("applies_to", applied), ("adjusts_strikes", adjustment.adjusts_strikes and "strike")):
        if target and target in scaled:
            draft.cite(f"adjustment.{name}", Found(None, scaled[target]))


def _instructions(draft: Draft, *instructions: Instruction) -> list[Found[Instruction]]:
    """Return the event's own instructions of these kinds."""
    said = [found for found in draft.statements.instructions if found.value in instructions]
    return draft.own_text.select(said, lambda found: found.span)


def _fill_details(draft: Draft) -> None:
    """Set the rounding, the allocation, the opening value and the words on the exchange rate."""
    event, adjustment, flat = draft.event, draft.event.adjustment, draft.statements.text.flat
    for instruction, span in _instructions(draft, *_ROUNDINGS)[:1]:
        adjustment.rounding = draft.cite("adjustment.rounding", Found(_ROUNDINGS[instruction], span))
    if by_fraction := _instructions(draft, "largest_fraction"):
        adjustment.allocation = "largest_fraction"
        draft.cite("adjustment.allocation", by_fraction[0])
    elif by_note := _instructions(draft, "guidance_note"):
        adjustment.allocation = "guidance_note"
        draft.cite("adjustment.allocation", by_note[0])
    at_zero = (rule.span for rule in draft.statements.rules if rule.does == "opens_at_zero")
    for span in draft.own_text.select(at_zero, lambda span: span)[:1]:
        adjustment.opening_value = draft.cite("adjustment.opening_value", Found(Decimal(0), span))
    for _, span in _instructions(draft, "converts_currency")[:1] if event.type in DIVIDEND_EVENTS else ():
        adjustment.exchange_rate_basis = draft.cite("adjustment.exchange_rate_basis", Found(flat[slice(*span)], span))


def _unfollowed_instructions(events: list[Treated], link_sentences: list[Span]) -> Iterator[Found[Instruction]]:
    statements = events[0].draft.statements
    awaited = [condition.span for condition in statements.conditions if condition.value == "awaited"]
    for found in statements.instructions:
        instruction, sentence = found
        is_supposed = instruction in _SUPPOSED and any(map(sentence.overlaps, awaited))
        is_about_link = instruction in ("called_off", "exception") and sentence in link_sentences
        if not (
            instruction in _INFORMATIVE or is_supposed or is_about_link or any(_follows(found, *e) for e in events)
        ):
            yield found


def _follows(found: Found[Instruction], draft: Draft, treatment: Treatment) -> bool:
    """Tell whether an event's adjustment does what an instruction says. The forms check the sentence's words."""
    event, rules, (instruction, sentence) = draft.event, treatment.rules, found
    stated = {each.does for each in treatment.followed if each.span.overlaps(sentence)}
    flat, codes = draft.statements.text.flat, draft.statements.codes
    is_gained = any(each.does == "gains_positions" for each in treatment.followed)
    in_basket = any(rule.code == code for rule in rules for code, _ in codes.baskets)
    names_basket = bool(Search("NAMES_BASKET").first(flat, sentence))
    match instruction:
        case "no_reversal":
            return bool(event.adjusts_regardless)
        case "moves_positions":
            # With no new code, positions can only be booked again in the same share.
            is_rebooked = (
                not (codes.new or codes.listed)
                and event.type not in (*DIVIDEND_EVENTS, *NEW_SHARE_EVENTS)
                and _scaled(treatment)
            )
            is_moved = any(rule.code for rule in rules) and (in_basket or not names_basket)
            return bool(rules and is_rebooked) or is_moved
        case "changes_contract":
            return (in_basket and names_basket) or any(rule.size != "1" for rule in rules)
        case "singles_out":
            return is_gained and bool(Search("KEEPS_POSITIONS").first(flat, sentence))
    return instruction in stated or _ROUNDINGS.get(instruction, "") == event.adjustment.rounding
