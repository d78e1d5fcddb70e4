"""Turns a submitted form into a proposal: a decision that can be previewed first and saved afterwards."""

from typing import Any, Literal

from werkzeug.datastructures import MultiDict

from jse_notices.archive.models import Case
from jse_notices.archive.review.views import Proposal
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.desk.forms import changes_in
from jse_notices.desk.questions import Answer, settled_event
from jse_notices.errors import InputError
from jse_notices.model.base import Model

_DATES = ("ldt", "ex_date")
# Whoever gives the method has read the sentences about it, which would otherwise still hold the record.
_METHODS = ("factors", "rights", "rules")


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
