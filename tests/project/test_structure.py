"""Imports follow the flow of data, and what a release stored still opens."""

import json
import re
import shutil

from support.expectations import assert_matches
from support.samples import FIXTURES, ROOT

from jse_notices import Archive, Record, adjust_event
from jse_notices.archive.terms import terms_of

FLOW = [
    "errors", "arguments", "model", "read", "clean", "values", "wording", "extract", "check", "cover", "pipeline",
    "batch", "parsing", "write", "archive", "adjust", "report", "desk", "cli",
]  # fmt: skip


def test_no_import_runs_against_the_flow():
    package = ROOT / "src/jse_notices"
    for path in package.rglob("[!_]*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for imported in re.findall(r"from jse_notices\.(\w+)", path.read_text(encoding="utf-8")):
            assert FLOW.index(imported) <= FLOW.index(own), f"{path} imports {imported}"


def test_a_record_of_format_1_opens_whole():
    stored = (FIXTURES / "released/record-1.json").read_text(encoding="utf-8")
    record = Record.model_validate_json(stored)
    assert_matches(json.loads(stored), record.model_dump(mode="json"))
    assert adjust_event(record, close="5.00").position_factor == 2


def test_a_record_with_a_rule_of_its_own_opens_whole_and_keeps_its_spelling_in_the_feed():
    stored = (FIXTURES / "released/record-1-formula.json").read_text(encoding="utf-8")
    record = Record.model_validate_json(stored)
    assert_matches(json.loads(stored), record.model_dump(mode="json"))
    rules = json.loads(stored)["events"][0]["adjustment"]["rules"]
    assert terms_of(record.events[0])["rules"] == json.dumps(rules, separators=(",", ":"))


def test_an_archive_of_format_3_opens_whole(tmp_path, no_workers):
    shutil.copy(FIXTURES / "released/archive-3.db", tmp_path)
    fed = (FIXTURES / "released/archive-3.feed.jsonl").read_text(encoding="utf-8").splitlines()
    with Archive(tmp_path / "archive-3.db") as archive:
        assert_matches([*map(json.loads, fed)], [entry.model_dump(mode="json") for entry in archive.events()])
        assert [decision.notice for decision in archive.decisions()] == ["950/2024", "901/2024", "912/2024", None]
        assert [event.state for event in archive.case("901/2024").events] == ["called_off"]
        assert archive.record("912/2024").events[0].adjustment.factors.new_code == "BSK091"
        (waiting,) = archive.waiting()
        archive.dismiss(waiting.id, by="Desk", reason="Test")
        archive.reread(apply=True)
        assert archive.status().last_cursor == len(fed)


def test_an_archive_of_format_2_opens_whole(tmp_path, no_workers):
    shutil.copy(FIXTURES / "released/archive-2.db", tmp_path)
    fed = (FIXTURES / "released/archive-2.feed.jsonl").read_text(encoding="utf-8").splitlines()
    with Archive(tmp_path / "archive-2.db") as archive:
        assert_matches([*map(json.loads, fed)], [entry.model_dump(mode="json") for entry in archive.events()])
        assert [decision.decision for decision in archive.decisions()] == ["settled", "accepted"]
        assert [wording.notices for wording in archive.wordings(accepted=True)] == [1]
        assert str(archive.record("905/2024").events[0].ex_date) == "2024-10-23"
        (waiting,) = archive.waiting()
        archive.dismiss(waiting.id, by="Desk", reason="Test")
        archive.reread(apply=True)
        assert archive.status().last_cursor == len(fed)


def test_an_archive_of_format_1_opens_whole(tmp_path, no_workers):
    shutil.copy(FIXTURES / "released/archive-1.db", tmp_path)
    fed = (FIXTURES / "released/archive-1.feed.jsonl").read_text(encoding="utf-8").splitlines()
    with Archive(tmp_path / "archive-1.db") as archive:
        assert_matches([*map(json.loads, fed)], [entry.model_dump(mode="json") for entry in archive.events()])
        assert [decision.decision for decision in archive.decisions()] == ["approved"]
        (waiting,) = archive.waiting()
        # Deciding works out again what is in force, from the stored summaries.
        archive.dismiss(waiting.id, by="Desk", reason="Test")
        assert archive.status().last_cursor == len(fed)


def test_the_benchmarks_import_only_names_that_exist():
    """No test runs them, so a name that has moved would otherwise go unnoticed."""
    scripts = {path.stem: path.read_text(encoding="utf-8") for path in ROOT.glob("scripts/*.py")}
    imports = [found for text in scripts.values() for found in re.findall(r"^from (\w+) import ([\w, ]+)$", text, re.M)]
    names = [(module, name) for module, listed in imports if module in scripts for name in listed.split(", ")]
    assert names
    assert [(m, name) for m, name in names if not re.search(rf"^(?:def |class )?{name}\b", scripts[m], re.M)] == []
