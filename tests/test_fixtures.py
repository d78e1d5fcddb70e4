"""Each input in fixtures/ gives the record beside it. An expected record lists only the fields that must match."""

import json
import re
from decimal import Decimal
from typing import get_args

import pytest
from samples import FIXTURES, ROOT, parse

from jse_notices import Record, parse_bytes
from jse_notices.model.event import EventType
from jse_notices.write.json_output import record_schema

INPUTS = sorted(FIXTURES.glob("*/*.txt"))


def assert_matches(expected, found, at="record"):
    if isinstance(expected, dict) and "$any" in expected:
        assert found in expected["$any"], at
    elif isinstance(expected, dict):
        for key, value in expected.items():
            if key == "$findings":
                assert set(value) <= {finding["code"] for finding in found["findings"]}
            else:
                assert_matches(value, found[key], f"{at}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), at
        for index, pair in enumerate(zip(expected, found, strict=True)):
            assert_matches(*pair, f"{at}[{index}]")
    elif isinstance(expected, str) and found and re.fullmatch(r"\d+(\.\d+)?", expected):
        assert Decimal(found) == Decimal(expected), at
    else:
        assert found == expected, at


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
    assert committed == record_schema(), "Run: scripts/run schema > docs/record.schema.json"
