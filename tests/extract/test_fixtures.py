"""Each input in fixtures/ gives the record beside it. An expected record lists only the fields that must match."""

import json
from typing import get_args

import pytest
from support.commands import run
from support.expectations import assert_matches
from support.samples import FIXTURES, ROOT, parse

from jse_notices import Record, parse_bytes
from jse_notices.model.kinds import EventType

INPUTS = sorted(FIXTURES.glob("*/*.txt"))


@pytest.mark.parametrize("path", INPUTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_fixture_gives_its_record(path):
    expected = json.loads(path.with_suffix(".expected.json").read_text(encoding="utf-8"))
    (record,) = parse_bytes(path.read_bytes())
    assert_matches(expected, record.model_dump(mode="json"))
    assert Record.model_validate_json(record.model_dump_json()) == record


def test_every_type_of_event_has_a_fixture():
    types = {event.type for path in INPUTS for event in parse(path.read_text(encoding="utf-8")).events}
    assert types == set(get_args(EventType))


def test_every_sample_says_that_it_is_one():
    for path in [*INPUTS, *ROOT.glob("notices/*.txt")]:
        assert path.read_text(encoding="utf-8").startswith("SAMPLE"), path


def test_committed_schema_is_current():
    committed = (ROOT / "docs/record.schema.json").read_text(encoding="utf-8")
    assert committed == run("schema").stdout, "Run: scripts/run schema > docs/record.schema.json"
