"""Books as trading platforms and brokers export them. All are invented."""

import pytest
from support.books import CLOSE, FUTURE, HALF_AGAIN, sizes
from support.samples import parse

from jse_notices import InputError, adjust_event, read_positions

PUT = "20MAR25 KRC PHY 110P"
RECORD = parse(HALF_AGAIN)


def adjusted(path):
    return adjust_event(RECORD, close=CLOSE, positions=path)


@pytest.mark.parametrize(
    "text",
    [
        "Account,Underlying,ExpiryDate,Put/Call,Strike Price,Quantity,Settlement\n"
        "A,KRC,19-Dec-24,,,40,Physical\nA,KRC,20-Mar-25,P,110,-10,Physical",
        "ClientAccountID,CurrencyPrimary,AssetClass,Symbol,UnderlyingSymbol,Multiplier,Strike,Expiry,Put/Call,Position,"
        "Side,Delivery\nA,ZAR,FUT,KRCZ4,KRC,100,,20241219,,40,Long,P\n"
        "A,ZAR,FOP,KRCH5 P110,KRC,100,110,20250320,P,-10,Short,P",
        "Portfolio;Ticker;Maturity;Type;Strike;Lots;B/S;Settlement Type\n"
        "A;KRC SJ;12/19/2024;Future;0,00;40;B;PHY\nA;KRC SJ;03/20/2025;Put;110,00;10;S;PHY",
        "Acc No,Instrument,Underlying,Expiry,Strike,Flavour,Long,Short\n"
        "A,Karoo physical future,KRC,2024-12-19,,,45,5\nA,Karoo physical option,KRC,2025-03-20,110.00,Put,,10",
        "Account,Underlying,Strike,C/P,Net Qty\nA,@,,,40\nA,20MAR25 KRC PHY,110,P,(10)",
        f"Fund,Instrument,Code,Position,Qty\nA,Future,@,Long,40\nA,Option,{PUT},Short,-10",
        "Account,Contract,Quantity,Trade Date,Settlement Date,Account Currency,Currency,Status,Class,As Of\n"
        f"A,@,40,02/09/2024,2024-10-18,USD,ZAR,Open,S,2024-10-15\nA,{PUT},-10,various,,USD,ZAR,Open,S,2024-10-15",
    ],
)  # fmt: skip
def test_an_export_gives_the_jses_codes_and_signed_quantities(table, text):
    assert [(p.contract, p.quantity) for p in read_positions(table(text))] == [(FUTURE, 40), (PUT, -10)]
    future, option = adjusted(table(text)).positions
    assert (future.new_quantity, option.new_quantity, str(option.new_strike)) == (60, -15, "73.33")


@pytest.mark.parametrize(
    ("headings", "cells", "code"),
    [
        ("Product,Settlement", "CFD,Cash", "19DEC24 KRC CSH CFD"),
        ("Dividend Neutral,Settlement", "Y,Physically settled", "19DEC24 KRC PHY DN"),
        ("Instrument Type,Account Type", "Dividend Neutral,Cash", "19DEC24 KRC DN"),
    ],
)
def test_other_columns_give_the_qualifiers(table, headings, cells, code):
    (position,) = read_positions(table(f"Account,Share,Expiry,Qty,{headings}\nA,krc,19 Dec 2024,4,{cells}"))
    assert position.contract == code


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Underlying,Expiry", "KRC,Dec-24", "whole expiry date"),
        ("Underlying,Expiry", "KRC,", "no contract code"),
        ("Symbol,Underlying", "KRCZ4,KRC", "no contract code"),
        ("Symbol", "KRC.JO", "no contract code"),
        ("Underlying,Expiry", "Karoo,2024-12-19", "company's name"),
        ("Underlying,Expiry", "Karoo Coal,2024-12-19", "no share code"),
        ("Underlying,Expiry", "ZAE000000001,2024-12-19", "no share code"),
        ("Symbol,Underlying,Expiry", "KRCZ4 P110,KRC,2024-12-19", "seems to be an option"),
        ("Contract,K,Flavour", "@,110,Put", "seems to be an option"),
        ("Contract,Strike (c),C/P", "@,11000,P", r"“Strike \(c\)” says that the strike is not in rand"),
        ("Contract,Strike,C/P,Quoted", "@,11000,P,ZAc", "“Quoted”"),
        ("Contract,Business Date", "@,2024-09-16", "“Business Date” says 2024-09-16"),
        ("Contract,Snap", "@,16 Sep 2024", "“Snap” says 2024-09-16"),
        ("Contract,Expiry", "KRCZ4,2024-12-19", "no contract code"),
        ("Contract,K,Flag", "@,110,C\nB,5,@,110,P", "seems to be an option"),
        ("Contract,Ind", "@,-\nB,5,@,+", "“Ind” says “-”"),
        ("Contract,As at", "@,last week", "“As at”"),
        ("Contract,Trade Date", "@,16/10/2024", "a trade after the LDT"),
        ("Contract,Date", "@,2024-11-01", "“Date” says 2024-11-01"),
        ("Contract,Side", "@,Flat", "“Side” has “Flat”"),
        ("Contract,Side", "@,2", "“Side” has “2”"),
        ("Contract,Side", "@,\nB,5,@,Long", "“Side” does not say"),
        ("Contract,Short?", "@,Y", r"“Short\?” has “Y”"),
        ("Contract,Short", "@,5", "“Short” shows a short position"),
        ("Contract,Ind", "@,S", "“Ind” says “S”"),
        ("Contract,Leg", "@,Sell to open", "“Leg”"),
    ],
)
def test_a_row_that_would_be_adjusted_wrongly_or_passed_by_is_refused(table, headings, cells, words):
    with pytest.raises(InputError, match=f"line 2: .*{words}"):
        adjusted(table(f"Account,Quantity,{headings}\nA,5,{cells}"))


