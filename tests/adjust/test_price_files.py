"""Price lists as vendors write them. The LDT is 15 October 2024, unless a test says otherwise."""

from datetime import date
from decimal import Decimal

import pytest
from support.books import NEEDED

from jse_notices import InputError
from jse_notices.adjust.files.prices_file import read_prices
from jse_notices.adjust.models import PriceNeeded

THIRD_OF_OCTOBER = [PriceNeeded(underlying="KRC", ldt=date(2024, 10, 3), fx_currency=None)]


@pytest.mark.parametrize(
    ("text", "close", "fx"),
    [
        ("underlying,close,fx\nOLF,n/a,\nkrc,1184.520,18.924", "1184.52", "18.924"),
        ("underlying,close\nKRC,131.100", "131.1", None),
        ("Share;Closing price (R);Exchange rate\nKRC;R1 184,52;18,924", "1184.52", "18.924"),
        ("Code,Close (cents)\nKRC,13110", "131.10", None),
        ("underlying,close,currency\nKRC,13110,ZAc", "131.10", None),
        ("underlying,close\nKRC,13110c", "131.10", None),
        ("date,underlying,close\n14/10/2024,KRC,129\n15 Oct 2024,KRC,131.10", "131.10", None),
    ],
)
def test_prices(table, text, close, fx):
    (price,) = read_prices(table(text), NEEDED)
    assert (price.underlying, price.close, price.fx) == ("KRC", Decimal(close), fx and Decimal(fx))


@pytest.mark.parametrize("row", ['KRC,"1,184",', "KRC,1,184.52,", "KRC,1,184.52", "KRC,131,10", "KRC,high,"])
def test_an_unclear_price_is_named_by_its_line(table, row):
    with pytest.raises(InputError, match="line 2"):
        read_prices(table(f"underlying,close,fx\n{row}"), NEEDED)


