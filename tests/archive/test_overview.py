"""The queue is grouped by cause, and events can be looked up by day and by share."""

from support.commands import run
from support.sample_records import FIRST, WHO, doubted, half_event, later, october, proposal, treatment


def other(number, **fields):
    return treatment(number, f"K{number}", **fields)


def test_the_queue_puts_each_record_in_one_group(clerk):
    footer = {"wording": "Sent from my phone"}
    clerk.take(FIRST, later(), other(902), doubted(other(902), "page_mark"), other(903), treatment(904, "K903"))
    clerk.take(doubted(other(905), **footer), doubted(doubted(other(906), **footer), wording="Tax is withheld"))
    clerk.take(doubted(other(907), "notice_truncated"), other(908), other(908, cents=75))
    groups = clerk.archive.queue()
    assert {group.key.partition("-")[0]: sorted(item.notice[:3] for item in group.records) for group in groups} == {
        "follow_up": ["950"],
        "marked_copy": ["902"],
        "rival": ["903", "904"],
        "wording": ["905", "906"],
        "cut_short": ["907"],
        "copies_differ": ["908", "908"],
    }
    assert [wording.text for group in groups for wording in group.wordings] == ["Sent from my phone"]


def test_the_calendar_gives_each_event_once_with_its_state(clerk):
    clerk.take(FIRST, later("changed", ldt=october(22)), other(902), later("called_off", 951, cites=["902/2024"]))
    clerk.take(doubted(other(903)), other(904), treatment(905, "K904", 75, replaces="904/2024"), other(906))
    clerk.take(doubted(other(907)), half_event(number=952, cites=["906/2024"]))
    clerk.archive.decide(proposal("dismiss", "907/2024", "952/2024"), **WHO)
    views = clerk.archive.calendar(october(16))
    assert [(view.day.day, view.notice[:3], view.label, len(view.waiting)) for view in views] == [
        (16, "902", "called off", 0),
        (16, "903", "held", 1),
        (16, "905", "in force", 0),
        (16, "906", "in force", 0),
        (23, "901", "in force", 0),
    ]
    assert clerk.archive.calendar(october(17), october(22)) == []


def test_a_history_gives_an_event_its_notices_decisions_and_entries(clerk, tmp_path):
    clerk.take(FIRST, treatment(902, cents=75, replaces="901/2024"), later(), treatment(903, "ABC"))
    archive = clerk.archive
    archive.dismiss("950/2024", **WHO)
    (event,) = archive.history("krc")
    assert [(notice.number, notice.role) for notice in event.notices] == [
        ("901/2024", "replaced"),
        ("902/2024", "treatment"),
        ("950/2024", "later notice"),
    ]
    assert [entry.action for entry in event.entries] == ["new", "amended", "withdrawn", "amended"]
    assert ([made.summary for made in event.decisions], event.state) == (["dismissed"], "in_force")
    found = {query: [view.notice[:3] for view in archive.history(query)] for query in ("karoo  COAL", "903/2024", "%")}
    assert found == {"karoo  COAL": ["902", "903"], "903/2024": ["903"], "%": []}
    db = ["--db", tmp_path / "a.db"]
    assert "Operations desk on 950/2024: dismissed" in run("history", "KRC", *db).stdout
    assert run("calendar", "--ex-from", "16 October 2024", *db).stdout.count("in force") == 2


def test_a_rule_with_no_name_waits_in_a_group_of_its_own(clerk):
    (group,) = clerk.take(doubted(FIRST, "unusual_rule")).archive.queue()
    assert (group.key, group.suggestion) == ("new_rule", "approve")
