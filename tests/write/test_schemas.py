"""The JSON Schemas that `schema` prints, and the real output that they describe."""

import json
import shlex
import sys
from functools import cache

import pytest
from jsonschema import Draft202012Validator
from support.commands import lines, run
from support.samples import changed, dividend, notice

OUTPUTS = ["record", "feed", "adjustment", "alert"]


@cache
def schema_of(output):
    return json.loads(run("schema", "--of", output).stdout)


def undescribed(node, path=""):
    """The path of each property, at any depth, that has no description."""
    if isinstance(node, list):
        node = dict(enumerate(node))
    if not isinstance(node, dict):
        return []
    found = [f"{path}/{name}" for name, rule in node.get("properties", {}).items() if not rule.get("description")]
    return found + [missing for name, child in node.items() for missing in undescribed(child, f"{path}/{name}")]


def assert_valid(output, *items):
    assert items
    validator = Draft202012Validator(schema_of(output))
    for item in items:
        validator.validate(item)
        assert not validator.is_valid(dict.fromkeys(item, 1.5))


@pytest.mark.parametrize("output", OUTPUTS)
def test_every_property_has_a_description(output):
    Draft202012Validator.check_schema(schema_of(output))
    assert undescribed(schema_of(output)) == []


def test_the_record_is_the_default():
    assert json.loads(run("schema").stdout) == schema_of("record")


def test_the_output_of_each_command_fits_its_schema(tmp_path, inbox):
    def command(line):
        return run(*shlex.split(line), cwd=tmp_path)

    (inbox / "a.txt").write_text(dividend())
    (inbox / "b.txt").write_text(dividend("906/2024", "OLF"))
    (inbox / "typo.txt").write_text(changed(dividend("907/2024", "GRV"), "of 60 cents", "of 66 cents"))
    (inbox / "empty.txt").write_text("")
    (tmp_path / "book.csv").write_text("account,contract,quantity\nA,19DEC24 KRC PHY,1000\n")
    (tmp_path / "prices.csv").write_text("underlying,close\nKRC,130.40\n")
    (tmp_path / "keep.py").write_text("import sys; open('alert.json', 'wb').write(sys.stdin.buffer.read())")
    run("ingest", "inbox", "--db", "a.db", "--notify", f'"{sys.executable}" keep.py', cwd=tmp_path)
    assert_valid("alert", json.loads((tmp_path / "alert.json").read_bytes()))

    command("review dismiss 907/2024 --db a.db --by Desk --reason Test")
    (inbox / "c.txt").write_text(
        notice("WITHDRAWAL OF NOTICE", "Market Notice 906/2024 is withdrawn.", number="910/2024")
    )
    command("ingest inbox --db a.db")
    entries = lines(command("events --db a.db"))
    assert {entry["action"] for entry in entries} == {"new", "withdrawn"}
    assert_valid("feed", *entries)
    assert_valid("feed", *lines(command("events --db a.db --brief")))
    assert_valid("record", *lines(command("parse inbox")))

    day = "adjust --db a.db --date 2024-10-16 --positions book.csv --format json"
    for line in ("adjust inbox/a.txt --close 130.40 --positions book.csv", f"{day} --prices prices.csv", day):
        assert_valid("adjustment", json.loads(command(line).stdout))
