"""Plain wordings of the other kinds of action are verified, and a change of meaning in the same words is held."""

import pytest
from support.samples import changed, notice, parse

DATES = "The LDT is 15 October 2024 and the ex-date is 16 October 2024."
SPLIT = """Karoo Coal Limited (KRC) has resolved to subdivide each of its ordinary shares into 2 ordinary shares. \
Shareholders will hold 2 shares for every 1 share held before the split. {dates}

Positions will be doubled and option strikes will be halved. The share code will not change."""
CONSOLIDATION = """The shares of Karoo Coal Limited (KRC) will be consolidated on a 1 for 4 basis. {dates}

The number of contracts held by each member will be divided by 4 and the contract size will remain 100 shares."""
RENAMING = """The name of Karoo Coal Limited (KRC) will change to Karoo Energy Limited (KRE). {dates}

The JSE will list new contracts on KRE. Open positions will automatically be moved to the new KRE contracts. \
All other contract specifications remain unchanged."""
TAKEOVER = """Atlas Mining Limited has made an offer to acquire all the shares of Karoo Coal Limited (KRC) at R12.50 \
per share. The last day to trade is 15 October 2024.

All open positions will be closed out on 15 October 2024 at R12.50, after which the contracts will be delisted."""
BODIES = {"SHARE SPLIT": SPLIT, "SHARE CONSOLIDATION": CONSOLIDATION, "NAME CHANGE": RENAMING, "TAKEOVER": TAKEOVER}


def sample(kind):
    return notice(f"TREATMENT OF KAROO COAL LTD (KRC) CORPORATE ACTION - {kind}", BODIES[kind].format(dates=DATES))


@pytest.mark.parametrize(
    ("kind", "method"), list(zip(BODIES, ["share_ratio", "share_ratio", "code_change", "close_out"], strict=True))
)
def test_a_plain_notice_is_verified(kind, method):
    record = parse(sample(kind))
    assert (record.status, record.events[0].adjustment.method) == ("verified", method)


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("SHARE SPLIT", "into 2", "into 3"),
        ("SHARE SPLIT", "hold 2", "hold 3"),
        ("SHARE SPLIT", "doubled", "tripled"),
        ("SHARE SPLIT", "halved", "doubled"),
        ("SHARE SPLIT", "Positions", "Long positions"),
        ("SHARE SPLIT", "will not change", "will change"),
        ("SHARE CONSOLIDATION", "divided by 4", "multiplied by 4"),
        ("SHARE CONSOLIDATION", "will remain 100", "will become 25"),
        ("SHARE CONSOLIDATION", "each member", "some members"),
        ("NAME CHANGE", "automatically be", "not be"),
        ("NAME CHANGE", "the new KRE", "the new KRX"),
        ("TAKEOVER", "at R12.50, after", "at R12.05, after"),
        ("TAKEOVER", "all the shares", "some shares"),
        ("TAKEOVER", "Atlas Mining Limited has", "Atlas Mining Limited has not"),
    ],
)
def test_a_change_of_meaning_is_held(kind, old, new):
    assert parse(changed(sample(kind), old, new)).status == "needs_review"
