"""The manual's examples run, and its lists are whole."""

import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from typing import get_args

import pytest
from commands import run
from samples import ROOT

import jse_notices
from jse_notices.model.event import EventType
from jse_notices.model.findings import FindingCode


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.S)


def run_python(code, folder):
    return subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "notices", tmp_path / "notices")
    return tmp_path


def test_readme_commands_give_what_the_readme_shows(checkout):
    examples = "".join(blocks("README.md", "console")).split("$ scripts/run ")[1:]
    assert len(examples) >= 7
    for example in examples:
        command, *shown = example.splitlines()
        result = run(*shlex.split(command), cwd=checkout)
        assert result.returncode == 0, command
        assert not shown or shown == [line.rstrip() for line in result.stdout.lstrip("\ufeff").splitlines()]


def test_readme_library_example(checkout):
    (code,) = blocks("README.md", "python")
    assert run_python(code, checkout).startswith("KRC-special_dividend-2024-10-16 1.0047355")


def test_the_consumer_takes_each_entry_once(checkout):
    run("ingest", "notices", "--db", "archive.db", cwd=checkout)
    (code,) = blocks("docs/feed.md", "python")
    run_python(code, checkout)
    run("review", "dismiss", "905/2024", "--db", "archive.db", "--by", "Desk", "--reason", "Test", cwd=checkout)
    run_python(code, checkout)
    with closing(sqlite3.connect(checkout / "book.db")) as book:
        assert book.execute("SELECT count(*), sum(live) FROM seen").fetchone() == (4, 2)


@pytest.mark.parametrize(
    ("name", "terms"),
    [("checks", get_args(FindingCode)), ("inputs", get_args(EventType)), ("library", jse_notices.__all__)],
)
def test_every_name_is_documented(name, terms):
    assert [term for term in terms if f"`{term}" not in page(f"docs/{name}.md")] == []


def test_links_lead_somewhere():
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path.name, target)
