"""Positions and prices as workbooks."""

import io
import re
import tracemalloc
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlwt
from support.books import FUTURE, NEEDED, sizes

from jse_notices import InputError, read_positions
from jse_notices.adjust.files.positions_file import read_book
from jse_notices.adjust.files.prices_file import read_prices
from jse_notices.adjust.files.workbooks import read_sheet_details

HEADER = ["account", "contract", "quantity"]


@pytest.fixture
def workbook(tmp_path):
    def write(edit=lambda xml: xml, **sheets):
        book, saved = openpyxl.Workbook(), io.BytesIO()
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
            sheet["A3"].number_format = "00000"
        book.save(saved)
        with zipfile.ZipFile(saved) as source, zipfile.ZipFile(tmp_path / "book.xlsx", "w") as target:
            for name in source.namelist():
                target.writestr(name, edit(source.read(name).decode()))
        return tmp_path / "book.xlsx"

    return write


def test_a_workbook_gives_its_cells_as_they_are_shown(workbook):
    rows = [
        ["Positions"],
        [*HEADER, "Strike", "C/P", "Opened", "Cost", "Adjusted"],
        [123, FUTURE, 1200.0, 1.125, "C", date(2024, 3, 1), 0.1 + 0.2, "no"],
    ]
    (held,) = read_book(workbook(Notes=[["Nothing here"]], Book=rows)).rows
    assert (held.account, held.contract, held.quantity) == ("00123", f"{FUTURE} 1.125C", 1200)
    assert list(held.other_columns.items())[2:] == [
        ("Opened", "2024-03-01"),
        ("Cost", "0.3"),
        ("Adjusted (column 8)", "no"),
    ]


@pytest.mark.parametrize(
    ("quantity", "words"),
    [("=2*3", "no stored value"), (1.125, "no whole number"), (date(2024, 1, 2), "no number"), ("#REF!", "#REF!")],
)
def test_a_cell_that_gives_no_quantity_is_named(workbook, quantity, words):
    with pytest.raises(InputError, match=f"sheet Book, row 2: .*{words}"):
        read_positions(workbook(Book=[HEADER, ["A", FUTURE, quantity]]))


def test_a_formula_counts_by_its_stored_value_but_not_by_a_placeholder(workbook):
    def storing(value):
        return lambda xml: xml.replace("<v />", f"<v>{value}</v>").replace("<v></v>", f"<v>{value}</v>")

    rows = [HEADER, ["A", FUTURE, "=2*3"]]
    assert sizes(workbook(storing(6), Book=rows)) == [6]
    with pytest.raises(InputError, match="no stored value"):
        sizes(workbook(storing(0), Book=rows))
    (warning,) = read_book(workbook(Book=[HEADER, ["A", FUTURE, 6], ["Total", None, "=SUM(C2:C2)"]])).warnings
    assert "set aside unchecked" in warning


def test_a_sheet_that_understates_its_size_loses_no_row(workbook):
    rows = [HEADER, *[["A", FUTURE, 1]] * 4]
    assert sizes(workbook(lambda xml: xml.replace('ref="A1:C5"', 'ref="A1:C2"'), Book=rows)) == [1] * 4


def test_unclear_and_damaged_workbooks_are_refused(workbook):
    with pytest.raises(InputError, match="Monday and Tuesday could each be meant"):
        read_positions(workbook(Monday=[HEADER], Tuesday=[HEADER]))
    with pytest.raises(InputError, match=r"no sound \.xlsx"):
        read_positions(workbook(lambda xml: xml[:-9], Book=[HEADER]))


def test_one_workbook_may_hold_both_tables(workbook):
    prices = [["Date", "Underlying", "Close"], [date(2024, 10, 15), "KRC", 1.125]]
    path = workbook(Book=[HEADER, ["A", FUTURE, 3]], Prices=prices)
    assert (sizes(path), read_prices(path, NEEDED)[0].close) == ([3], Decimal("1.125"))


def merging(cells):
    return lambda xml: xml.replace("</sheetData>", f'</sheetData><mergeCells><mergeCell ref="{cells}"/></mergeCells>')


