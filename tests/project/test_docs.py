"""The manual's examples run, and its lists are whole."""

import re
import sqlite3
from contextlib import closing
from typing import get_args

import click
import pytest
from support.doc_pages import PAGES, Reader, blocks, examples, page, shows
from support.samples import ROOT

import jse_notices
from jse_notices.cli.main import commands
from jse_notices.model.findings import FindingCode
from jse_notices.model.kinds import EventType

# The only shell commands that no test runs: they install, test, benchmark or fuzz, and CI does the first two.
NOT_RUN = ("pip install ", "scripts/setup", "scripts/test", ".venv/bin/python scripts/")


@pytest.mark.parametrize("name", [name for name in PAGES if any(examples(name))])
def test_a_pages_examples_give_what_it_shows(name, tmp_path):
    reader = Reader(tmp_path)
    for example in examples(name):
        code, out, err = reader.run(example.command)
        assert (code, "Traceback" in err) == (example.exit_code, False), f"{example.command}\n{err}"
        outputs = (out, err, out + err, err + out)
        assert not example.shown.strip() or any(shows(output, example.shown) for output in outputs), (
            f"{example.command}\n{out}{err}"
        )


@pytest.mark.parametrize("name", PAGES)
def test_no_shell_command_escapes_the_tests(name):
    shell = [text for language, text in blocks(name) if language in ("", "sh", "bash", "shell")]
    lines = [line for text in shell for line in text.replace("\\\n", "").splitlines() if line.strip()]
    assert [line for line in lines if not line.startswith((*NOT_RUN, "scripts/run ", "#"))] == []


@pytest.mark.parametrize("name", PAGES)
def test_commands_in_prose_and_in_service_files_exist(name):
    for call in re.findall(r"(?:[`/]|^)jse-notices ([a-z][^`|'\"\n]*)", page(name), re.M):
        command, words = commands, call.split()
        while isinstance(command, click.Group) and words and not words[0].startswith("-"):
            command = command.commands[words.pop(0)]
        flags = {flag for option in command.params for flag in option.opts} | {"--help"}
        assert {word for word in words if word.startswith("--")} <= flags, call


def test_readme_library_example(tmp_path):
    (example,) = (example for example in examples("README.md") if "import" in example.command)
    assert Reader(tmp_path).run(example.command)[1].startswith("KRC-special_dividend-2024-10-16 1.0047355")


def test_the_consumer_takes_each_entry_once(tmp_path):
    (consumer,) = (example.command for name in PAGES for example in examples(name) if "INTO seen" in example.command)
    reader = Reader(tmp_path)
    reader.run("jse-notices ingest notices --db archive.db")
    reader.run(consumer)
    reader.run("jse-notices review dismiss 905/2024 --db archive.db --by Desk --reason Test")
    reader.run(consumer)
    with closing(sqlite3.connect(tmp_path / "book.db")) as book:
        assert book.execute("SELECT count(*), sum(live) FROM seen").fetchone() == (4, 2)


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("reference/checks", get_args(FindingCode)),
        ("guide/inputs", get_args(EventType)),
        ("reference/library", jse_notices.__all__),
    ],
)
def test_every_name_is_documented(name, terms):
    assert [term for term in terms if f"`{term}" not in page(f"docs/{name}.md")] == []


def test_links_lead_somewhere():
    for path in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path.name, target)
