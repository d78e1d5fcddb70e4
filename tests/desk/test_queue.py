"""Drives the queue, its bulk decisions and the accepting of sentences and pictures in a browser."""

from datetime import date

from support.backfill import FOOTER, backfill
from support.marked_pdfs import with_unknown_logo
from support.sample_mail import COVER, eml
from support.sample_pdfs import typeset
from support.samples import dividend

SENTENCE = "Our offices are painted green on Fridays."

BULK_ANSWERS = {"typo": "Correct as offered", "other": "Approve", "unreadable": "Dismiss", "not_a_notice": "Dismiss"}


def held_by(sentence, *codes):
    return {code: dividend(f"{901 + index}/2024", code, extra=sentence) for index, code in enumerate(codes)}


def shares_in_force(archive):
    return sorted(entry.event.underlying.code for entry in archive.events(in_force=True))


def test_a_bulk_approval_lists_every_event_and_feeds_only_what_was_ticked(analyst, deliver, archive):
    deliver(**held_by(SENTENCE, "ABC", "KRC", "OLF"))
    analyst.visit("held")
    assert analyst.page.get_by_role("button", name="Approve").is_disabled()
    analyst.page.get_by_label("Tick all").check()
    analyst.page.get_by_label("Tick 902/2024").uncheck()
    analyst.preview("Approve")
    assert [text.split()[0] for text in analyst.texts(".effects tr")] == ["ABC", "OLF"]
    assert all(words in analyst.text(".overruled") for words in ("painted green", "In 901/2024, 903/2024"))
    analyst.save()
    assert (shares_in_force(archive), analyst.text("h1")) == (["ABC", "OLF"], "1 record held")
    analyst.page.keyboard.press("j")
    with analyst.page.expect_navigation():
        analyst.page.keyboard.press("Enter")
    assert analyst.text("h1") == "Notice 902/2024"


def test_a_bulk_decision_is_refused_whole_if_one_record_changed(analyst, deliver, archive):
    deliver(**held_by(SENTENCE, "ABC", "KRC"))
    analyst.visit("held")
    analyst.page.get_by_label("Tick all").check()
    analyst.preview("Approve")
    archive.dismiss("902/2024", by="Risk", reason="Withdrawn by telephone")
    analyst.page.get_by_label("Reason").fill("Looks right")
    analyst.page.keyboard.press("Enter")
    assert "902/2024 has changed" in analyst.text("[role=alert]")
    assert shares_in_force(archive) == []


def test_accepting_a_sentence_frees_each_notice_that_it_held_and_can_be_revoked(analyst, deliver, archive):
    deliver(**held_by(SENTENCE, "ABC", "KRC"))
    analyst.open("901/2024")
    assert analyst.text(".question h2") == "Is this sentence harmless?"
    assert "Save and feed 2 changes" in analyst.preview("Accept this sentence")
    analyst.save()
    assert (shares_in_force(archive), archive.waiting()) == (["ABC", "KRC"], [])
    analyst.follow("Sentences")
    analyst.preview("Revoke")
    analyst.save()
    assert (shares_in_force(archive), archive.wordings(accepted=True)) == ([], [])
    analyst.follow("Log")
    assert analyst.text(".log").count("painted green") == 2


def test_a_decision_that_would_now_feed_more_than_was_shown_is_refused(analyst, deliver, archive):
    deliver(a=dividend(extra=SENTENCE))
    analyst.visit("held")
    analyst.preview("Accept as harmless")
    deliver(b=dividend("906/2024", "ABC", ldt=date(2024, 10, 22), extra=SENTENCE))
    analyst.page.get_by_label("Reason").fill("Harmless")
    analyst.page.keyboard.press("Enter")
    assert "Nothing was saved" in analyst.text("dialog .refusal")
    assert shares_in_force(archive) == []


def test_a_footers_lines_are_accepted_together_and_an_unticked_sentence_is_not(analyst, archive, inbox):
    (inbox / "a.eml").write_bytes(eml({"a.txt": dividend(extra=SENTENCE)}, COVER + FOOTER).as_bytes())
    archive.ingest(inbox)
    analyst.open("905/2024")
    analyst.page.get_by_label("Accept this sentence").uncheck()
    assert "will still be held" in analyst.preview("Accept what is ticked")
    analyst.save()
    assert len(archive.wordings(accepted=True)) == 3
    assert [wording.text for wording in archive.wordings()] == [SENTENCE.rstrip(".")]
    assert analyst.text(".question h2") == "Is this sentence harmless?"


def test_a_picture_is_seen_before_it_is_accepted_and_after(analyst, deliver, archive):
    deliver(a=with_unknown_logo(typeset(dividend(), per_page=50)))
    analyst.open("905/2024")
    assert analyst.text(".question h2") == "Is this picture harmless?"
    analyst.preview("Accept this picture")
    darkest = analyst.page.locator("dialog img").evaluate("""async image => {
        await image.decode();
        const context = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
        context.drawImage(image, 0, 0);
        const { data } = context.getImageData(0, 0, image.naturalWidth, image.naturalHeight);
        return data.reduce((a, b) => Math.min(a, b));
    }""")
    assert darkest < 100
    analyst.save()
    assert shares_in_force(archive) == ["KRC"]
    analyst.follow("Sentences")
    assert analyst.page.locator(".sentences img").count() == 1


def clear(analyst):
    """Gives each held sample of the backfill the answer that is right for it."""
    page = analyst.page
    analyst.visit()
    analyst.follow("Work through them")
    for cause, button in BULK_ANSWERS.items():
        group = page.locator(f"#{cause}")
        analyst.click(group.get_by_label("Tick all"))
        analyst.preview(button, group)
        analyst.save()
    while page.get_by_role("button", name="Accept as harmless").count():
        analyst.preview("Accept as harmless")
        analyst.save()
    with page.expect_navigation():
        analyst.click(page.locator(".queue .open a").first)
    while page.locator(".question").count():
        question, form = analyst.text(".question"), None
        if "Use the rights ratio" in question:
            form = analyst.unfold("Use the rights ratio")
            for choice in ("Contract size", "Yes"):
                analyst.click(form.get_by_label(choice))
        elif "How are the contracts adjusted?" in question:
            form = analyst.unfold("State the factors")
            analyst.click(form.get_by_label("New code"))
            page.keyboard.type("BSK091")
        analyst.preview(
            "Preview" if form else "is right" if "Which of" in question else "The event is called off", form
        )
        analyst.save()


def test_a_backfill_of_300_files_with_60_held_is_cleared_in_under_50_clicks(analyst, archive, inbox):
    for name, content in backfill().items():
        (inbox / name).write_bytes(content)
    assert archive.ingest(inbox).waiting == 60
    clear(analyst)
    assert "Nothing is held" in analyst.text()
    assert archive.waiting() == []
    # All but the three pulled dividends, the stamped one and the three damaged files must end up in force.
    in_force = [entry.event for entry in archive.events(in_force=True)]
    assert len(in_force) == 242
    assert "18.70" not in {str(dividend.amount) for event in in_force for dividend in event.dividends}
    print(f"The backfill took {analyst.clicks} clicks.")
    assert analyst.clicks < 50
