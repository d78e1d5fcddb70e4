"""A decision says how each event will stand, and several can be made at once."""

import pytest
from support.commands import run
from support.sample_records import AS_PRINTED, FIRST, WHO, doubted, half_event, later, october, proposal, treatment

from jse_notices import InputError, RecordChanged

HELD = [doubted(treatment(901 + index, code), "weekday_mismatch") for index, code in enumerate(["KRC", "ABC", "DEF"])]
NUMBERS = ["901/2024", "902/2024", "903/2024"]


def verdicts(archive, proposed):
    return [(event.after.notice, event.verdict) for event in archive.decide(proposed, save=False, **WHO).events]


@pytest.mark.parametrize(
    ("outcome", "verdict"),
    [("called_off", "stays withdrawn: called off"), ("unrelated", "comes back into force")],
)
def test_a_preview_says_how_a_held_event_will_stand(clerk, outcome, verdict):
    archive = clerk.take(FIRST, later()).archive
    assert verdicts(archive, proposal("settle", "950/2024", outcome=outcome)) == [("901/2024", verdict)]
    assert archive.decisions() == []


def test_a_preview_names_an_event_that_stays_in_force(clerk):
    archive = clerk.take(FIRST, later(dated=october(17))).archive
    effect = archive.decide(proposal("dismiss", "950/2024"), **WHO)
    (event,) = effect.events
    assert effect.entries == []
    assert event.text.startswith("KRC special dividend of notice 901/2024 stays in force: special dividend R0.60")


def test_a_preview_names_both_rivals(clerk):
    archive = clerk.take(FIRST, treatment(902, cents=75)).archive
    assert verdicts(archive, proposal("dismiss", "902/2024")) == [
        ("901/2024", "comes back into force"),
        ("902/2024", "is not fed: dismissed"),
    ]
    assert verdicts(archive, proposal("settle", "902/2024")) == [
        ("901/2024", "is replaced"),
        ("902/2024", "comes back into force"),
    ]


def test_a_preview_names_an_event_that_a_correction_removes(clerk):
    archive = clerk.take(FIRST).archive
    assert verdicts(archive, proposal("correct", "901/2024", changes={"901/2024": {"events[0]": None}})) == [
        ("901/2024", "is withdrawn: replaced")
    ]


@pytest.mark.parametrize(
    "other",
    [
        later("changed", ldt=october(22), dated=october(17)),
        treatment(950, cents=75, ldt=october(22), dated=october(10)),
    ],
)
def test_confirmed_never_takes_the_later_notices_terms(clerk, other):
    archive = clerk.take(FIRST, other).archive
    assert archive.case("950/2024").new_terms["ldt"] == "2024-10-22"
    archive.settle("950/2024", "confirmed", **WHO)
    (entry,) = archive.events(in_force=True)
    assert (entry.event.ldt, str(entry.event.dividends[0].amount), clerk.waiting()) == (october(15), "0.60", [])
    archive.settle("950/2024", "changed", **WHO)
    assert [entry.event.ldt for entry in archive.events(in_force=True)] == [october(22)]


def test_a_bulk_approval_lists_every_event_and_feeds_once(clerk):
    archive = clerk.take(*HELD).archive
    effect = archive.decide(proposal("approve", *NUMBERS), **WHO)
    assert sorted(event.after.notice for event in effect.events if event.verdict == "comes into force") == NUMBERS
    assert (clerk.actions(), clerk.waiting(), len(archive.decisions())) == (["new"] * 3, [], 3)


def test_a_bulk_dismissal_feeds_no_state_in_between(clerk):
    clerk.take(FIRST, treatment(902, cents=75)).archive.decide(proposal("dismiss", "902/2024", "901/2024"), **WHO)
    assert [(entry.action, entry.cause) for entry in clerk.archive.events(after=1)] == [
        ("withdrawn", "held"),
        ("withdrawn", "dismissed"),
    ]


@pytest.mark.parametrize("last", ["950/2024", "999/2024"])
def test_a_bulk_approval_is_all_or_nothing(clerk, last):
    archive = clerk.take(*HELD, half_event(cites=())).archive
    with pytest.raises(InputError, match=last):
        archive.decide(proposal("approve", *NUMBERS, last), **WHO)
    assert (clerk.actions(), archive.decisions()) == ([], [])


def test_saving_is_refused_once_the_effect_is_another(clerk):
    archive = clerk.take(HELD[0]).archive
    shown = archive.decide(proposal("approve", "901/2024"), by="Preview", reason="Preview", save=False)
    assert archive.decide(proposal("approve", "901/2024"), save=False, digest=shown.digest, **WHO).entries
    clerk.take(later("changed", ldt=october(22)))
    with pytest.raises(RecordChanged):
        archive.decide(proposal("approve", "901/2024"), digest=shown.digest, **WHO)
    assert archive.decisions() == []


def test_a_refused_decision_inside_a_larger_one_leaves_nothing(clerk):
    archive = clerk.take(FIRST, later()).archive

    def decide():
        with pytest.raises(InputError):
            archive.settle("950/2024", "changed", {"ex_date": "2024-10-19"}, **WHO)
        assert archive.decisions() == []

    assert archive.preview(decide) == []


def test_the_log_gives_notice_share_and_outcome(clerk):
    archive = clerk.take(FIRST, later()).archive
    archive.settle("950/2024", "changed", {"ex_date": "Wednesday 23rd October"}, **WHO)
    (made,) = archive.decisions()
    assert (made.notice, made.underlyings) == ("950/2024", ["KRC"])
    assert made.summary == "settled as changed: ex-date 2024-10-23"
    assert made.effects[0].startswith("KRC special dividend of notice 901/2024 comes back into force")


def test_deciding_on_a_group_from_the_command_line(clerk, tmp_path):
    clerk.take(*HELD[:2], doubted(later(cites=()), "ocr_doubt"), doubted(later(number=951, cites=()), "ocr_doubt"))
    db, who = ["--db", tmp_path / "a.db"], ["--by", "Desk", "--reason", "Checked"]
    listed = run("review", "list", "--format", "table", *db).stdout
    assert ("2 records (--group dates)" in listed, "2 records (--group scan)" in listed) == (True, True)
    assert run("review", "approve", "--group", "date", *db, *who).returncode == 2
    assert run("review", "approve", "--group", "dates", *db, *who).stderr.count("comes into force") == 2
    assert run("review", "dismiss", "950/2024", "951/2024", *db, *who).returncode == 0
    assert (clerk.in_force(), clerk.waiting()) == ([("ABC", "2024-10-16"), *AS_PRINTED], [])
    rows = run("review", "log", "--format", "table", *db).stdout.splitlines()
    assert rows[2].split()[2:5] == ["901/2024", "KRC", "Approved."]
