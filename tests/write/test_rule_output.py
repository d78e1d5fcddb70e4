"""The scope and the method of an event, as the CSV, the table and `explain` show them."""

import csv
import json
from io import StringIO

from rich.console import Console
from support.books import rights_offer, with_terms

from jse_notices.write.csv_output import write_csv
from jse_notices.write.terminal import print_explanation, tabulate

FACTORS = {"positions": "1.25", "strikes": "0.8", "new_code": "KRCB"}


def stated():
    return with_terms(scope="listed", adjustment={"method": "stated_factors", "factors": FACTORS})


def test_the_new_columns_follow_the_released_ones():
    for per_contract, last_released in ((False, "findings"), (True, "contract_listed_as")):
        out = StringIO()
        write_csv([stated(), rights_offer("1", "4", "10")], out, per_contract)
        heading, first, *_, last = csv.reader(StringIO(out.getvalue()))
        assert heading[-8:-5] == [last_released, "scope", "applies_to"]
        assert (first[-7:-1], last[-7:-1]) == (
            ["listed", "", "1.25", "0.8", "", "KRCB"],
            ["all", "contract_size", *[""] * 4],
        )
        assert (heading[-1], json.loads(first[-1])[0]["quantity"]) == ("rules", "1.25")


def test_the_table_and_the_explanation_give_the_rule():
    console = Console(file=StringIO(), width=300)
    console.print(tabulate([stated()]))
    assert "positions × 1.25, strikes × 0.8, new code KRCB, listed contracts only" in console.file.getvalue()
    print_explanation(rights_offer("1", "4", "10"), console)
    assert "for all contracts on the share, adjust by the ratio of the close" in console.file.getvalue()
    assert "contract size × max(1, close / " in console.file.getvalue()
