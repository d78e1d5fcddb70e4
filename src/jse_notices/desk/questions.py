"""Chooses the one question that a record's page asks, and the answers that it offers first."""

from typing import Literal, NamedTuple

from jse_notices.archive.models import Case, Concern
from jse_notices.archive.review.views import Verb
from jse_notices.model.event import Event
from jse_notices.model.methods import method_fits
from jse_notices.write.words import value_words

Answer = Verb | Literal["keep", "typo", "rights", "factors", "rules"]
"""A button on a page. To keep one rival is to dismiss the others, and the last four are ways to correct a record."""

# Each kind of hold has these answers on the first screen. The others that are possible are folded away.
_FIRST_ANSWERS: dict[str, tuple[Answer, ...]] = {
    "follow_up": ("settle",),
    "marked_copy": ("settle",),
    "rival": ("settle", "keep"),
    "copies_differ": ("keep",),
    "wording": ("accept", "approve", "correct", "dismiss"),
    "typo": ("typo", "approve", "correct", "dismiss"),
    "no_method": ("rights", "factors", "rules", "dismiss"),
    "unreadable": ("dismiss",),
    "settled": ("settle",),
    "dismissed": ("settle", "approve"),
    "not_held": (),
}
_USUAL_ANSWERS: tuple[Answer, ...] = ("correct", "approve", "dismiss")


class Question(NamedTuple):
    """What a record's page asks. `kind` is why it is held, or else `settled`, `dismissed` or `not_held`."""

    kind: str
    text: str
    answers: list[Answer]
    other_answers: list[Answer]


def question_for(case: Case) -> Question:
    kind = case.waiting.kind if case.waiting else case.state if case.state in _FIRST_ANSWERS else "not_held"
    possible = _possible_answers(case)
    wanted = _FIRST_ANSWERS.get(kind, _USUAL_ANSWERS)
    if kind == "marked_copy" and "unrelated" not in case.outcomes:
        wanted += _USUAL_ANSWERS  # With no sound copy to stand in its place, a harmless mark means approving this one.
    if kind == "rival" and "settle" in possible:
        wanted = ("settle", "dismiss")
    first = [answer for answer in wanted if answer in possible]
    first = first or [answer for answer in _USUAL_ANSWERS if answer in possible and case.waiting]
    return Question(kind, _text(kind, case), first, [answer for answer in possible if answer not in first])


def settled_event(case: Case, event_id: str | None) -> Event | None:
    """Return the earlier event that the record may be settled against, with the terms that it has now."""
    concern = next((concern for concern in case.concerns if concern.event_id == event_id), None)
    views = (view for view in case.events if concern and view.notice == concern.notice)
    return next((view.event for view in views if view.event.id == event_id), None)


def _possible_answers(case: Case) -> list[Answer]:
    record, waiting = case.record, case.waiting
    is_possible: dict[Answer, object] = {
        "settle": case.concerns,
        "keep": waiting and waiting.rivals and waiting.kind != "marked_copy",
        "typo": record.cause,
        "accept": waiting and case.wordings,
        "approve": waiting.approvable if waiting else case.state == "dismissed" and record.notice.number,
        "correct": record.status not in ("unreadable", "not_a_notice"),
        "rights": any(method_fits("rights_ratio", event.type) for event in record.events),
        "factors": record.events,
        "rules": record.events,
        "dismiss": case.state != "dismissed",
    }
    return [answer for answer, condition in is_possible.items() if condition]


def _text(kind: str, case: Case) -> str:
    record = case.record
    event = _event_name(case.concerns[0]) if len(case.concerns) == 1 else "the earlier events"
    match kind:
        case "follow_up" | "rival" if case.concerns:
            return f"What does this notice mean for {event}?"
        case "marked_copy":
            return f"What does the mark on this copy mean for {event}?"
        case "rival" | "copies_differ":
            return "Which of these is right?" if case.waiting and case.waiting.rivals else "Should this record count?"
        case "wording":
            things = {"picture" if wording.kind == "picture" else "sentence" for wording in case.wordings}
            noun = things.pop() if len(things) == 1 else "passage"
            return f"Are these {noun}s harmless?" if case.wordings[1:] else f"Is this {noun} harmless?"
        case "typo" if record.cause and len(record.cause.suspects) == 1:
            (suspect,) = record.cause.suspects
            return f"Is the {suspect.term} {suspect.stated} or {suspect.expected}?"
        case "typo":
            return "Which value is the typo?"
        case "no_method":
            return "How are the contracts adjusted?"
        case "unreadable":
            return "Can this file be set aside?"
    return "Was this notice read rightly?"


def _event_name(concern: Concern) -> str:
    return f"the {concern.underlying or ''} {value_words(concern.type).lower()}"
