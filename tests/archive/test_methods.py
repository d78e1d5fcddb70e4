"""One decision gives a rights offer or an unbundling its method, and feeds it."""

import shutil
from decimal import Decimal

import pytest
from support.sample_records import WHO, doubted, later, october
from support.samples import FIXTURES, ROOT, parse

from jse_notices import Archive, InputError

RIGHTS = {"method": "rights_ratio", "applies_to": "contract_size", "adjusts_strikes": True}
FACTORS = {"factors.positions": "1,05", "factors.strikes": "", "factors.new_code": "bsk091"}


def sample(name):
    return parse((ROOT / f"docs/samples/{name}.txt").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def unbundling():
    return sample("unbundling")


def test_a_rights_ratio_takes_one_decision(clerk):
    archive = clerk.take(sample("rights-offer")).archive
    assert [item.kind for item in archive.waiting()] == ["no_method"]
    archive.correct("911/2024", RIGHTS, **WHO)
    ((entry,), (made,)) = archive.events(), archive.decisions()
    assert (entry.event.adjustment.method, clerk.waiting()) == ("rights_ratio", [])
    assert made.changes["events[0].adjustment.applies_to"] == "contract_size"


def test_factors_take_one_decision_despite_an_unknown_sentence(clerk, unbundling):
    archive = clerk.take(doubted(unbundling, wording="Positions go into a basket")).archive
    record = archive.correct("912/2024", FACTORS, **WHO)
    (entry,) = archive.events()
    assert dict(entry.event.adjustment.factors) == {
        "positions": Decimal("1.05"),
        "strikes": None,
        "contract_size": None,
        "new_code": "BSK091",
    }
    assert (record.status, entry.review.decision, len(archive.decisions())) == ("needs_review", "approved", 1)


@pytest.mark.parametrize(
    "fault",
    [{"code": "page_mark"}, {"code": "notice_truncated"}, {"wording": "Withdrawn", "field": "cover_note[0]"},
     {"wording": "Not for use", "wording_group": "footer"}],
)  # fmt: skip
def test_a_method_answers_nothing_but_the_treatment(clerk, unbundling, fault):
    archive = clerk.take(doubted(unbundling, **fault)).archive
    archive.correct("912/2024", FACTORS, **WHO)
    assert (clerk.actions(), clerk.waiting()) == ([], ["912/2024"])
    archive.correct("912/2024", FACTORS, approve=True, **WHO)
    assert clerk.actions() == ["new"]


def test_an_event_that_was_approved_without_a_method_is_amended(clerk, unbundling):
    archive = clerk.take(doubted(unbundling, "page_mark")).archive
    archive.approve("912/2024", **WHO)
    archive.correct("912/2024", FACTORS, **WHO)
    archive.correct("912/2024", {"factors.positions": "1.06"}, **WHO)
    assert clerk.actions() == ["new", "amended", "amended"]


def test_a_method_does_not_approve_a_new_mistake(clerk, unbundling):
    archive = clerk.take(unbundling).archive
    archive.correct("912/2024", {**FACTORS, "ex_date": "19 October 2024"}, **WHO)
    assert (clerk.actions(), clerk.waiting()) == ([], ["912/2024"])


def test_new_dates_put_stated_factors_in_doubt(clerk, unbundling):
    clerk.take(unbundling).archive.correct("912/2024", FACTORS, **WHO)
    clerk.take(later("changed", cites=["912/2024"], ldt=october(22)))
    assert (clerk.actions(), clerk.waiting()) == (["new", "withdrawn"], ["950/2024"])


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"method": "stated_factors"}, "lacks the factors"),
        ({"factors.positions": "0"}, "must be between"),
        ({"factors.positions": "1,250"}, "Give a figure"),
        ({"factors.positions": 1.05}, "float"),
        (RIGHTS, "Only a rights offer"),
        ({"method": "magic"}, "Give price_ratio"),
        ({"factors.size": "2"}, "is no field"),
        ({"ldt": "31/02/2024"}, "no date"),
        ({"ldt": "Monday 15 October 2024"}, "is a Tuesday"),
        ({"conditional": "maybe"}, "Give true or false"),
        ({"type": None}, "action must be given"),
        ({"ldt": object()}, "Give it as text"),
    ],
)
def test_a_bad_value_is_refused_in_plain_words(clerk, unbundling, changes, said):
    archive = clerk.take(unbundling).archive
    with pytest.raises(InputError, match=said):
        archive.correct("912/2024", changes, **WHO)
    assert archive.decisions() == []


@pytest.mark.parametrize("typed", ["2024-10-08", "8/10/2024", "08/10/24", "8 Oct 2024", "8th October", "Oct 8, 2024"])
def test_a_date_is_taken_as_people_type_it(clerk, unbundling, typed):
    assert clerk.take(unbundling).archive.correct("912/2024", {"ldt": typed}, **WHO).events[0].ldt == october(8)


@pytest.mark.parametrize("name", ["archive-1.db", "archive-2.db", "archive-3.db"])
def test_an_upgrade_gives_stored_events_their_rules_and_amends_none_for_it(name, tmp_path, no_workers):
    shutil.copy(FIXTURES / "released" / name, tmp_path)
    with Archive(tmp_path / name) as archive:
        fed = list(archive.events())
        assert all(entry.event.adjustment.rules for entry in fed if entry.event.adjustment.method)
        archive.reread(apply=True)
        assert [entry.action for entry in list(archive.events())[len(fed) :] if entry.action != "new"] == []
