"""Makes notices that differ from a dividend notice in company, dates and figures, for the benchmark."""

import re
import string
from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import cycle
from pathlib import Path
from random import Random

from jse_notices import Record, parse_text
from jse_notices.check.trading_days import is_trading_day
from jse_notices.clean.cleaned import clean
from jse_notices.read.source import read_source

DATE = re.compile(r"\b(\w+day,\s)?(\d\d?)(?:\s?(?:st|nd|rd|th))?\s([a-z]{3,9})\s(20\d\d)\b", re.I)
FIGURE = re.compile(r"(?<![\w.])(?:\d+\.\d+(?!\w)|\d+(?=\scents))")
ATTEMPTS = 50


def varied_texts(notices: list[Path]) -> Iterator[str]:
    """Yields variants of the notices without end. They are the same in every run, and each is `verified`."""
    random = Random(1)
    originals = [(path, clean(read_source(path.read_bytes(), None)).layout) for path in notices]
    read = [(path, text, parse_text(text)[0]) for path, text in originals]
    for number, (path, text, record) in zip(cycle(range(100, 1000)), cycle(read)):
        # A new figure may happen to equal another, or a new code to be a word.
        texts = (varied(text, record, number, random) for _ in range(ATTEMPTS if record.events else 0))
        verified = next((text for text in texts if parse_text(text)[0].status == "verified"), None)
        if verified is None:
            raise SystemExit(f"No variant of {path} comes out verified. Give dividend notices that do.")
        yield verified


def varied(text: str, record: Record, number: int, random: Random) -> str:
    underlying = record.events[0].underlying
    name = "".join(random.choice("bdklmnrstv") + random.choice("aeiou") for _ in range(4)).title()
    code = "".join(random.sample(string.ascii_uppercase, len(underlying.code)))
    first_word = rf"(?:(?<=TREATMENT\sOF\s)\w+|\b{re.escape(underlying.name.split()[0])})"
    text = re.sub(rf"{first_word}(?=\s(?:\w+\s){{1,3}}\({underlying.code}\))", name, text)
    # The JSE is a listed company too, and keeps its name as the exchange.
    where_coded = r"(?=\)|[QF]\b)" if underlying.code == "JSE" else r"\b"
    text = re.sub(rf"\b{underlying.code}{where_coded}", code, text)
    text = text.replace(record.notice.number, f"{number}/{record.notice.date.year}")
    # The notice stays in the year of its number.
    earlier = random.randrange(record.notice.date.timetuple().tm_yday // 2 + 1)
    text = DATE.sub(lambda match: _moved_back(match, earlier), text)
    figures = _new_figures(record, random)
    return FIGURE.sub(lambda match: _printed_like(match[0], figures), text)


def _moved_back(printed: re.Match[str], trading_days: int) -> str:
    weekday, number, month, year = printed.groups()
    day = datetime.strptime(f"{number} {month[:3]} {year}", "%d %b %Y").date()
    while trading_days:
        day -= timedelta(days=1)
        trading_days -= is_trading_day(day, frozenset())
    text = f"{day:%A, }" * bool(weekday) + f"{day.day} {day:%B %Y}"
    return text.upper() if month.isupper() else text


def _new_figures(record: Record, random: Random) -> dict[Decimal, Decimal]:
    """Maps each figure of the example to its replacement, so that the sums still hold."""
    event = record.events[0]
    example, times = event.worked_example, random.randrange(1, 9)
    amounts = [dividend.amount for dividend in event.dividends] + [example.indicative_rand_amount]
    figures = {amount * unit: amount * unit * times for amount in amounts if amount for unit in (1, 100)}
    rise = Decimal(random.randrange(1, 9000)).scaleb(-2)
    prices = (example.closing_price, example.spot_price, example.adjusted_price, example.old_strike)
    figures |= {price: price * times + rise for price in prices if price}
    factor = figures[example.spot_price] / figures[example.adjusted_price]
    figures[example.position_factor] = factor
    if example.new_strike:
        inverse = figures[example.options_factor] = (1 / factor).quantize(example.options_factor)
        figures[example.new_strike] = figures[example.old_strike] * inverse
    return figures


def _printed_like(printed: str, figures: dict[Decimal, Decimal]) -> str:
    old = Decimal(printed)
    return str(figures[old].quantize(old, ROUND_HALF_UP)) if old in figures else printed
