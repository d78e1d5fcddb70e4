"""Any real share can be the underlying, whatever its code or its name looks like."""

import os
import re

import pytest
from support.samples import ROOT, changed, dividend, parse

SHARED = ROOT.parent / "shared"


def renamed(text, name, code, old=("Karoo Coal Limited", "KAROO COAL LTD", "KRC")):
    new = dict(zip(old, (name, name.upper(), code), strict=True))
    return re.sub("|".join(old), lambda match: new[match[0]], text)


@pytest.mark.parametrize("code", ["OCT", "SEP", "MAY", "ADR", "AND", "ALL", "TOP", "NEW", "ONE", "NET", "FOR", "NOT"])
def test_a_code_may_be_a_word(code):
    record = parse(renamed(dividend(extra="Adjustments will be made to all KRC positions."), "Karoo Coal Ltd", code))
    assert (record.status, record.events[0].underlying.code) == ("verified", code)


@pytest.mark.parametrize("name", ["Karoo (RSA) Ltd", "Karoo Coal (Africa) Holdings Limited", "Karoo (RSA) (Pty) Ltd"])
def test_a_name_may_hold_a_bracket(name):
    record = parse(renamed(dividend(), name, "KRC"))
    assert (record.status, record.events[0].underlying.name) == ("verified", name)


@pytest.mark.parametrize(
    ("code", "old", "new"),
    [
        ("KRC", "all contracts where", "all OCT contracts where"),
        ("OCT", "all contracts where", "all DEC contracts where"),
        ("KRC", "Karoo Coal Limited (KRC)", "Karoo Coal (ADR) Limited (KRC)"),
        ("KRC", "Karoo Coal Limited (KRC)", "Karoo Coal Limited (ADR) (KRC)"),
        ("KRC", "Karoo Coal Limited (KRC)", "Karoo Coal (Provisional) Limited (KRC)"),
    ],
)
def test_a_month_or_a_remark_is_no_part_of_a_share(code, old, new):
    assert parse(changed(dividend(code=code), old, new)).status == "needs_review"


@pytest.mark.skipif("JSE_NOTICES_SWEEP" not in os.environ, reason="it runs with the sweeps of the real notices")
def test_every_real_share_verifies_in_a_real_notice():
    text = (SHARED / "corpus/real/359-2023-snt.txt").read_text(encoding="utf-8")
    lines = (SHARED / "cases/share-names.tsv").read_text(encoding="utf-8").splitlines()
    failures = []
    for code, name in (line.split("\t") for line in lines):
        record = parse(renamed(text, name, code, ("Santam Limited", "SANTAM LIMITED", "SNT")))
        if (record.status, [event.underlying.code for event in record.events]) != ("verified", [code]):
            failures.append((code, name))
    assert len(lines) > 1000
    assert failures == []


def test_a_word_of_a_heading_in_capitals_is_no_code():
    assert parse(changed(dividend(), "Send any", "ALLOCATION OF EXTRA CONTRACTS\n\nSend any")).status == "verified"
