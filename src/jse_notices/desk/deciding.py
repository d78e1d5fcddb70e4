"""Handles the two steps of every decision: a preview that keeps nothing, and the save of just what it showed."""

from flask import Response, request

from jse_notices.archive.models import Case
from jse_notices.archive.review.views import Proposal
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.desk.forms import as_text, text_at
from jse_notices.desk.pages import queue_order
from jse_notices.desk.proposals import Submission, present_values, read_submission, reasons_for, title_of
from jse_notices.desk.state import Desk
from jse_notices.desk.wordings import WordingChoice, wording_choices
from jse_notices.errors import InputError, RecordChanged
from jse_notices.model.findings import Finding
from jse_notices.model.record import main_finding
from jse_notices.write.cause_text import split_findings

# A decision needs a name and a reason, which the person has not given yet.
_PLACEHOLDER = "preview"


def preview(desk: Desk) -> str:
    """Make the decision in a transaction that is rolled back, and show all that followed from it."""
    with desk.open() as archive:
        submission = read_submission(archive, request.form)
        proposal = submission.proposal
        cases, choices = submission.cases(archive), _choices(desk, archive, submission)
        effect = archive.decide(proposal, by=_PLACEHOLDER, reason=_PLACEHOLDER, save=False)
        skips_settling = _skips_settling(archive, proposal, choices)
    overruled = _overruled(effect.cases)
    return desk.render(
        "preview.html",
        submission=submission,
        title=title_of(submission, cases, choices),
        cases=cases,
        choices=choices,
        changes=[(case, *change) for case in cases for change in _before_and_after(proposal, case)],
        overruled=overruled,
        effect=effect,
        by=desk.by,
        reasons=reasons_for(submission, cases),
        skips_settling=skips_settling,
        # These decisions feed what the checks would hold, so Enter alone must not be enough to save one.
        offers_reason=not (overruled or skips_settling or proposal.verb in ("approve", "accept")),
    )


def save(desk: Desk) -> Response:
    """Answer with the address of the page that comes next, which the page's script then opens."""
    form = request.form
    submission = Submission.model_validate_json(form["proposal"])
    by, reason = form["by"].strip(), form["reason"]
    with desk.open() as archive:
        title = title_of(submission, submission.cases(archive), _choices(desk, archive, submission))
        before = queue_order(archive)
        effect = archive.decide(submission.proposal, by=by, reason=reason, digest=form["digest"])
        following = _next_page(desk, submission, before, queue_order(archive))
    desk.by, desk.saved = by, (title, effect)
    return Response(status=201, headers={"Location": following})


def _choices(desk: Desk, archive: ReviewArchive, submission: Submission) -> list[WordingChoice]:
    proposal = submission.proposal
    if not proposal.wordings:
        return []
    known = {wording.id: wording for wording in archive.wordings(accepted=proposal.verb == "revoke")}
    if not known.keys() >= set(proposal.wordings):
        raise RecordChanged("That was decided after this page was opened. Look at it again.")
    case = archive.case(submission.shown) if submission.shown else None
    choices = wording_choices(archive, [known[identity] for identity in proposal.wordings], desk.password, case)
    if proposal.verb == "accept" and not all(choice.is_shown for choice in choices):
        raise InputError("The picture could not be drawn, so it cannot be accepted here. Reload the page to try again.")
    return choices


def _skips_settling(archive: ReviewArchive, proposal: Proposal, choices: list[WordingChoice]) -> bool:
    """Return whether the proposal sets aside, or takes as harmless, what a held notice says about an event."""
    records = {*proposal.records, *(record for choice in choices for w in choice.wordings for record in w.records)}
    asking = {waiting.id for waiting in archive.waiting() if waiting.kind in ("follow_up", "marked_copy")}
    return proposal.verb in ("dismiss", "accept") and not asking.isdisjoint(records)


def _overruled(cases: list[Case]) -> list[tuple[Finding, list[str]]]:
    """Return each error of the approved records once, with its notices. The rarest come first, to stand out."""
    found: dict[str, tuple[Finding, list[str]]] = {}
    for record in (case.record for case in cases if case.state == "approved"):
        typo = main_finding(record) if record.cause else None
        for finding in filter(None, (typo, *split_findings(record)[1])):
            if finding.severity == "error":
                found.setdefault(finding.message, (finding, []))[1].append(record.notice.number or record.source.path)
    return sorted(found.values(), key=lambda entry: len(entry[1]))


def _before_and_after(proposal: Proposal, case: Case) -> list[tuple[str, str, str]]:
    values = present_values(proposal, case)
    changes = proposal.changes.get(case.id, {})
    return [(path, text_at(values, path), as_text(path, value)) for path, value in changes.items()]


def _next_page(desk: Desk, submission: Submission, before: list[str], after: list[str]) -> str:
    """From a held record's page, go on to the next that is held. From any other page, stay."""
    if submission.page != "record" or submission.shown is None:
        return desk.url(submission.page if after or submission.page == "sentences" else "")
    if submission.shown in after or submission.shown not in before:
        return desk.url("record", id=submission.shown)
    later = [identity for identity in before[before.index(submission.shown) :] if identity in after]
    return desk.url("record", id=(later or after)[0]) if after else desk.url()
