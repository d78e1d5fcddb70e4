"""A picture or a drawing in a page's head or foot is accepted by its fingerprint, as a sentence is."""

from support.commands import lines, run
from support.marked_pdfs import image, outlines, overlaid, picture, with_unknown_logo
from support.pdf_reading import TEXT, findings
from support.sample_pdfs import rewritten, typeset
from support.samples import dividend

PDF = typeset(TEXT)


def wording(draw, **where):
    (finding,) = findings(overlaid(PDF, draw, **where))
    return finding.wording


def test_a_picture_has_one_fingerprint_wherever_it_stands():
    def logo(x, y, scale, word="Sample", colour="black"):
        stored = picture(word, colour=colour)
        return lambda canvas: canvas.drawImage(stored, x, y, 120 * scale, 30 * scale, "auto")

    first = wording(logo(420, 780, 1))
    assert first == wording(logo(400.37, 11.9, 0.83), page=1) == wording(logo(380.1, 770.6, 1.5), under=True)
    assert first == findings(rewritten(overlaid(PDF, logo(420, 780, 1)), rotate=90))[0].wording
    # In a black picture, only the transparency says what is written.
    assert len({first, wording(logo(420, 780, 1, "Sample.")), wording(logo(420, 780, 1, "Sample VOID"))}) == 3


def test_a_drawing_has_one_fingerprint_wherever_it_stands():
    first = wording(outlines(440, 780, 25))
    assert first == wording(outlines(403, 11, 31), page=1) != wording(outlines(440, 780, 25, count=5))


def test_what_lies_on_the_text_or_in_the_body_cannot_be_accepted():
    assert wording(image("CANCELLED", 50, 745, 160, 40, colour="red")) is None
    assert wording(image("Sample", 420, 200, 120, 40)) is None


def test_a_finding_says_where_the_picture_is_on_the_page_as_displayed():
    data = with_unknown_logo(PDF)
    assert [finding.area for finding in findings(data)] == [(705, 26, 908, 74)]
    assert [finding.area for finding in findings(rewritten(data, rotate=90))] == [(926, 705, 974, 908)]


def test_a_letterhead_on_every_page_is_reported_once():
    logo = image("Sample", 420, 780, 120, 40)
    assert len(findings(overlaid(overlaid(PDF, logo), logo, page=1))) == 1


def test_a_picture_is_listed_accepted_exported_and_revoked_like_a_sentence(inbox, tmp_path):
    for number, code, word in [(905, "KRC", "Sample"), (906, "ABC", "Sample"), (907, "XYZ", "Sample VOID")]:
        (inbox / f"{number}.pdf").write_bytes(with_unknown_logo(typeset(dividend(f"{number}/2024", code)), word))
    db, who = ("--db", tmp_path / "a.db"), ("--by", "Desk", "--reason", "Sample")

    def statuses(*flags):
        return [record["status"] for record in lines(run("parse", inbox, *flags))]

    assert statuses("--unknown-wording", "warn") == ["needs_review"] * 3
    run("ingest", inbox, *db)
    logo, stamp = lines(run("review", "wordings", *db))
    assert (logo["notices"], stamp["notices"]) == (2, 1)
    run("review", "accept", logo["id"], *db, *who)
    run("review", "export", *db, "--output", tmp_path / "accepted.txt")
    assert statuses("--wordings", tmp_path / "accepted.txt") == ["verified", "verified", "needs_review"]
    run("review", "revoke", logo["id"], *db, *who)
    assert [entry["action"] for entry in lines(run("events", *db))] == ["new", "new", "withdrawn", "withdrawn"]
