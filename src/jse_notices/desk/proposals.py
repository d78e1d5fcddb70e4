"""Turns a submitted form into a proposal: a decision that can be previewed first and saved afterwards."""

from typing import Any, Literal

from pydantic import Field
from werkzeug.datastructures import MultiDict

from jse_notices.archive.models import Case, Outcome
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.desk.forms import changes_in
from jse_notices.desk.questions import settled_event
from jse_notices.errors import InputError, RecordChanged
from jse_notices.model.base import Model

Action = Literal["approve", "dismiss", "correct", "typo", "factors", "rights", "rules", "settle", "accept", "revoke"]
_DATES = ("ldt", "ex_date")


class Proposal(Model):
    """A decision that is not saved yet. It travels in the preview's form."""

    action: Action
    versions: dict[str, str] = Field(default_factory=dict)
    """The version that the person saw of each record that is decided, by the record's id."""
    changes: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """The new values by path, for each record that has any."""
    wordings: list[str] = Field(default_factory=list)
    outcome: Outcome = "changed"
    event: str | None = None
    page: Literal["record", "held", "sentences"] = "held"
    """The page on which the decision was started."""
    shown: str | None = None
    """The id of the record whose page that was."""

    def cases(self, archive: ReviewArchive) -> list[Case]:
        """Return the records that are decided. Raise RecordChanged if one is no longer as the person saw it."""
        cases = [archive.case(identity) for identity in self.versions]
        for case, version in zip(cases, self.versions.values(), strict=True):
            if case.version != version:
                name = case.record.notice.number or case.record.source.path
                raise RecordChanged(f"The record of {name} changed after this page was opened. Look at it again.")
        return cases

    def carry_out(self, archive: ReviewArchive, by: str, reason: str) -> None:
        """Make the decision. The caller's transaction says whether it is kept."""
        # One decision can change the next record's version, so all are compared before the first.
        records = [case.id for case in self.cases(archive)]
        match self.action:
            case "approve":
                archive.approve_all(records, by=by, reason=reason)
            case "dismiss":
                archive.dismiss_all(records, by=by, reason=reason)
            case "accept":
                archive.accept_all(self.wordings, by=by, reason=reason)
            case "revoke":
                archive.revoke_all(self.wordings, by=by, reason=reason)
            case "settle":
                for record in records:
                    changes = self.changes.get(record)
                    archive.settle(record, self.outcome, changes, by=by, reason=reason, event=self.event)
            case _:
                # Whoever gives the method has read the sentences about it, which would otherwise still hold it.
                approve = self.action in ("factors", "rights", "rules")
                for record in records:
                    archive.correct(record, self.changes.get(record, {}), by=by, reason=reason, approve=approve)


def read_proposal(archive: ReviewArchive, form: "MultiDict[str, str]") -> Proposal:
    """Return what a form asks for. Each `record` in it is an id and a version, and each `wording` is a list of ids."""
    fields: dict[str, Any] = {
        name: form[name] for name in ("action", "outcome", "event", "page", "shown") if name in form
    }
    fields["versions"] = {pair[0]: pair[-1] for value in form.getlist("record") if (pair := value.split())}
    fields["wordings"] = list(dict.fromkeys(" ".join(form.getlist("wording")).split()))
    proposal = Proposal.model_validate(fields)
    if not (proposal.wordings if proposal.action in ("accept", "revoke") else proposal.versions):
        raise InputError("Nothing is ticked. Tick what you want to decide about.")
    if proposal.action in ("accept", "revoke"):
        proposal.versions = {}
    for case in proposal.cases(archive):
        if changes := _changes(proposal, case, form):
            proposal.changes[case.id] = changes
        elif proposal.action in ("correct", "factors", "rules") or "typed" in form:
            raise InputError("The form is as it was. Fill in what changes.")
    return proposal


def present_values(proposal: Proposal, case: Case) -> Any:
    """Return the JSON in which the paths of the proposal's changes lie: the earlier event's, or the record's own."""
    event = settled_event(case, proposal.event) if proposal.action == "settle" else None
    return (event or case.record).model_dump(mode="json")


def _changes(proposal: Proposal, case: Case, form: "MultiDict[str, str]") -> dict[str, Any]:
    changes = changes_in(form, present_values(proposal, case))
    match proposal.action:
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
