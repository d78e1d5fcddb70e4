"""Each action of the review desk, in a browser, against the real command."""

from datetime import date

import pytest
from support.browsers import is_on_screen, launched, watched_page
from support.commands import start
from support.sample_pdfs import typeset
from support.samples import changed, dividend, notice

TYPO = changed(dividend(cents=1780), "1780 cents", "1870 cents")
SENTENCE = "Our offices are painted green on Fridays."
MARKUP = "</pre><script>document.title='hacked'</script><img src=x onerror=alert(1)> {{ 7*7 }}"
FOLLOW_UP = notice(
    "UPDATE ON KAROO COAL LTD (KRC)",
    "Members are referred to Market Notice 905/2024. The timetable is in some doubt.",
    number="910/2024",
    dated="11 October 2024",
)

browser = pytest.fixture(launched, scope="module")


@pytest.fixture
def page(browser, archive, tmp_path):
    with start("review", "serve", "--db", tmp_path / "archive.db", "--by", "Operations") as server:
        try:
            address = server.stdout.readline().strip()
            for opened in watched_page(browser, address):
                opened.goto(address)
                yield opened
        finally:
            server.terminate()
        assert "Traceback" not in server.stderr.read()
    assert server.returncode == 0


def open_first(page):
    page.reload()
    page.keyboard.press("j")
    page.keyboard.press("Enter")
    page.wait_for_url("**/record?id=*")


def open_record(page, number):
    page.get_by_label("Any record").fill(number)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def preview(page, button):
    page.get_by_role("button", name=button).first.click()
    return page.locator("dialog[open]").inner_text()


def save(page, reason="Checked with the issuer"):
    page.get_by_label("Reason").fill(reason)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    return page.locator(".saved").inner_text()


def fed(archive):
    return [(entry.action, str(entry.event.dividends[0].amount), entry.event.ex_date.day) for entry in archive.events()]


def test_the_offered_correction_is_previewed_then_saved_and_logged(page, deliver, archive):
    deliver(a=TYPO)
    open_first(page)
    assert "new KRC special ZAR 17.80, cash ZAR 3.80, ex 2024-10-16" in preview(page, "Correct 18.70 to 17.80")
    assert (fed(archive), archive.decisions()) == ([], [])
    assert "special ZAR 17.80" in save(page)
    assert fed(archive) == [("new", "17.80", 16)]
    (decision,) = archive.decisions()
    assert (decision.decision, decision.by, decision.reason) == ("corrected", "Operations", "Checked with the issuer")
    assert page.locator("h1").inner_text().startswith("Nothing waiting")
    page.get_by_role("link", name="Log").click()
    assert "Checked with the issuer" in page.locator(".log").inner_text()


def test_approving_says_that_the_typo_goes_out_and_dismissing_withdraws_it(page, deliver, archive):
    deliver(a=TYPO)
    open_first(page)
    assert "It is fed uncorrected" in preview(page, "Approve")
    save(page)
    open_record(page, "905/2024")
    assert "withdrawn KRC special ZAR 18.70" in preview(page, "Dismiss")
    save(page)
    assert fed(archive) == [("new", "18.70", 16), ("withdrawn", "18.70", 16)]


def test_a_field_is_corrected_in_the_form_and_a_bad_value_loses_nothing(page, deliver, archive):
    deliver(a=changed(TYPO, "19DEC24 KRC CSH", "19DEC24 OLF CSH"))
    open_first(page)
    page.get_by_text("Correct a field").click()
    page.get_by_text("Event: contracts").click()
    page.get_by_label("Contract 2").fill("")
    page.get_by_label("Dividend 1 amount").fill("seventeen")
    assert "Nothing was saved" in preview(page, "Preview the correction")
    page.keyboard.press("Escape")
    page.get_by_label("Dividend 1 amount").fill("17.08")
    assert "will still wait" in preview(page, "Preview the correction")
    page.get_by_role("button", name="Cancel").click()
    page.get_by_label("Dividend 1 amount").fill("17.80")
    preview(page, "Preview the correction")
    save(page)
    assert fed(archive) == [("new", "17.80", 16)]
    assert archive.decisions()[0].changes == {"events[0].dividends[0].amount": "17.80", "events[0].contracts[1]": None}


def test_accepting_a_sentence_frees_each_notice_that_it_held_and_can_be_revoked(page, deliver, archive):
    deliver(a=dividend(extra=SENTENCE), b=dividend("906/2024", "ABC", extra=SENTENCE))
    open_first(page)
    assert page.locator(".findings .departs").count()
    assert "⟦" not in page.locator("#notice").inner_text()
    shown = preview(page, "Accept this sentence")
    assert all(words in shown for words in ("holds 2 notices", "new KRC", "new ABC"))
    save(page)
    assert (len(fed(archive)), archive.waiting()) == (2, [])
    page.get_by_role("link", name="Sentences").click()
    preview(page, "Revoke")
    save(page)
    assert archive.wordings(accepted=True) == []


