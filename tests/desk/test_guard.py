"""Tests who is let into the desk."""

import socket

import pytest
from support.commands import run
from support.samples import dividend

from jse_notices import Options
from jse_notices.desk.app import create_app

HOME = "http://127.0.0.1:8000"


@pytest.fixture
def client(deliver, db):
    deliver(a=dividend())
    return create_app(db, Options(), "secret", "").test_client()


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/secret/", {}, 200),
        ("GET", "/secret/", {"Host": "localhost:8000"}, 200),
        ("GET", "/", {}, 403),
        ("GET", "/secreté/", {}, 403),
        ("GET", "/wrong/assets/page.css", {}, 403),
        ("GET", "/secret/", {"Host": "desk.example:8000"}, 403),
        ("GET", "/secret/", {"Origin": "http://desk.example"}, 403),
        ("GET", "/secret/save", {}, 405),
        ("GET", "/secret/assets/record.html", {}, 404),
        ("GET", "/secret/record?id=999/2024", {}, 400),
        ("POST", "/secret/preview", {"Origin": HOME}, 200),
        ("POST", "/secret/save", {"Origin": HOME}, 400),
        ("POST", "/secret/preview", {}, 403),
        ("POST", "/secret/preview", {"Origin": "null"}, 403),
        ("POST", "/secret/preview", {"Origin": "http://127.0.0.1:8001"}, 403),
        ("POST", "/wrong/preview", {"Origin": HOME}, 403),
    ],
)
def test_only_the_desks_own_page_with_its_token_is_let_in(client, archive, method, path, headers, status):
    case = archive.case("905/2024")
    form = {"action": "dismiss", "record": f"{case.id} {case.version}"} if method == "POST" else None
    response = client.open(path, HOME, method=method, headers=headers, data=form)
    assert response.status_code == status
    policy = response.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy
    assert status != 403 or "secret" not in response.text


def test_a_missing_archive_or_a_port_in_use_is_told_at_the_start(archive, db, tmp_path):
    missing = run("review", "serve", "--db", tmp_path / "none.db")
    assert (missing.returncode, "none.db" in missing.stderr) == (2, True)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("review", "serve", "--db", db, "--port", taken.getsockname()[1])
    assert (result.returncode, "Give another with --port" in result.stderr) == (2, True)


def test_every_route_needs_the_token_and_the_desks_own_origin(client):
    rules = list(client.application.url_map.iter_rules())
    assert len(rules) >= 10
    for rule in rules:
        method = "POST" if "POST" in rule.methods else "GET"
        for path, origin in ((rule.rule.replace("secret", "wrong"), HOME), (rule.rule, "http://desk.example")):
            assert client.open(path, HOME, method=method, headers={"Origin": origin}).status_code == 403
