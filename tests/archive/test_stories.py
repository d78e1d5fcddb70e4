"""From a later notice's own words to the feed."""

import json

import pytest
from support.commands import lines, run
from support.samples import dividend, notice

CONDITIONAL = dividend(extra="The special dividend is subject to shareholder approval.")
SUBJECT = "KAROO COAL LTD (KRC) - SPECIAL DIVIDEND"
CITING = "Members are referred to Market Notice 905/2024."
AS_PRINTED = [("2024-10-16", "0.60", True)]


def later(body, subject=SUBJECT, dated="11 October 2024"):
    return notice(subject, body, number="950/2024", dated=dated)


STORIES = {
    "approved": (later(f"{CITING} The special dividend is now unconditional."), [("2024-10-16", "0.60", False)], False),
    "moved": (later("The ex-date has been postponed to 21 October 2024."), [("2024-10-21", "0.60", True)], False),
    "raised": (
        later(f"{CITING} The special dividend has been increased from 60 cents to 75 cents per share."),
        [("2024-10-16", "0.75", True)],
        False,
    ),
    "raised from another amount": (
        later(f"{CITING} The special dividend has been increased from 50 cents to 75 cents per share."),
        [],
        True,
    ),
    "cancelled": (later("Karoo Coal has cancelled the special dividend."), [], False),
    "another company cancelled": (later(f"{CITING} Tugela Water has cancelled the special dividend."), [], True),
    "cancelled too late": (later("The special dividend has lapsed.", dated="17 October 2024"), AS_PRINTED, True),
    "unclear": (later("A court will hear the matter on Monday.", "KAROO COAL - COURT APPLICATION"), [], True),
    "margins": (later("New margins apply from Monday.", "INITIAL MARGINS FOR KAROO COAL (KRC)"), AS_PRINTED, False),
}


@pytest.mark.parametrize("step", [1, -1], ids=["in order", "in reverse"])
@pytest.mark.parametrize(("follow_up", "in_force", "waits"), STORIES.values(), ids=STORIES)
def test_a_story(archive, deliver, follow_up, in_force, waits, step):
    for name, text in [("a", CONDITIONAL), ("b", follow_up)][::step]:
        deliver(**{name: text})
    events = [entry.event for entry in archive.events(in_force=True)]
    assert [(str(e.ex_date), str(e.dividends[0].amount), e.conditional) for e in events] == in_force
    assert [item.notice for item in archive.waiting()] == ["950/2024"] * waits


def test_one_acceptance_covers_other_companies_and_dates(archive, deliver):
    thanks = "{} thanks its shareholders for their patience until {}."
    deliver(a=dividend(extra=thanks.format("KRC", "16 October 2024")))
    archive.accept(archive.wordings()[0].id, by="Desk", reason="A courtesy")
    deliver(b=dividend("906/2024", "ABC", extra=thanks.format("ABC", "16 October 2024")))
    deliver(c=dividend("907/2024", "DEF", extra=thanks.format("DEF", "23 October 2024")))
    assert (archive.status().in_force, [item.notice for item in archive.waiting()]) == (2, ["907/2024"])


def test_settling_from_the_command_line(deliver, tmp_path):
    deliver(a=CONDITIONAL, b=STORIES["unclear"][0])
    db = ["--db", tmp_path / "archive.db"]
    settle = ["review", "settle", "950/2024", "confirmed", "--set", "ldt=2024-10-22", "--by", "Desk", "--reason", "Won"]
    previewed = run(*settle, *db, "--dry-run").stderr
    assert "comes into force: special dividend R0.60, cash dividend R3.80, ex-date 2024-10-23" in previewed
    assert [item["concerns"][0]["notice"] for item in lines(run("review", "list", *db))] == ["905/2024"]
    assert run(*settle, *db).returncode == 0
    (event,) = json.loads(run("review", "show", "905/2024", *db).stdout)["events"]
    assert (event["ex_date"], event["conditional"]) == ("2024-10-23", False)
