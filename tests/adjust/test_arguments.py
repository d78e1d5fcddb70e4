"""A wrong argument to the library raises one of the library's own errors."""

from datetime import datetime
from decimal import localcontext
from pathlib import Path

import pytest
from support.books import CLOSE, DAY, HALF_AGAIN, closes, held
from support.samples import parse

from jse_notices import InputError, adjust_book, adjust_event, read_positions

WRONG_EVERYWHERE = ["2027-01-13", "a\0b", "\ud800", b"book.csv", 1.5j, object(), [None], [{}], {"KRC": "1"}, Path()]


def refuses_each(function, arguments, also_wrong):
    function(**arguments)
    for name in arguments:
        for wrong in [*WRONG_EVERYWHERE, *also_wrong.get(name, [])]:
            with pytest.raises(InputError):
                function(**arguments | {name: wrong})


def test_adjust_book(archive, deliver):
    deliver(a=HALF_AGAIN)
    arguments = {"archive": archive, "day": DAY, "positions": held("KRC"), "prices": closes("KRC")}
    arguments |= {"allocate": False, "closures": [], "confirmed_prices": ["KRC"]}
    also_wrong = {
        "archive": [None],
        "day": [None, datetime(2024, 10, 16), DAY.max, DAY.min],
        "positions": [None, held("KRC")[0], closes("KRC")],
        "prices": [None, closes("KRC")[0], closes("KRC", close="1e999999999")],
        "closures": [None, DAY, ["2024-10-15"]],
    }
    refuses_each(adjust_book, arguments, also_wrong)


def test_adjust_event():
    record = parse(HALF_AGAIN)
    arguments = {"record": record, "close": CLOSE, "fx": None, "positions": [], "allocate": False, "event": None}
    also_wrong = {"record": [None, [record], record.events[0]], "close": [True, "Infinity"], "event": [0]}
    refuses_each(adjust_event, arguments, also_wrong)


def test_read_positions(table):
    refuses_each(read_positions, {"path": table("account,contract,quantity")}, {"path": [None, 3]})


def test_the_callers_decimal_precision_changes_nothing(table):
    record = parse(HALF_AGAIN)
    with localcontext(prec=3):
        result = adjust_event(record, close=CLOSE, positions=table("account,contract,quantity\nA,@ 1110.3P,12500"))
    assert (result.positions[0].new_contract, result.positions[0].new_quantity) == ("19DEC24 KRC PHY 740.2P", 18750)
