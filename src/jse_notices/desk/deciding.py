"""Handles the two steps of every decision: a preview that keeps nothing, and the save of just what it showed."""

from flask import Response, request

from jse_notices.archive.models import Case
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.desk.forms import as_text, text_at
from jse_notices.desk.pages import queue_order
from jse_notices.desk.proposals import Proposal, present_values, read_proposal
from jse_notices.desk.reasons import reasons_for, title_of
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
        proposal = read_proposal(archive, request.form)
        cases, choices = proposal.cases(archive), _choices(desk, archive, proposal)
        afterwards: list[Case] = []

        def decide() -> None:
            proposal.carry_out(archive, _PLACEHOLDER, _PLACEHOLDER)
            afterwards.extend(archive.case(case.id) for case in cases)

        effect = archive.effect_of(decide)
        skips_settling = _skips_settling(archive, proposal, choices)
    overruled = _overruled(afterwards)
    return desk.render(
        "preview.html",
        proposal=proposal,
        title=title_of(proposal, cases, choices),
        cases=cases,
        choices=choices,
        changes=[(case, *change) for case in cases for change in _before_and_after(proposal, case)],
        overruled=overruled,
        effect=effect,
        by=desk.by,
        reasons=reasons_for(proposal, cases),
        skips_settling=skips_settling,
        # These decisions feed what the checks would hold, so Enter alone must not be enough to save one.
        offers_reason=not (overruled or skips_settling or proposal.action in ("approve", "accept")),
    )


def save(desk: Desk) -> Response:
    """Answer with the address of the page that comes next, which the page's script then opens."""
    form = request.form
    proposal = Proposal.model_validate_json(form["proposal"])
    by, reason = form["by"].strip(), form["reason"]
    with desk.open() as archive:
        title = title_of(proposal, proposal.cases(archive), _choices(desk, archive, proposal))
        before = queue_order(archive)
        effect = archive.effect_of(lambda: proposal.carry_out(archive, by, reason), save=True, digest=form["digest"])
        following = _next_page(desk, proposal, before, queue_order(archive))
    desk.by, desk.saved = by, (title, effect)
    return Response(status=201, headers={"Location": following})


def _choices(desk: Desk, archive: ReviewArchive, proposal: Proposal) -> list[WordingChoice]:
    if not proposal.wordings:
        return []
    known = {wording.id: wording for wording in archive.wordings(accepted=proposal.action == "revoke")}
    if not known.keys() >= set(proposal.wordings):
        raise RecordChanged("That was decided after this page was opened. Look at it again.")
    case = archive.case(proposal.shown) if proposal.shown else None
    choices = wording_choices(archive, [known[identity] for identity in proposal.wordings], desk.password, case)
    if proposal.action == "accept" and not all(choice.is_shown for choice in choices):
        raise InputError("The picture could not be drawn, so it cannot be accepted here. Reload the page to try again.")
    return choices


def _skips_settling(archive: ReviewArchive, proposal: Proposal, choices: list[WordingChoice]) -> bool:
    """Return whether the proposal sets aside, or takes as harmless, what a held notice says about an event."""
    records = {*proposal.versions, *(record for choice in choices for w in choice.wordings for record in w.records)}
    asking = {waiting.id for waiting in archive.waiting() if waiting.kind in ("follow_up", "marked_copy")}
    return proposal.action in ("dismiss", "accept") and not asking.isdisjoint(records)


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


def _next_page(desk: Desk, proposal: Proposal, before: list[str], after: list[str]) -> str:
    """From a held record's page, go on to the next that is held. From any other page, stay."""
    if proposal.page != "record" or proposal.shown is None:
        return desk.url(proposal.page if after or proposal.page == "sentences" else "")
    if proposal.shown in after or proposal.shown not in before:
        return desk.url("record", id=proposal.shown)
    later = [identity for identity in before[before.index(proposal.shown) :] if identity in after]
    return desk.url("record", id=(later or after)[0]) if after else desk.url()
