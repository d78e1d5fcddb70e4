"""A stricter parser never takes back what the second release fed.

That release made archive-2-lenient.db from sample notices, and fed all six events. 901 never mentions strikes, 902 has
DRAFT above its title, 903 adjusts only the listed contracts, 950 postpones 904, and 905 has an accepted sentence with a
notice number. 951 is a locked PDF that withdraws 906.
"""

import shutil

import pytest
from support.sample_records import WHO
from support.samples import FIXTURES, dividend, notice

from jse_notices import Archive, Options

FED = 6


@pytest.fixture
def archive(tmp_path, no_workers):
    with Archive(shutil.copy(FIXTURES / "released/archive-2-lenient.db", tmp_path / "archive.db")) as opened:
        yield opened


def fed_since(archive):
    return [(entry.action, entry.notice.number) for entry in archive.events(after=FED)]


def waiting(archive):
    return sorted((item.notice, item.kind) for item in archive.waiting() if item.notice)


def test_old_entries_get_a_key_that_later_entries_keep(archive, deliver):
    old = {entry.notice.number: entry for entry in archive.events()}
    assert len({entry.event_key for entry in old.values()}) == FED
    assert {(entry.cause, entry.fed_at) for entry in old.values()} == {(None, None)}
    deliver(a=notice("WITHDRAWAL", "Notice 904/2024 is withdrawn.", number="960/2024"), b=dividend("910/2024", "ABC"))
    withdrawn, new = archive.events(after=FED)
    assert (withdrawn.event_key, withdrawn.cause) == (old["904/2024"].event_key, "called_off")
    assert (old["904/2024"].event_key, new.event_key) == (
        "DDD:special_dividend:904/2024",
        "ABC:special_dividend:910/2024",
    )


def test_a_reread_feeds_nothing_and_shows_a_person_what_was_misread(archive):
    archive.reread(apply=True)
    assert (fed_since(archive), waiting(archive)) == ([], [("902/2024", "new_reading"), ("903/2024", "new_reading")])
    archive.approve("902/2024", **WHO)
    archive.correct("903/2024", {"scope": "listed"}, **WHO)
    archive.reread(apply=True)
    assert (fed_since(archive), waiting(archive)) == ([("amended", "903/2024")], [])


def test_accepting_a_newly_unknown_sentence_lifts_the_doubt(archive):
    archive.reread(apply=True)
    (wording,) = archive.wordings()
    archive.accept(wording.id, **WHO)
    assert ("DRAFT" in wording.text, waiting(archive)) == (True, [("903/2024", "new_reading")])
    archive.revoke(wording.id, **WHO)
    assert (fed_since(archive), len(waiting(archive))) == ([], 2)


@pytest.mark.parametrize("is_reread", [False, True])
def test_new_copies_do_not_clash_with_the_old_readings(archive, deliver, is_reread):
    archive.reread(apply=is_reread)
    before = waiting(archive)
    # The copies' ids vary, so that some sort before the fed record's.
    copies = {f"{n}-{i}": archive.source(f"{n}/2024") + b"\n" * i for n in (901, 903, 904, 905) for i in (1, 2, 3)}
    assert deliver(**copies).read == {"verified": len(copies)}
    assert (fed_since(archive), waiting(archive)) == ([], before)


def test_a_new_copy_with_another_amount_still_holds_the_event(archive, deliver):
    deliver(a=dividend("906/2024", "FFF", cents=61))
    assert fed_since(archive) == [("withdrawn", "906/2024")]


def test_an_old_withdrawal_that_is_read_only_now_waits_for_a_person(archive, tmp_path):
    with Archive(tmp_path / "archive.db", options=Options(password="sesame")) as unlocked:
        unlocked.reread(apply=True)
    assert (fed_since(archive), ("951/2024", "follow_up") in waiting(archive)) == ([], True)
    archive.settle("951/2024", "called_off", **WHO)
    assert fed_since(archive) == [("withdrawn", "906/2024")]


def test_an_accepted_sentence_covers_other_notice_numbers(archive, deliver):
    deliver(a=dividend("910/2024", "ABC", extra="Our fees were last set out in Market Notice 34/2024."))
    assert fed_since(archive) == [("new", "910/2024")]
