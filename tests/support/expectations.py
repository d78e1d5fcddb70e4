"""Compares a record with an expected one, which lists only the fields that must match."""

import re
from decimal import Decimal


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
