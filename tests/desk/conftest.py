"""The tests share one running desk, under which each test puts a new archive."""

import pytest
from support.analyst import Analyst
from support.browsers import watched_page
from support.commands import start

from jse_notices import Archive


@pytest.fixture(scope="session")
def db(tmp_path_factory):
    return tmp_path_factory.mktemp("desk") / "archive.db"


@pytest.fixture
def archive(db, no_workers):
    db.unlink(missing_ok=True)
    with Archive(db, create=True) as opened:
        yield opened


@pytest.fixture(scope="session")
def address(db):
    Archive(db, create=True).close()
    with start("review", "serve", "--db", db, "--by", "Operations") as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
        assert "Traceback" not in server.stderr.read()
    assert server.returncode == 0


@pytest.fixture
def analyst(browser, address, archive):
    for page in watched_page(browser, address):
        yield Analyst(page, address)
