"""Tests the review page that `report` writes."""

import pytest
from support.browsers import is_on_screen, watched_page
from support.commands import run
from support.samples import changed, dividend, notice, parse

from jse_notices.model.record import Reviewable
from jse_notices.report.page import write_report

MARKUP = "</script><script>document.title='hacked'</script><!-- <img src=x onerror=alert(1)> {{ 7*7 }}"
TEXTS = [
    dividend("901/2024", "ABC"),
    notice(f"TESTING {MARKUP}", f"Soon. {MARKUP}", number="902/2024"),
    changed(dividend("903/2024"), "= 126.60\n", "= 126.70\n"),
]


def written(path, copies=1):
    items = [Reviewable(record := parse(text), text, record.status == "needs_review") for text in TEXTS]
    write_report(items * copies, path)
    return path


def test_a_notices_markup_is_escaped(tmp_path):
    html = written(tmp_path / "page.html").read_text(encoding="utf-8")
    assert "&lt;img src=x onerror" in html
    assert "<img" not in html


def test_a_report_from_an_archive_shows_why_a_record_is_held(deliver, tmp_path):
    deliver(a=dividend(), b=dividend(cents=61))
    result = run("report", "--db", tmp_path / "archive.db", "--out", tmp_path / "page.html")
    assert result.returncode == 1
    assert "notice 905/2024 disagree" in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.fixture
def page(browser):
    yield from watched_page(browser, "file:")


def listed(page):
    return page.locator("#rows tr:visible a").all_inner_texts()


def test_the_list_leads_with_what_needs_a_person_and_filters(page, tmp_path):
    page.goto(written(tmp_path / "page.html").as_uri())
    assert listed(page) == ["903/2024", "901/2024", "902/2024"]
    page.fill("#find", "abc special")
    assert listed(page) == ["901/2024"]
    page.fill("#find", "")
    page.select_option("#show", "held")
    assert listed(page) == ["903/2024"]


def test_the_findings_get_the_widest_column_and_no_label_is_a_path(page, tmp_path):
    page.goto(written(tmp_path / "page.html").as_uri())
    widths = {heading.inner_text(): heading.bounding_box()["width"] for heading in page.locator(".list th").all()}
    assert widths["Finding"] > 1.5 * widths["Terms or subject"]
    page.get_by_role("link", name="901/2024").click()
    page.locator(".fields").first.wait_for()
    labels = page.locator(".fields th").all_text_contents()
    assert {"Scope", "Method", "Special dividend, in the declaration"} <= set(labels)
    assert not [label for label in labels if "_" in label or "[" in label]


def test_by_keyboard_a_held_notice_opens_on_its_reason(page, tmp_path):
    page.goto(written(tmp_path / "page.html").as_uri())
    page.keyboard.press("j")
    page.keyboard.press("Enter")
    assert "the spot price is 126.70 in 1 place" in page.locator(".cause").inner_text()
    assert "".join(page.locator("mark.picked").all_inner_texts()) == "126.70"
    assert page.locator(".source").text_content() == TEXTS[2]
    page.get_by_role("button", name="Ex-date", exact=True).focus()
    assert "".join(page.locator("mark.picked").all_inner_texts()) == "Wednesday, 16 October 2024"
    page.keyboard.press("j")
    page.locator("#notice h1", has_text="901/2024").wait_for()
    page.keyboard.press("Escape")
    page.locator("#list").wait_for()
    assert page.locator(":focus").inner_text() == "901/2024"


def opened_on(text, page, path):
    write_report([Reviewable(parse(text), text, True)], path)
    page.goto(path.as_uri() + "#0")


def test_a_typo_is_on_screen_and_is_all_that_is_marked_as_wrong(page, tmp_path):
    opened_on(changed(dividend(cents=1780), "1780 cents", "1870 cents"), page, tmp_path / "page.html")
    assert page.locator("mark.failed").all_inner_texts() == ["1870 cents"]
    assert page.locator("mark.agrees").all_inner_texts() == ["17.80", "17.80"]
    assert is_on_screen(page.locator("mark.failed"))
    assert "expected 18.70" not in page.locator("#notice").inner_text()
    page.get_by_text("What follows from it").click()
    assert page.locator("#notice").inner_text().count("The special dividend in the calculation") == 1


def test_with_no_one_cause_each_error_is_listed_once(page, tmp_path):
    opened_on(changed(TEXTS[2], "= 127.39", "= 172.39"), page, tmp_path / "page.html")
    assert page.locator(".cause").count() == 0
    assert page.locator("#notice").inner_text().count("Spot price = 130.40 - 3.80:") == 1
    assert page.locator(".checks", has_text="172.39").count() == 0


def test_a_notices_text_stays_text(page, tmp_path):
    page.goto(written(tmp_path / "page.html").as_uri() + "#1")
    assert MARKUP in page.locator(".source").inner_text()
    assert (page.title(), page.locator("img").count()) == ("JSE notices for review", 0)


def test_a_long_list_is_paged_but_prints_whole(page, tmp_path):
    page.goto(written(tmp_path / "page.html", copies=150).as_uri())
    assert len(listed(page)) == 200
    page.click("#more")
    assert len(listed(page)) == 400
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert (len(listed(page)), page.locator("#find").is_visible()) == (450, False)
