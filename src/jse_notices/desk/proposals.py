"""Turns a submitted form into a proposal, and gives that its title and the reasons that the desk offers for it."""

from typing import Any, Literal

from werkzeug.datastructures import MultiDict

from jse_notices.archive.models import Case, Outcome
from jse_notices.archive.review.views import Proposal
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.desk.forms import changes_in
from jse_notices.desk.questions import Answer, settled_event
from jse_notices.desk.wordings import WordingChoice
from jse_notices.errors import InputError
from jse_notices.model.base import Model

_DATES = ("ldt", "ex_date")
# Whoever gives the method has read the sentences about it, which would otherwise still hold the record.
_METHODS = ("factors", "rights", "rules")

_ASKED = "Confirmed with the JSE"
_TITLES: dict[Answer, str] = {
    "approve": "Approve {}",
    "dismiss": "Dismiss {}",
    "correct": "Correct {}",
    "typo": "Correct {}",
    "factors": "State the factors for {}",
    "rules": "Give the rule for {}",
    "rights": "Use the rights ratio for {}",
    "settle": "Settle {}",
    "accept": "Accept {}",
    "revoke": "Revoke {}",
}
_REASONS: dict[Answer, tuple[str, ...]] = {
    "approve": ("I compared the terms with the notice", "What was flagged changes no term", _ASKED),
    "dismiss": ("Nothing in it needs adjusting", "It repeats another notice", "It is wrong or out of date"),
    "correct": ("Corrected to agree with the notice", _ASKED),
    "typo": ("A typo: the rest of the notice gives the other value", _ASKED),
    "factors": ("The factors follow from the notice", _ASKED),
    "rules": ("The rule follows from the notice", _ASKED),
    "rights": ("The notice describes this method", _ASKED),
    "accept": ("It changes no term of the event", "It is standard wording or stationery"),
    "revoke": ("It can change the meaning of a notice", "It was accepted by mistake"),
}
# Each outcome has the end of a title, and a reason.
_OUTCOMES: dict[Outcome, tuple[str, str]] = {
    "confirmed": ("the event goes ahead", "It says that the event goes ahead"),
    "changed": ("the terms change", "It gives new terms"),
    "called_off": ("the event is called off", "It says that the event is off"),
    "unrelated": ("it changes nothing", "It has no bearing on the event"),
}


class Submission(Model):
    """A proposal, and where on the desk it was made. It travels in the preview's form."""

    action: Answer
    proposal: Proposal
    page: Literal["record", "held", "sentences"] = "held"
    """The page on which the decision was started."""
    shown: str | None = None
    """The id of the record whose page that was."""

    def cases(self, archive: ReviewArchive) -> list[Case]:
        return [archive.case(identity) for identity in self.proposal.records]


def read_submission(archive: ReviewArchive, form: "MultiDict[str, str]") -> Submission:
    """Return what a form asks for. Each `record` in it is an id and a version, and each `wording` is a list of ids."""
    action = form.get("action")
    fields: dict[str, Any] = {name: form[name] for name in ("outcome", "event") if name in form}
    if action in ("accept", "revoke"):
        fields["wordings"] = list(dict.fromkeys(" ".join(form.getlist("wording")).split()))
    else:
        fields["records"] = {pair[0]: pair[-1] for value in form.getlist("record") if (pair := value.split())}
    fields |= {"verb": "correct" if action in ("typo", *_METHODS) else action, "also_approve": action in _METHODS}
    place = {name: form[name] for name in ("page", "shown") if name in form}
    submission = Submission.model_validate({"action": action, "proposal": fields, **place})
    proposal = submission.proposal
    if not (proposal.wordings or proposal.records):
        raise InputError("Nothing is ticked. Tick what you want to decide about.")
    archive.require_unchanged(proposal)
    for case in submission.cases(archive):
        if changes := _changes(submission, case, form):
            proposal.changes[case.id] = changes
        elif action in ("correct", "factors", "rules") or "typed" in form:
            raise InputError("The form is as it was. Fill in what changes.")
    return submission


def present_values(proposal: Proposal, case: Case) -> Any:
    """Return the JSON in which the paths of the proposal's changes lie: the earlier event's, or the record's own."""
    event = settled_event(case, proposal.event) if proposal.verb == "settle" else None
    return (event or case.record).model_dump(mode="json")


def _changes(submission: Submission, case: Case, form: "MultiDict[str, str]") -> dict[str, Any]:
    changes = changes_in(form, present_values(submission.proposal, case))
    match submission.action:
        case "typo":
            return _offered_correction(case, form.get("suspect", type=int))
        case "rights":
            offers = {name.split(":")[1].partition(".")[0] for name in form if name.endswith(".applies_to")}
            return {f"{event}.adjustment.method": "rights_ratio" for event in sorted(offers)} | changes
        case "settle" if changes and case.settled == "changed":
            # Settling again starts from the notice's own terms, but the form showed those of the last settlement.
            last = next(decision for decision in reversed(case.decisions) if decision.outcome)
            replaced = _DATES if changes.keys() & _DATES else ()
            return {path: value for path, value in last.changes.items() if path not in replaced} | changes
    return changes


def _offered_correction(case: Case, index: int | None) -> dict[str, Any]:
    suspects = case.record.cause.suspects if case.record.cause else []
    chosen = suspects if index is None else suspects[index : index + 1]
    if len(chosen) != 1:
        raise InputError(f"Notice {case.record.notice.number} has no single likely correction. Open it, and choose.")
    return dict(chosen[0].correction)


def title_of(submission: Submission, cases: list[Case], choices: list[WordingChoice]) -> str:
    """Return what the proposal does, as in "Approve notice 905/2024"."""
    if choices:
        nouns = {choice.noun for choice in choices}
        subject = f"this {nouns.pop()}" if len(choices) == 1 else f"these {len(choices)} items"
    elif len(cases) == 1:
        number = cases[0].record.notice.number
        subject = f"notice {number}" if number else "this file"
    else:
        subject = f"{len(cases)} records"
    title = _TITLES[submission.action].format(subject)
    return f"{title}: {_OUTCOMES[submission.proposal.outcome][0]}" if submission.action == "settle" else title


def reasons_for(submission: Submission, cases: list[Case]) -> tuple[str, ...]:
    """Return the reasons to offer, the likeliest first."""
    if submission.action == "settle":
        return _OUTCOMES[submission.proposal.outcome][1], _ASKED
    statuses = {case.record.status for case in cases}
    if submission.action == "dismiss" and statuses == {"not_a_notice"}:
        return "It is no JSE market notice", "The notice was fetched separately"
    if submission.action == "dismiss" and statuses <= {"not_a_notice", "unreadable"}:
        return "No notice can be read in it", "A readable copy was fetched"
    if submission.action == "dismiss" and all(case.waiting and case.waiting.rivals for case in cases):
        return "Another record gives the right terms", _ASKED
    return _REASONS[submission.action]