def test_a_merged_account_counts_for_each_row_but_a_merged_quantity_does_not(workbook):
    path = workbook(merging("A2:A3"), Book=[HEADER, ["A", FUTURE, 1], [None, FUTURE, 2]])
    assert [position.account for position in read_positions(path)] == ["A", "A"]
    with pytest.raises(InputError, match="row 3: the quantity is merged"):
        sizes(workbook(merging("C2:C3"), Book=[HEADER, ["A", FUTURE, 1], ["B", FUTURE]]))


def strict(xml):
    xml = xml.replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
    return xml.replace("schemas.openxmlformats.org/officeDocument/2006/rel", "purl.oclc.org/ooxml/officeDocument/rel")


@pytest.mark.parametrize(
    "edit", [strict, lambda xml: xml.replace("PHY<", "PHY_x000D_<"), lambda xml: re.sub(r' r="[A-Z]*\d+"', "", xml)]
)
def test_workbooks_as_other_programs_write_them(workbook, edit):
    (position,) = read_positions(workbook(edit, Book=[HEADER, ["A", FUTURE, 3]]))
    assert (position.contract, position.quantity) == (FUTURE, 3)
    with pytest.raises(InputError, match="row 2: the strike is a formula with no stored value"):
        sizes(workbook(edit, Book=[[*HEADER, "Strike"], ["A", FUTURE, 3, "=100+10"]]))


def test_a_stray_cell_in_the_far_corner_exhausts_no_memory(workbook):
    corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(InputError, match="too large"):
        sizes(workbook(lambda xml: xml.replace("</sheetData>", corner), Book=[HEADER]))


def test_rows_that_are_only_formatted_are_not_held_in_memory(workbook):
    empty = "".join(f'<row r="{n}"><c r="A{n}" s="1"/></row>' for n in range(4, 20_000))
    path = workbook(lambda xml: xml.replace("</sheetData>", f"{empty}</sheetData>"), Book=[HEADER, ["A", FUTURE, 3]])
    assert sizes(path) == [3]
    tracemalloc.start()
    try:
        with zipfile.ZipFile(path) as package:
            read_sheet_details(package, path.name)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 2_000_000


@pytest.mark.parametrize(("shown_as", "is_rand"), [("[$$-409]0.00", False), ("0.00 €", False), ("[$R-1C09]0.00", True)])
def test_a_currency_that_only_the_number_format_shows_counts(workbook, shown_as, is_rand):
    rows = [["underlying", "close"], ["OLF", 10], ["KRC", 130.4]]

    def edit(xml):
        return xml.replace('formatCode="00000"', f'formatCode="{shown_as}"').replace('r="B3"', 'r="B3" s="1"')

    prices = workbook(edit, Prices=rows)
    if is_rand:
        assert read_prices(prices, NEEDED)
    else:
        with pytest.raises(InputError, match=r"130\.4"):
            read_prices(prices, NEEDED)


@pytest.mark.parametrize("columns", [[0, 1, 2], [2]])
def test_an_error_cell_in_an_old_workbook_is_refused(tmp_path, columns):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Book")
    for number, row in enumerate([HEADER, ["A", FUTURE, 1], ["B", FUTURE, 2]]):
        for column, cell in enumerate(row):
            if number == 2 and column in columns:
                sheet.row(number).set_cell_error(column, "#REF!")
            else:
                sheet.write(number, column, cell)
    book.save(tmp_path / "book.xls")
    with pytest.raises(InputError, match=r"row 3: .*#REF!"):
        read_positions(tmp_path / "book.xls")


def test_a_typed_strike_is_not_read_as_the_stored_one_above_it(workbook):
    rows = [[*HEADER, "Strike", "C/P"], ["A", FUTURE, 1, 1.125, "C"], ["B", FUTURE, 1, "1.125", "C"]]
    with pytest.raises(InputError, match=r"row 3: .*decimals or thousands"):
        read_positions(workbook(Book=rows))
