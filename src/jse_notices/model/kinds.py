"""The kinds of event, as one table. Extraction, the checks, `adjust` and the desk all take what they know from it."""

from enum import IntEnum
from typing import Literal, NamedTuple

EventType = Literal[
    "special_dividend",
    "capital_reduction",
    "rights_offer",
    "unbundling",
    "capitalisation_issue",
    "share_split",
    "share_consolidation",
    "name_change",
    "takeover",
    "odd_lot_offer",
    "delisting",
    "other",
]
Method = Literal[
    "price_ratio", "share_ratio", "rights_ratio", "stated_factors", "code_change", "close_out", "no_adjustment",
    "formula",
]  # fmt: skip
KindTerm = Literal["dividends", "ratio", "price", "new_underlying", "close_out_date"]
"""The fields of an event that only some kinds have."""


class Order(IntEnum):
    """The order in which one share's events are applied on one day.

    Dividends and entitlements are declared on the shares as they were on the LDT, and every notice calls the share by
    its old code.
    """

    PAYMENT = 0
    ENTITLEMENT = 1
    SHARE_COUNT = 2
    END = 3
    RENAMING = 4


class Kind(NamedTuple):
    """A row of the table."""

    name: str
    iso_codes: tuple[str, ...]
    """The ISO 15022 code, and then narrower ones. An event takes the first narrower code that its words support."""
    order: Order
    needs: tuple[KindTerm, ...] = ()
    """The terms without which a named method cannot be applied."""
    may_have: tuple[KindTerm, ...] = ()
    methods: tuple[Method, ...] = ()
    """The named methods that fit it, apart from those that fit every kind."""
    may_be_left_alone: bool = False
    """For the other kinds, a notice that says that nothing is adjusted can only mean that the event is off."""
    part_of: tuple[EventType, ...] = ()
    """A notice of one of these kinds may name this one without treating it as an event of its own."""

    def has(self, term: KindTerm) -> bool:
        return term in self.needs + self.may_have

    @property
    def ends_in_close_out(self) -> bool:
        return "close_out" in self.methods


KINDS: dict[EventType, Kind] = {
    "special_dividend": Kind(
        "special dividend", ("DVCA", "SHPR"), Order.PAYMENT, needs=("dividends",), methods=("price_ratio",)
    ),
    "capital_reduction": Kind(
        "capital reduction", ("CAPD", "DECR", "SHPR"), Order.PAYMENT, needs=("dividends",), methods=("price_ratio",)
    ),
    "rights_offer": Kind(
        "rights offer",
        ("RHTS",),
        Order.ENTITLEMENT,
        needs=("ratio", "price"),
        may_have=("close_out_date",),
        methods=("rights_ratio",),
        may_be_left_alone=True,
    ),
    "unbundling": Kind(
        "unbundling",
        ("SOFF",),
        Order.ENTITLEMENT,
        needs=("ratio",),
        may_have=("new_underlying", "close_out_date"),
        may_be_left_alone=True,
    ),
    "capitalisation_issue": Kind(
        "capitalisation issue",
        ("BONU",),
        Order.SHARE_COUNT,
        needs=("ratio",),
        may_have=("close_out_date",),
        methods=("share_ratio",),
        may_be_left_alone=True,
    ),
    "share_split": Kind(
        "share split",
        ("SPLF",),
        Order.SHARE_COUNT,
        needs=("ratio",),
        may_have=("close_out_date",),
        methods=("share_ratio",),
    ),
    "share_consolidation": Kind(
        "share consolidation",
        ("SPLR",),
        Order.SHARE_COUNT,
        needs=("ratio",),
        may_have=("close_out_date",),
        methods=("share_ratio",),
    ),
    "name_change": Kind(
        "name change",
        ("CHAN",),
        Order.RENAMING,
        needs=("new_underlying",),
        methods=("code_change",),
        may_be_left_alone=True,
    ),
    "takeover": Kind(
        "takeover",
        ("MRGR", "BIDS", "TEND"),
        Order.END,
        may_have=("ratio", "price", "new_underlying", "close_out_date"),
        methods=("share_ratio", "close_out"),
        may_be_left_alone=True,
        part_of=("odd_lot_offer",),
    ),
    "odd_lot_offer": Kind(
        "odd-lot offer", ("ODLT",), Order.PAYMENT, may_have=("price", "close_out_date"), may_be_left_alone=True
    ),
    "delisting": Kind(
        "delisting",
        ("DLST",),
        Order.END,
        may_have=("price", "close_out_date"),
        methods=("close_out",),
        part_of=("takeover", "name_change", "share_consolidation", "share_split", "odd_lot_offer"),
    ),
    "other": Kind("other", ("OTHR", "DECR"), Order.PAYMENT, may_have=("dividends", "ratio", "close_out_date")),
}

DIVIDEND_EVENTS = tuple(name for name, kind in KINDS.items() if "dividends" in kind.needs)
NEW_SHARE_EVENTS = tuple(name for name, kind in KINDS.items() if kind.has("new_underlying"))
SHARE_COUNT_EVENTS = tuple(name for name, kind in KINDS.items() if kind.order == Order.SHARE_COUNT)
