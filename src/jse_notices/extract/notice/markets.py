"""Reads which markets are ticked in a notice's header."""

import regex

from jse_notices.clean.header_layout import UNREADABLE_BOX
from jse_notices.extract.found import Found
from jse_notices.model.record import Market
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern

_BOXES: dict[str, tuple[str, tuple[Market, ...]]] = {
    "combined": (
        r"interest rates? (?:and|&) currenc(?:y|ies)(?: derivatives?)?",
        ("interest_rate_derivatives", "currency_derivatives"),
    ),
    "equity_derivatives": (r"equity derivatives?", ("equity_derivatives",)),
    "equity": (r"equit(?:y|ies)", ("equity",)),
    "commodity": (r"(?:commodity|agricultural) derivatives?", ("commodity_derivatives",)),
    "currency": (r"currency derivatives?", ("currency_derivatives",)),
    "interest_rate": (r"interest rates? derivatives?", ("interest_rate_derivatives",)),
    "bond_etp": (r"bonds? etp", ("bond_etp",)),
    "bond": (r"bonds?", ("bond",)),
}
MARKET_NAME = pattern(
    r"(?:" + "|".join(f"(?P<{name}>{wording})" for name, (wording, _) in _BOXES.items()) + r")\b(?: markets?)?"
)
# Wingdings boxes arrive as private-use characters, or as the Latin letters at the same codes.
_TICKED = regex.compile(r"[☒☑✓✔✗✘✅⊠■◼▣🗹🗷√\uf0fb-\uf0fe\uf078\uf050-\uf054þýüûÞÝÜÛ]|\b[xXRST]\b")
_EMPTY = regex.compile(r"[☐□◻▢❏❐❑❒\uf0a8\uf06f-\uf072\uf0a3¨£]|\[ ?\]|\b[oOq]\b")
_MARK_REACH = 5


def read_markets(flat: str, within: Span) -> Found[list[Market]] | None:
    """Gives the ticked markets, or None where the ticks were lost. A box may stand before or after its market."""
    names = list(MARKET_NAME.finditer(flat, *within))
    if not names:
        return None
    starts = [within.start, *(name.end() for name in names)]
    ends = [*(name.start() for name in names), min(within.end, names[-1].end() + _MARK_REACH)]
    gaps = [flat[start:end] for start, end in zip(starts, ends, strict=True)]
    if any(UNREADABLE_BOX in gap for gap in gaps):
        return None
    marked = [bool(_TICKED.search(gap) or _EMPTY.search(gap)) for gap in gaps]
    if not any(marked):
        # The form lists four markets or more. A shorter list is the choice itself.
        chosen = names if len(names) <= 2 else []
    else:
        # Only the nearest box counts: another in the same gap belongs to a market that we do not know.
        after = marked[-1] and not marked[0]
        marks = [_EMPTY.split(gap)[0] for gap in gaps[1:]] if after else [_EMPTY.split(gap)[-1] for gap in gaps[:-1]]
        chosen = [name for name, mark in zip(names, marks, strict=True) if _TICKED.search(mark)]
        if all(_EMPTY.search(gap) for gap in (gaps[1:] if after else gaps[:-1])) and not chosen:
            return Found([], Span(names[0].start(), names[-1].end()))
    if not chosen:
        return None
    markets = [market for name in chosen for market in _BOXES[name.lastgroup or ""][1]]
    return Found(list(dict.fromkeys(markets)), Span(chosen[0].start(), chosen[-1].end()))