@pytest.mark.parametrize(
    ("button", "in_force"), [("Confirms it", [16]), ("Calls it off", []), ("Is unrelated", [16]), ("new terms", [23])]
)
def test_a_follow_up_is_settled_beside_its_event(page, deliver, archive, button, in_force):
    deliver(a=dividend())
    deliver(b=FOLLOW_UP)
    open_record(page, "910/2024")
    assert "missing_field" not in page.locator(".reasons").inner_text()
    page.get_by_text("Changes these terms").click()
    assert [text.split("Number:")[1].split()[0] for text in page.locator(".source").all_inner_texts()] == [
        "910/2024",
        "905/2024",
    ]
    page.locator(".settle").get_by_label("Ex-date").fill("2024-10-23")
    preview(page, button)
    save(page)
    assert [entry.event.ex_date.day for entry in archive.events(in_force=True)] == in_force
    assert archive.waiting() == []


def test_a_notice_issued_again_is_settled_as_replacing_the_first(page, deliver, archive):
    deliver(a=dividend())
    deliver(b=dividend("912/2024", ldt=date(2024, 10, 22)))
    open_record(page, "912/2024")
    assert page.locator("tr.differs th").all_inner_texts() == ["LDT", "Ex-date"]
    assert "ex 2024-10-23" in preview(page, "Replaces it")
    save(page)
    assert [entry.event.ex_date.day for entry in archive.events(in_force=True)] == [23]


def test_rivals_stand_side_by_side_and_dismissing_one_feeds_the_other(page, deliver, archive):
    deliver(a=dividend(), b=dividend(cents=61))
    open_first(page)
    assert page.locator("tr.differs").all_inner_texts() == ["Special dividend\tZAR 0.60\tZAR 0.61"]
    marks = page.locator("mark.differs")
    assert marks.all_inner_texts() == ["60 cents", "61 cents"]
    assert all(map(is_on_screen, marks.all()))
    assert "new KRC special ZAR 0.61" in preview(page, "Dismiss this one")
    save(page)
    assert fed(archive) == [("new", "0.61", 16)]


def test_a_decision_on_a_record_that_changed_meanwhile_is_refused(page, deliver, archive):
    deliver(a=TYPO)
    open_first(page)
    preview(page, "Approve")
    archive.correct("905/2024", {"events[0].dividends[0].amount": "17.80"}, by="Risk", reason="A typo")
    page.get_by_label("Reason").fill("Looks right")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Look again").click()
    assert page.locator(".decision").inner_text() == "Corrected by Risk: A typo"
    assert [decision.by for decision in archive.decisions()] == ["Risk"]


def test_a_decision_that_would_now_feed_more_than_was_shown_is_refused(page, deliver, archive):
    deliver(a=dividend(extra=SENTENCE))
    open_first(page)
    preview(page, "Accept this sentence")
    deliver(b=dividend("906/2024", "ABC", ldt=date(2024, 10, 22), extra=SENTENCE))
    page.get_by_label("Reason").fill("Harmless")
    page.keyboard.press("Enter")
    assert "would now feed something else" in page.get_by_role("alert").inner_text()
    assert fed(archive) == []


def test_the_pdfs_own_page_is_shown_with_the_typo_marked_where_it_is_printed(page, deliver):
    deliver(a=typeset(TYPO, per_page=12))
    open_first(page)
    (typo,) = page.locator("rect.failed").all()
    assert is_on_screen(typo)
    assert typo.evaluate("mark => mark.closest('svg').ariaLabel") == "Page 2"
    assert page.locator("rect.agrees").count() == 2


def test_a_stamp_is_shown_on_its_page(page, deliver):
    deliver(a=typeset(dividend(), per_page=50, stamp="WITHDRAWN"))
    open_first(page)
    assert page.get_by_role("button", name="Show page 1").is_visible()
    assert is_on_screen(page.locator("rect.failed").first)


def test_a_pdf_that_cannot_be_drawn_can_still_be_decided(page, deliver, archive):
    deliver(a=typeset(TYPO)[:400])
    open_first(page)
    assert "could not be drawn" in page.locator(".note").inner_text()
    assert "feed nothing" in preview(page, "Dismiss")
    save(page)
    assert archive.waiting() == []


def test_a_notices_text_stays_text(page, deliver):
    deliver(a=dividend(extra=f"See {MARKUP}."))
    open_first(page)
    assert MARKUP in page.locator(".source").inner_text()
    preview(page, "Accept this sentence")
    assert page.locator("img, main script, dialog script").count() == 0
    save(page, MARKUP)
    page.get_by_role("link", name="Log").click()
    assert MARKUP in page.locator(".log").inner_text()
    assert (page.title(), page.locator("img").count()) == ("Review desk: archive.db", 0)
