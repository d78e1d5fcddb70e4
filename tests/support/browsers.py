"""Starts headless Chromium for the tests of the review page and the desk. It must be on PATH."""

import os
import shutil

import pytest

_FLAGS = ["--disable-gpu", "--disable-quic"]


def launch_chromium():
    """Yields the browser, or skips the test where there is none."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not os.environ.get("JSE_NOTICES_REQUIRE_BROWSER"):
        pytest.importorskip("playwright")
        if chromium is None:
            pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=_FLAGS)


def watched_page(browser, home):
    """Fails the test on a script's error, a breach of the content policy, or a request to anywhere but `home`."""
    page, problems = browser.new_page(viewport={"width": 1440, "height": 900}), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: "status of 4" in message.text or problems.append(message.text))
    page.on("request", lambda request: request.url.startswith((home, "data:")) or problems.append(request.url))
    yield page
    page.close()
    assert problems == []


def is_on_screen(locator):
    """Tells whether the middle of the element can be seen without scrolling."""
    return locator.evaluate("""element => {
        const box = element.getClientRects()[0];
        return document.elementsFromPoint(box.left + box.width / 2, box.top + box.height / 2).includes(element);
    }""")
