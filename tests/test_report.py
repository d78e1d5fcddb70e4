"""The review page. The browser tests need Playwright and a Chromium on PATH, which CI installs."""

import os
import shutil

import pytest
from commands import run
from samples import changed, dividend, notice, parse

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
    assert "disagree on notice 905/2024: special_dividend ZAR 0.6" in (tmp_path / "page.html").read_text(
        encoding="utf-8"
    )


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not os.environ.get("JSE_NOTICES_REQUIRE_BROWSER"):
        pytest.importorskip("playwright")
        if chromium is None:
            pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    opened, problems = browser.new_page(), []
    opened.on("pageerror", lambda error: problems.append(error))
    opened.on("console", lambda message: problems.append(message.text))
    opened.on("request", lambda request: request.url.startswith(("file:", "data:")) or problems.append(request.url))
    yield opened
    opened.close()
    assert problems == []


def listed(page):
    return page.locator("#rows tr:visible a").all_inner_texts()


def test_the_list_leads_with_what_needs_a_person_and_filters(page, tmp_path):
    page.goto(written(tmp_path / "page.html").as_uri())
    assert listed(page) == ["903/2024", "901/2024", "902/2024"]
    page.fill("#find", "abc special")
    assert listed(page) == ["901/2024"]
    page.fill("#find", "")
    page.select_option("#show", "person")
    assert listed(page) == ["903/2024"]


def test_by_keyboard_a_held_notice_opens_on_its_reason(page, tmp_path):
    page.goto(written(tmp_path / "page.html").as_uri())
    page.keyboard.press("j")
    page.keyboard.press("Enter")
    assert "stated 126.70, expected 126.60" in page.locator(".findings .error").first.inner_text()
    assert "".join(page.locator("mark.picked").all_inner_texts()) == "Spot price = 130.40 - 3.80\n= 126.70"
    assert page.locator(".source").text_content() == TEXTS[2]
    page.get_by_role("button", name="ex_date", exact=True).focus()
    assert "".join(page.locator("mark.picked").all_inner_texts()) == "Wednesday, 16 October 2024"
    page.keyboard.press("j")
    page.locator("#notice h1", has_text="901/2024").wait_for()
    page.keyboard.press("Escape")
    page.locator("#list").wait_for()
    assert page.locator(":focus").inner_text() == "901/2024"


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