@pytest.mark.parametrize(
    "text",
    [
        "Business Date,Symbol,Close\n2024-10-14,KRC,99\n2024-10-15,KRC,131.10",
        "Symbol,Close,Wanneer\nKRC,99,14 Okt 2024\nKRC,131.10,15 Okt 2024",
        "Symbol,Close,\nKRC,99,20241014\nKRC,131.10,20241015",
        "Symbol,Close,D\nKRC,99,45579\nKRC,131.10,45580",
        "t,Ticker,Open,High,Low,Close,Adj Close,Volume\n1728943200,KRC.JO,1.1,1.1,1.1,131.10,120.5,45570",
        "Date,Ticker,Close\n2024-10-15 00:00:00+02:00,JSE:KRC,131.10",
        "Date,Ticker,Close\n2024-10-14T22:00:00Z,KRC,131.10\n2024-10-15T22:00:00.000Z,KRC,99",
        "Date (UTC),Ticker,Close\n2024-10-14 22:00,KRC,131.10\n2024-10-15 22:00,KRC,99",
        'Security,PX_LAST,CRNCY,Last Update\nKRC SJ Equity,13110,ZAr,"Tue, Oct 15, 2024 5:00 PM"',
        "RIC,Trade Date,Time,Close Price,Currency\nKRCJ.J,10/15/2024,17:00:00,131.10,ZAR",
        "Share,Code,Close,Prev Close,Prev Date,Ex Date,52w High Date\n"
        "Karoo,KRC,131.10,99.0,2024-10-14,2024-04-02,2024-01-05",
        "Price Date,Date,Loaded,Code,Close\n2024-10-15,2024-10-16,2024-10-16 06:00,KRC,131.10",
        "Code,Close,Currency,Dividend Currency,Account Ccy\nKRC,131.10,ZAR,USD,EUR\nVOD,0.70,GBP,EUR,EUR",
        "Code,Close,Currency,Unit\nKRC,13110,ZAR,cents",
        "Code,Close,Rating,Status\nKRC,131.10,C,R",
        "Closing prices in cents as at 15 October 2024\nCode,Close\nKRC,13110",
        "Code,Close\nKRC,131.10\n\nDownloaded 16/10/2024 06:30\n(c) 2024 Sample Data. Terms of 1 May 2019 apply.",
        "Date,Code,Close\n15/10/2024,KRC,131.10\nSource: sample data, delayed\nRows,1",
        "Code,Close,Trades,Downloaded\nKRC,131.10,45570,2024-10-16 06:30",
        "Code,Close 15/10/2024\nKRC,131.10",
    ],
)  # fmt: skip
def test_the_close_of_the_ldt_is_found(table, text):
    assert [price.close for price in read_prices(table(text), NEEDED)] == [Decimal("131.10")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Business Date,Code,Close\n2024-09-16,KRC,131", "“Business Date” says 2024-09-16"),
        ("Code,Close,Snap\nKRC,131,16-Sep-24", "“Snap” says 16-Sep-24"),
        ("Code,Close,Snap\nKRC,131,20240916", "“Snap”"),
        ("Code,Close,Snap\nKRC,131,2024-10-16", "“Snap”"),
        ("Code,Close,Snap\nKRC,131,16 Sep", "“Snap” has “16 Sep”, which is no whole date"),
        ("Code,Close,Snap\nKRC,131,2024-10-15 17:00 EST", "“Snap”"),
        ("Code,Close,Downloaded\nKRC,131,2024-10-16 18:00", "“Downloaded”"),
        ("Code,Close,Date,Time,Zone\nKRC,131,2024-10-15,22:00,UTC", "no row of this share"),
        ("Code,Close,Date\nKRC,131,yesterday", "“Date”"),
        ("Date,Code,Close,Last Traded\n2024-10-15,KRC,131,2024-09-16", "“Last Traded” says 2024-09-16"),
        ("Date,Code,Close\n2024-10-15T22:00:00Z,KRC,131", "no row of this share is that of the LDT"),
        ("Date,Code,Close\n2024-10-14T23:59:59Z,KRC,131", "could be 2024-10-14 or 2024-10-15"),
        ("Date,Code,Close\n2024-10-15 22:00:00,KRC,131", "could be 2024-10-15 or 2024-10-16"),
        ("Date,Code,Close\n15/10/2024,KRC,131\n10/14/2024,KRC,130", "mixes ways"),
        ("Prices as at 16 September 2024\nCode,Close\nKRC,131", "line 1: .* another day"),
        ("Code,Close\nKRC,131\nDownloaded 16/09/2024 17:30", "line 3: .* another day"),
        ("Code,Close 2024-10-16\nKRC,131", "another day"),
        ("Code,Close,Currency\nKRC,131,GBp", "“Currency”, with “GBp”, says that the price is not in rand"),
        ("Code,Close,Quoted\nKRC,131,USD", "“Quoted”"),
        ("Code,Close,Ccy\nKRC,131,XOF", "“Ccy”"),
        ("Code,Close ($)\nKRC,131", "not in rand"),
        ("All prices in USD\nCode,Close\nKRC,131", "not in rand"),
        ("Code,Close,Unit\nKRC,R131,ZAc", "rand or cents"),
    ],
)
def test_a_close_that_may_be_of_another_day_or_currency_is_refused(table, text, words):
    with pytest.raises(InputError, match=words):
        read_prices(table(text), NEEDED)


@pytest.mark.parametrize(
    ("heading", "dates", "outcome"),
    [
        ("Date", ["10/03/2024", "13/03/2024", "03/10/2024"], 3),
        ("Date", ["03/10/2024", "09/30/2024", "10/03/2024"], 3),
        ("Date", ["02/10/24", "03/10/24"], 2),
        ("Date (MM/DD/YYYY)", ["10/03/2024"], 1),
        ("Date", ["10/03/2024", "13/03/2024"], "no row of this share"),
        ("Date", ["03/10/2024", "03/13/2024"], "no row of this share"),
        ("Date", ["10/03/2024"], "could be 2024-03-10 or 2024-10-03"),
        ("Date", ["2024-10-03", "13/03/2024"], "mixes ways"),
    ],
)
def test_day_and_month_are_settled_for_the_whole_column(table, heading, dates, outcome):
    path = table("\n".join([f"{heading},Code,Close", *(f"{day},KRC,{n}" for n, day in enumerate(dates, 1))]))
    if isinstance(outcome, int):
        assert [price.close for price in read_prices(path, THIRD_OF_OCTOBER)] == [outcome]
    else:
        with pytest.raises(InputError, match=outcome):
            read_prices(path, THIRD_OF_OCTOBER)


def test_a_rate_must_be_for_the_currency_that_is_needed(table):
    needed = [NEEDED[0].model_copy(update={"fx_currency": "USD"})]
    rows = "underlying,close,fx,fx currency\nKRC,131.10,18.92,"
    assert read_prices(table(rows + "USD/ZAR"), needed)[0].fx == Decimal("18.92")
    with pytest.raises(InputError, match="says EUR, but the rate must be in rand per USD"):
        read_prices(table(rows + "EUR"), needed)
