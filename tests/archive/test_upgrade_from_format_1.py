"""An upgrade by itself never takes back what the first release fed.

The first release made archive-1-followed.db from sample notices, and fed all six events. 901 has an unknown sentence,
902 adjusts regardless of a vote, 950 says that 903 has lapsed, 951 issues 904 again, and 905 is stamped CANCELLED.
"""

import shutil

import pytest
from support.sample_pdfs import typeset
from support.sample_records import WHO
from support.samples import FIXTURES, dividend, notice

from jse_notices import Archive

SENTENCE = "The company thanks its shareholders for their patience"


@pytest.fixture
def archive(tmp_path, no_workers):
    with Archive(shutil.copy(FIXTURES / "released/archive-1-followed.db", tmp_path)) as opened:
        yield opened


def fed_since(archive):
    return [(entry.action, entry.notice.number) for entry in archive.events(after=6)]


def waiting(archive):
    return sorted(item.notice for item in archive.waiting())


def follow_up(number, body):
    return notice(
        "RESULTS OF GENERAL MEETING",
        f"Further to Market Notice {number}, {body}",
        number="960/2024",
        dated="14 October 2024",
    )


def test_the_migration_feeds_nothing_and_tells_a_person(archive, deliver):
    assert (fed_since(archive), waiting(archive)) == ([], ["950/2024", "951/2024"])
    assert all("stays in force" in item.reason for item in archive.waiting())
    deliver(a=dividend("910/2024", "ABC"))
    assert fed_since(archive) == [("new", "910/2024")]


def test_a_reread_feeds_nothing_and_lists_unknown_sentences(archive):
    previewed = archive.reread()
    assert archive.reread(apply=True) == previewed
    assert any(SENTENCE in sentence for change in previewed for sentence in change.wordings)
    archive.reread(apply=True)
    assert (fed_since(archive), waiting(archive)) == ([], ["905/2024", "950/2024", "951/2024"])
    assert archive.record("901/2024").status == "verified"


def test_a_person_may_then_move_what_was_fed(archive):
    archive.reread(apply=True)
    archive.settle("950/2024", "called_off", **WHO)
    archive.settle("951/2024", "unrelated", **WHO)
    archive.approve("905/2024", **WHO)
    assert (fed_since(archive), waiting(archive)) == ([("withdrawn", "903/2024")], [])


@pytest.mark.parametrize("is_reread", [False, True])
def test_a_fresh_copy_that_only_new_rules_hold_disturbs_nothing(archive, deliver, is_reread):
    archive.reread(apply=is_reread)
    assert deliver(a=typeset(dividend("901/2024", extra=f"{SENTENCE}."))).read == {"needs_review": 1}
    assert (fed_since(archive), "901/2024" in waiting(archive)) == ([], not is_reread)


@pytest.mark.parametrize("is_reread", [False, True])
def test_a_new_follow_up_acts_on_an_old_event(archive, deliver, is_reread):
    archive.reread(apply=is_reread)
    deliver(a=follow_up("901/2024", "the special dividend has lapsed."))
    assert fed_since(archive) == [("withdrawn", "901/2024")]
    assert "960/2024" not in waiting(archive)


def test_a_failed_vote_leaves_an_old_event_that_adjusts_regardless(archive, deliver):
    deliver(a=follow_up("902/2024", "shareholders did not approve the special dividend."))
    assert (fed_since(archive), "960/2024" in waiting(archive)) == ([], True)


def test_learning_to_read_the_default_rounding_amends_nothing(archive, deliver, monkeypatch):
    with monkeypatch.context() as older:
        older.setattr("jse_notices.extract.event.adjustment._ROUNDINGS", dict.fromkeys(["round_nearest"]))
        deliver(a=dividend("910/2024", "ABC"))
    assert archive.record("910/2024").events[0].adjustment.rounding is None
    archive.reread(apply=True)
    assert fed_since(archive) == [("new", "910/2024")]


def test_new_copies_never_take_the_place_of_the_fed_record(archive, deliver):
    before = archive.case("902/2024").id
    deliver(**{f"copy{index}": archive.source(before) + b"\n" * index for index in range(1, 9)})
    assert (fed_since(archive), archive.case("902/2024").id) == ([], before)
