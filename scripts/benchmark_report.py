"""Times the review page in headless Chromium, on plain PDFs repeated to 5,000 notices.

Run it as: .venv/bin/python scripts/benchmark_report.py NOTICE.pdf...
"""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmark_commands import COMMAND, make_copies
from playwright.sync_api import sync_playwright

NOTICES = 5000


@contextmanager
def timed(label: str) -> Iterator[None]:
    """Print how long the block takes."""
    started = time.perf_counter()
    yield
    print(f"{label}: {time.perf_counter() - started:.2f} s", flush=True)


def main() -> None:
    originals = [Path(name).read_bytes() for name in sys.argv[1:]]
    if not originals:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder, out = make_copies(originals, Path(scratch, "notices"), NOTICES), Path(scratch, "review.html")
        with timed("Write"):
            subprocess.run([*COMMAND, "report", folder, "--out", out], check=True)
        print(f"Size: {out.stat().st_size / 1e6:.0f} MB")
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        with timed("Load"):
            page.goto(out.as_uri())
        with timed("Filter"):
            page.fill("#find", f"{NOTICES - 1:05}.pdf")
            page.wait_for_function("() => document.getElementById('count').textContent === 'Showing 1 of 1'")
        with timed("Open a notice"):
            page.keyboard.press("Enter")
            page.keyboard.press("Enter")
            page.wait_for_function("() => document.querySelector('.source')")


if __name__ == "__main__":
    main()