def test_rows_that_no_event_touches_need_no_code_and_no_date(table):
    rows = "A,OLF,Dec-24,2024-10-16,5\nA,OLF,,2024-10-16,5\nA,KRC,2024-12-19,2024-10-15,2"
    book = adjusted(table(f"Account,Underlying,Expiry,Trade Date,Quantity\n{rows}"))
    assert [position.new_quantity for position in book.positions] == [5, 5, 3]


def test_the_title_can_date_a_book(table):
    rows = "\nAccount,Contract,Quantity\nA,@,2"
    assert adjusted(table(f"Positions as at 15/10/2024{rows}")).warnings == []
    with pytest.raises(InputError, match=r"the title .* says 2024-09-16"):
        adjusted(table(f"Positions as at 16 September 2024{rows}"))


def test_a_book_of_the_ex_date_may_have_been_adjusted_already(table):
    (warning,) = adjusted(table("Account,Contract,Quantity,Position Date\nA,@,5,2024-10-16")).warnings
    assert "“Position Date” is dated after the LDT" in warning


@pytest.mark.parametrize(
    ("heading", "sides"),
    [("B/S", "B S"), ("Long/Short", "long SHORT"), ("L/S", "L S"), ("Direction", "Bought Sold"), ("Sign", "+ -"),
     ("BuySellInd", "1 -1"), ("Position", "Long Short"), ("Side", "Holder Writer")],
)  # fmt: skip
def test_a_column_of_sides_gives_the_sign(table, heading, sides):
    long, short = sides.split()
    rows = f"account,contract,quantity,{heading}\nA,@,5,{long}\nB,@,3,{short}\n"
    assert sizes(table(rows)) == sizes(table(rows + "Total,,8,")) == sizes(table(rows + "Total,,2,")) == [5, -3]


@pytest.mark.parametrize("rows", ["A,@,-5,Buy", "A,@,5,Sell\nB,@,-3,Sell"])
def test_a_side_must_agree_with_a_signed_quantity(table, rows):
    with pytest.raises(InputError, match="line 2: the column “Side” says"):
        sizes(table(f"account,contract,quantity,Side\n{rows}"))


@pytest.mark.parametrize(
    "lines",
    [
        "\nFigures are indicative.\nDownloaded 15/10/2024 17:30",
        "Figures are indicative, unaudited, and no statement of account.",
        "Sample Securities (Pty) Ltd is an authorised FSP, licence 000,,",
        "Total,,7\nTotals exclude unsettled trades.\nPage 1 of 1",
        "Generated:,2024-10-15,17:30\nSource:,JSE\nRecord count,,2\n*** END ***",
        "\nPrinted by,JSMITH\nPage,1,1",
        "* @ is marked to model and not to market",
    ],
)
def test_small_print_below_the_rows_is_set_aside(table, lines):
    assert sizes(table(f"account,contract,quantity\nA,@,10\nFUND B,@,-3\n{lines}")) == [10, -3]


@pytest.mark.parametrize(
    "lines",
    ["C,@", "C,@,", "C,@,ten", "C;@;5", "FUND", "FUND B,19DE", "C,19DEC", "C,KRC Dec future,", "Shorts\nC,@,5"],
)
def test_a_damaged_last_row_is_no_small_print(table, lines):
    with pytest.raises(InputError, match="line 4"):
        sizes(table(f"account,contract,quantity\nA,@,10\nFUND B,@,-3\n{lines}"))
