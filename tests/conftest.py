import gc

import pytest
from hypothesis import settings
from support.browsers import launch_chromium
from support.commands import parse_without_workers, restore_interrupt
from support.held_records import HeldRecords
from support.samples import parse

from jse_notices import Archive

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
restore_interrupt()
# By default, the collector would rescan spaCy and every collected test many times a second.
gc.set_threshold(100_000, 50, 100)

browser = pytest.fixture(launch_chromium, scope="session", name="browser")


@pytest.fixture
def no_workers(monkeypatch):
    """Parses in this process, for tests that are not about workers: each would load spaCy again."""
    parse_without_workers(monkeypatch)


@pytest.fixture
def archive(tmp_path, no_workers):
    with Archive(tmp_path / "archive.db", create=True) as opened:
        yield opened


@pytest.fixture
def swept(tmp_path, no_workers):
    """Parses a sweep's notices. Afterwards, the held ones go through the archive, an alert, the desk and the report."""
    held = HeldRecords()
    yield lambda text: held.add(text, parse(text))
    held.show_everywhere(tmp_path)


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


@pytest.fixture
def deliver(archive, inbox):
    """Puts files in the inbox and ingests it."""

    def ingest(**files):
        for name, content in files.items():
            (inbox / f"{name}.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
        return archive.ingest(inbox)

    return ingest
