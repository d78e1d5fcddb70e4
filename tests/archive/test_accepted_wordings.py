"""A harmless sentence costs one decision."""

import pytest
from support.commands import run
from support.marked_pdfs import with_unknown_logo
from support.sample_pdfs import typeset
from support.sample_records import WHO, doubted, later, treatment
from support.samples import dividend

from jse_notices import Archive, InputError, Options
from jse_notices.model.wordings import wording_id

GREETING, TAX = "{name} wishes members well", "Tax is withheld"


def saying(record, *sentences):
    for sentence in sentences:
        record = doubted(record, wording=sentence)
    return record


def test_accepting_frees_what_only_that_sentence_held_now_and_later(clerk):
    archive = clerk.take(saying(treatment(), GREETING), saying(treatment(902, "ABC"), TAX, GREETING.upper())).archive
    first, second = archive.wordings()
    assert [(first.text.casefold(), first.notices), (second.text, second.notices)] == [(GREETING, 2), (TAX, 1)]
    archive.accept(first.id, **WHO)
    assert (len(clerk.in_force()), clerk.waiting(), archive.wordings()) == (1, ["902/2024"], [second])
    summary = archive.ingest(clerk.file(saying(treatment(903, "DEF"), GREETING)))
    assert (summary.read, summary.fed, archive.record("903/2024").status) == ({"verified": 1}, 1, "verified")


def test_revoking_holds_the_notices_again_but_for_those_approved(clerk):
    archive = clerk.take(saying(treatment(), TAX), saying(treatment(902, "ABC"), TAX)).archive
    (wording,) = archive.wordings()
    archive.approve("902/2024", **WHO)
    archive.accept(wording.id, **WHO)
    archive.correct("901/2024", {"events[0].underlying.name": "Karoo Coal"}, **WHO)
    archive.reread(apply=True)
    archive.revoke(wording.id, **WHO)
    assert (clerk.in_force(), clerk.waiting()) == ([("ABC", "2024-10-16")], ["901/2024"])
    assert [(d.decision, d.by) for d in archive.decisions() if d.wording == TAX] == [
        ("accepted", WHO["by"]),
        ("revoked", WHO["by"]),
    ]


def test_a_reread_does_not_make_an_acceptance_final(clerk):
    archive = clerk.take(saying(treatment(), TAX)).archive
    wording = archive.accept(archive.wordings()[0].id, **WHO)
    assert archive.reread(apply=True) == []
    archive.revoke(wording.id, **WHO)
    assert clerk.actions() == ["new", "withdrawn"]


def test_accepting_lets_a_follow_up_act(clerk):
    archive = clerk.take(treatment(), saying(later("changed", ldt="2024-10-22"), TAX)).archive
    archive.accept(archive.wordings()[0].id, **WHO)
    assert (clerk.in_force(), clerk.waiting()) == ([("KRC", "2024-10-23")], [])


def test_a_files_sentences_are_accepted_and_logged_unless_revoked_here(clerk, tmp_path):
    clerk.take(saying(treatment(), TAX))
    with Archive(tmp_path / "a.db", options=Options(wordings=frozenset([f"{TAX}."]))) as other:
        assert other.ingest(clerk.file(saying(treatment(902, "ABC"), TAX))).fed == 2
        other.revoke(other.wordings(accepted=True)[0].id, **WHO)
        other.ingest(clerk.file(saying(treatment(903, "DEF"), TAX)))
        assert [decision.decision for decision in other.decisions()] == ["accepted", "revoked"]
    assert (clerk.in_force(), len(clerk.waiting())) == ([], 3)


def test_an_unknown_id_or_a_blank_name_changes_nothing(clerk):
    archive = clerk.take(saying(treatment(), TAX)).archive
    (wording,) = archive.wordings()
    for decide, identity, who in [
        (archive.accept, "0", WHO),
        (archive.revoke, wording.id, WHO),
        (archive.accept, wording.id, {**WHO, "by": ""}),
    ]:
        with pytest.raises(InputError):
            decide(identity, **who)
    assert (archive.wordings(), archive.decisions()) == ([wording], [])


@pytest.mark.parametrize("copy", [saying(treatment(), "Please disregard this"), doubted(treatment(), "page_mark")])
def test_a_copy_that_says_more_than_the_sound_one_is_shown(clerk, copy):
    clerk.take(treatment(), copy)
    (item,) = clerk.archive.waiting()
    assert (clerk.actions(), item.rivals) == (["new"], [clerk.archive.case("901/2024").id])
    with pytest.raises(InputError, match="several records that differ"):
        clerk.archive.dismiss("901/2024", **WHO)


def with_footer(record, *lines):
    for line in lines:
        record = doubted(record, wording=line, wording_group="footer")
    return record


def test_one_step_accepts_a_footer_and_no_other_line(clerk, tmp_path):
    clerk.take(saying(with_footer(treatment(), "Regards", "Acme Bank", "Acme Street"), TAX))
    clerk.take(with_footer(treatment(902, "ABC"), "Regards", "Other Bank"))
    accept = ["review", "accept", "--footer", "--db", tmp_path / "a.db", "--by", "Desk", "--reason", "A footer"]
    assert [len(wording.group) for wording in clerk.archive.wordings() if wording.text == "Regards"] == [1]
    assert run(*accept, wording_id("Acme Bank")).returncode == 0
    assert sorted(wording.text for wording in clerk.archive.wordings()) == ["Other Bank", TAX]


def test_a_picture_is_listed_exported_and_revoked_like_a_sentence(archive, deliver, tmp_path):
    deliver(a=with_unknown_logo(typeset(dividend())))
    db, who = ["--db", tmp_path / "archive.db"], ["--by", "Desk", "--reason", "Our logo"]
    (picture,) = archive.wordings()
    assert "1 picture" in run("review", "wordings", "--format", "table", *db).stderr
    assert "comes into force" in run("review", "accept", picture.id, *db, *who).stderr
    run("review", "export", "--output", tmp_path / "accepted.txt", *db)
    assert run("parse", tmp_path / "inbox", "--wordings", tmp_path / "accepted.txt").returncode == 0
    assert "is withdrawn: held" in run("review", "revoke", picture.id, *db, *who).stderr
    assert [made.summary for made in archive.decisions()] == ["accepted a picture", "revoked a picture"]


def test_a_sentence_that_was_accepted_with_its_number_clears_the_slot(clerk):
    archive = clerk.take(saying(treatment(), "Fees are in Notice 12/2024 of 2 pages")).archive
    old = archive.accept(archive.wordings()[0].id, **WHO)
    clerk.take(saying(treatment(902, "ABC"), "Fees are in Notice {notice} of 2 pages"))
    clerk.take(saying(treatment(903, "DEF"), "Fees are in Notice {notice} of 3 pages"))
    assert (clerk.waiting(), [(w.id, w.notices) for w in archive.wordings(accepted=True)]) == (
        ["903/2024"],
        [(old.id, 2)],
    )
    archive.revoke(old.id, **WHO)
    assert clerk.in_force() == []
