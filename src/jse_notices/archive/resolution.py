"""Works out which events are in force. A pure function of the set of records, so their order cannot matter."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from jse_notices.archive.disagreement import disagreement
from jse_notices.archive.models import Standing
from jse_notices.archive.summary import Summary, Terms
from jse_notices.model.record import serial_and_year

_UPDATE_REACH_DAYS = 90


class Claim(NamedTuple):
    """An event as one notice gives it. `family` is that notice and all that it replaces, directly or not."""

    record: str
    notice: str
    date: str
    family: list[str]
    terms: Terms


_Sourced = tuple[Claim, Summary]


@dataclass
class Resolution:
    in_force: dict[str, Claim] = field(default_factory=dict)
    standings: dict[str, tuple[Standing, str | None]] = field(default_factory=dict)
    reasons: dict[str, tuple[str, str | None]] = field(default_factory=dict)
    """By notice: why its events are out of force, and the record that put them there."""


def resolve(summaries: Iterable[Summary]) -> Resolution:
    result = Resolution()
    notices: dict[str, list[Summary]] = defaultdict(list)
    for summary in sorted(summaries, key=lambda summary: (summary.decision is None, not summary.trusted, summary.id)):
        if summary.decision == "dismissed":
            result.standings[summary.id] = ("dismissed", None)
        else:
            notices[summary.number or summary.id].append(summary)
    predecessors = _predecessors(notices)
    ended = _end_predecessors(notices, predecessors, result)
    claims: list[_Sourced] = []
    for number, copies in notices.items():
        if number in ended:
            result.standings |= dict.fromkeys((copy.id for copy in copies), ("superseded", result.reasons[number][0]))
            continue
        _compare_copies(number, copies, result)
        best, family = copies[0], _family(number, predecessors)
        _hold_unclear_replacement(number, best, notices, predecessors, result)
        claims += [(Claim(best.id, number, best.date or "", family, terms), best) for terms in best.events]
    # Either names no notice, or one that is not here, which may be a slip for one that is.
    loose_updates = [
        (claim, summary)
        for claim, summary in claims
        if (summary.unnamed_update and not summary.trusted)
        or (
            summary.replaces
            and summary.decision != "approved"
            and predecessors.get(claim.notice, set()).isdisjoint(notices)
        )
    ]
    clashing = _hold_clashes(claims, loose_updates, result)
    for claim, summary in claims:
        if summary.trusted and claim.notice not in result.reasons and (claim.notice, claim.terms["id"]) not in clashing:
            result.in_force[claim.terms["id"]] = claim
    result.reasons |= {notice: (why, None) for (notice, _), why in clashing.items() if notice not in result.reasons}
    return result


def _predecessors(notices: dict[str, list[Summary]]) -> dict[str, set[str]]:
    aliases = {
        other: number for number, copies in sorted(notices.items()) for copy in copies for other in copy.other_numbers
    }
    links: dict[str, set[str]] = {}
    for number, copies in notices.items():
        named = {target for copy in copies for target in (copy.replaces, copy.withdraws, *copy.also_ends) if target}
        if earlier := {target if target in notices else aliases.get(target, target) for target in named} - {number}:
            links[number] = earlier
    return links


def _ancestors(number: str, predecessors: dict[str, set[str]]) -> set[str]:
    found: set[str] = set()
    pending = [number]
    while pending:
        new = predecessors.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found


def _family(number: str, predecessors: dict[str, set[str]]) -> list[str]:
    return sorted(_ancestors(number, predecessors) | {number})


def _end_predecessors(
    notices: dict[str, list[Summary]], predecessors: dict[str, set[str]], result: Resolution
) -> set[str]:
    """A link ends the earlier notice even while the later one needs review: the old terms are not safe either way."""
    ended = set()
    for number, earlier in sorted(predecessors.items()):
        best = notices[number][0]
        if number in _ancestors(number, predecessors):
            _hold(result, number, notices[number], f"Notice {number} is part of a loop of replacements. Correct one.")
            continue
        verb = "replaces" if best.replaces else "withdraws"
        for target in earlier:
            ended.add(target)
            caveat = "" if best.trusted else ", and needs review"
            result.reasons[target] = (f"Notice {number} {verb} notice {target}{caveat}.", best.id)
    return ended


def _hold(result: Resolution, number: str, copies: list[Summary], reason: str) -> None:
    result.reasons[number] = (reason, None)
    for copy in copies:
        result.standings[copy.id] = ("held", reason)


def _compare_copies(number: str, copies: list[Summary], result: Resolution) -> None:
    best, *others = copies
    if not best.trusted:
        result.reasons.setdefault(number, (f"Notice {number} needs review.", best.id))
        for copy in copies:
            result.standings.setdefault(copy.id, ("waiting", copy.problem))
        return
    for other in others:
        if difference := disagreement(best, other):
            reason = (
                f"Records {best.id} and {other.id} disagree on notice {number}: {difference}. Dismiss the wrong one."
            )
            _hold(result, number, copies, reason)
            return
    for other in others:
        if not other.trusted:
            result.standings[other.id] = ("covered", f"Record {best.id} is a sound copy of this notice.")


def _hold_unclear_replacement(
    number: str, best: Summary, notices: dict[str, list[Summary]], predecessors: dict[str, set[str]], result: Resolution
) -> None:
    had_events = any(copy.events for target in predecessors.get(number, ()) for copy in notices.get(target, ()))
    if best.replaces and had_events and not best.events and best.decision != "approved":
        reason = (
            f"Notice {number} changes notice {best.replaces} but gives no event. Correct it to hold the event, "
            "approve it if the event is off, or dismiss it if the earlier notice stands."
        )
        _hold(result, number, [best], reason)


def _hold_clashes(claims: list[_Sourced], updates: list[_Sourced], result: Resolution) -> dict[tuple[str, str], str]:
    """Unlinked notices that seem to give one event. Returns the reason, by notice and event."""
    groups: dict[object, list[_Sourced]] = defaultdict(list)
    for pair in claims:
        claim, summary = pair
        if summary.number is None and not summary.trusted:
            continue
        action = (claim.terms.get("underlying"), claim.terms["type"])
        # The same event, two replacements of one notice, or 691 and 691A.
        for key in {claim.terms["id"], *((serial_and_year(member) or member, action) for member in claim.family)}:
            groups[key].append(pair)
        for update in updates:
            if _may_update(update[0], claim):
                groups[update[0].record, claim.record, action] = [update, pair]
    clashing = {}
    for group in sorted((g for g in groups.values() if len({claim.notice for claim, _ in g}) > 1), key=_records_of):
        named = " and ".join(sorted(f"{claim.notice} (record {claim.record})" for claim, _ in group))
        reason = f"Notices {named} seem to give the same event, and neither replaces the other. Dismiss or correct one."
        for claim, summary in group:
            clashing[claim.notice, claim.terms["id"]] = reason
            if summary.trusted:
                result.standings[summary.id] = ("held", reason)
    return clashing


def _records_of(group: list[_Sourced]) -> list[str]:
    return sorted(claim.record for claim, _ in group)


def _may_update(update: Claim, earlier: Claim) -> bool:
    if update.terms.get("underlying") != earlier.terms.get("underlying") or not (update.date and earlier.date):
        return False
    return 0 <= (date.fromisoformat(update.date) - date.fromisoformat(earlier.date)).days <= _UPDATE_REACH_DAYS
