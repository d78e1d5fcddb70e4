"""Reads a JSE share code from the ticker that a vendor or a platform gives it."""

import re

_TICKERS = re.compile(r"(?:X?JSE|JNB):\s?(\w+)|(\w+)J\.J|(\w+)(?:\.JO|\.JSE|\.ZA|-ZA|:SJ|:X?JSE| SJ(?: EQUITY)?)")


def share_code(ticker: str) -> str:
    """Return SNT for snt, SNT.JO, SNTJ.J, JSE:SNT and SNT SJ Equity. Any other text comes back in capitals."""
    match = _TICKERS.fullmatch(ticker.upper())
    return next(filter(None, match.groups())) if match else ticker.upper()
