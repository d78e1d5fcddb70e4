"""Gives each proposal its title, and the reasons that the desk offers for it."""

from jse_notices.archive.models import Case, Outcome
from jse_notices.desk.proposals import Submission
from jse_notices.desk.questions import Answer
from jse_notices.desk.wordings import WordingChoice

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
