"""Reads a sample PDF, and compares its record with that of the text that it was typeset from."""

from jse_notices import Options, parse_bytes
from jse_notices.read.source import read_source
from support.samples import dividend, parse

TEXT = dividend(cents=66)


def read(data, **options):
    (record,) = parse_bytes(data, options=Options(**options))
    return record


def findings(data):
    """Returns the findings about a PDF's pages, without those about its wording."""
    return read_source(data, None).findings


def assert_same_notice(record, text=TEXT):
    expected = parse(text)
    assert record.findings == []
    assert (record.status, record.notice, record.events) == ("verified", expected.notice, expected.events)
