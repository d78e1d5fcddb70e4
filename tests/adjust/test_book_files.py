"""Books as people and spreadsheets save them in CSV files."""

import pytest
from support.books import FUTURE, sizes

from jse_notices import InputError, Position, read_positions


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (f"account,contract,quantity\nÉ1,{FUTURE},-1200\n", "utf-8"),
        (f"Open positions;;\r\n\r\nACCOUNT;Contract Code;Qty\r\n;;\r\nÉ1;{FUTURE};-1 200,00\r\n", "utf-8-sig"),
        (f"Quantity\tAccount\tNote\tContract\n(1200)\tÉ1\tHedge\t {FUTURE} \n", "utf-16"),
        (f'sep=,\raccount,contract,quantity\r"É1","{FUTURE}","-1,200.00"\r', "cp1252"),
    ],
)
def test_positions_as_spreadsheets_save_them(tmp_path, content, encoding):
    (tmp_path / "book.csv").write_bytes(content.encode(encoding))
    assert read_positions(tmp_path / "book.csv") == [Position(account="É1", contract=FUTURE, quantity=-1200)]


@pytest.mark.parametrize(
    "row",
    ['A,@,"1,000"', "A,@,1.200", "A,@,1,200", "A,@,2.5", "A,@,", ",@,3", "A,@,ten", "A,@,(3", "A,@,R3", "A,@,-3-"],
)
def test_a_bad_or_ambiguous_row_is_named_by_its_line(table, row):
    with pytest.raises(InputError, match=r"table\.csv, line 3"):
        read_positions(table(f"account,contract,quantity\n\n{row}\n"))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("A;@;12,500;", [12500]),
        ("A;@;-12.500;", [-12500]),
        ("A;@;12,000;\nB;@;1,250;", [12000, 1250]),
        ("A;@;12,000;\nB;@;1,000,000;", [12000, 1000000]),
        ("A;@;12,000;\nB;@;1500,000;", [12, 1500]),
        ("A;@;12,000;130.27", [12000]),
        ("A;@;12,000;130,27", [12]),
        ("A;@;12,500;130,27", "no whole number"),
        ("A;@;12,000;\nB;@;7;", "Write 12 or 12000"),
        ("A;@;12,000;1,2\nB;@;7;none", "Write 12 or 12000"),
    ],
)
def test_a_separator_is_read_only_where_its_meaning_is_settled(table, rows, expected):
    path = table(f"account;contract;quantity;cost\n{rows}")
    if isinstance(expected, list):
        assert sizes(path) == expected
    else:
        with pytest.raises(InputError, match=expected):
            sizes(path)


@pytest.mark.parametrize(
    ("heading", "rows"),
    [("", "A,@,1,200"), ("note", "A,@,1,200"), ("note", "A,@,1,200,"), ("note", "A,@,-1,200.00\nB,@,5,late"),
     ("price", "A,@,1,200,"), ("price,note", "A,@,1,200,130.5\nB,@,5,130.5"), ("strike", "A,@,1,200")],
)  # fmt: skip
def test_an_unquoted_thousand_before_a_spare_column_is_not_read_as_one(table, heading, rows):
    with pytest.raises(InputError, match="line 2"):
        read_positions(table(f"account,contract,quantity,{heading}\n{rows}"))


def test_an_open_quotation_mark_swallows_no_row(table):
    assert sizes(table('account,contract,quantity,note\nA,@,1,"late,\nagain"\nB,@,2,')) == [1, 2]
    with pytest.raises(InputError, match="line 2: a quotation mark"):
        sizes(table('account,contract,quantity,note\nA,@,1,"late\nB,@,2,'))


@pytest.mark.parametrize(("heading", "rows"), [("Contract size", "A,@,1,100"), ("Desk", "A,@,1,200\nB,@,1500,200")])
def test_a_column_of_figures_may_follow_the_quantity(table, heading, rows):
    assert sizes(table(f"account,contract,quantity,{heading}\n{rows}"))[0] == 1


@pytest.mark.parametrize(
    "totals",
    ["Total,,7", ",,7", "Grand Total:,All,7", "A Total,,10\nB Total,,-3\nTOTAL,,7", "Total,@,7", "Total,,"],
)
def test_a_total_row_is_set_aside(table, totals):
    assert sizes(table(f"account,contract,quantity\nA,@,10\nB,@,-3\n{totals}")) == [10, -3]


def test_a_total_must_add_up_and_an_account_is_no_total(table):
    rows = "account,contract,quantity\nTotal Return,@,10\nSubtotal,,10\nB,@,5\nSubtotal,,5\nTotal,,"
    assert sizes(table(rows + "15")) == [10, 5]
    with pytest.raises(InputError, match="line 6: the total is 16, but the positions add up to 15"):
        sizes(table(rows + "16"))


@pytest.mark.parametrize(
    ("headings", "cells", "ending"),
    [
        ("Strike,Call/Put", "@,110.50,Put", " 110.5P"),
        ("Strike Price,Type", "@,R110,C", " 110C"),
        ("Exercise price,Instrument type", "@,110,Call option", " 110C"),
        ("Strike,P/C", "@ 110P,110.00,p", " 110P"),
        ("Strike,Call/Put", "@,0,F", ""),
        ("Strike,Call/Put", "@,-,", ""),
        ("Client type,Note", "@,P,call", ""),
    ],
)
def test_strike_and_right_columns_make_an_option(table, headings, cells, ending):
    (position,) = read_positions(table(f"account,quantity,contract,{headings}\nA,5,{cells}"))
    assert position.contract == FUTURE + ending


@pytest.mark.parametrize(
    "cells", ["@,110,,", "@,,Put,", "@ 110P,120,P,", "@ 110P,110,C,", "@,,,Option", "@,high,C,", "KRCQ,9,,"]
)
def test_half_an_option_is_not_taken_for_a_future(table, cells):
    with pytest.raises(InputError, match="line 2"):
        read_positions(table(f"account,quantity,contract,Strike,Call/Put,Type\nA,5,{cells}"))
