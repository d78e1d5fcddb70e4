"""An event without a method goes from `ingest`, through the one decision that the refusal names, to a book."""

import csv
import io
import shlex

import pytest
from support.books import HALF_AGAIN
from support.commands import run
from support.samples import ROOT

SAMPLES = ROOT / "docs/samples"
DAY = "adjust --db archive.db --date 2024-10-16 --positions book.csv --prices prices.csv --format csv"


@pytest.fixture
def command(tmp_path):
    return lambda line: run(*shlex.split(line), cwd=tmp_path)


def advised_command(refusal):
    """Returns the command that a refusal prints, with this archive in it."""
    assert (refusal.returncode, refusal.stdout) == (1, "")
    (line,) = [line for line in refusal.stderr.splitlines() if line.lstrip().startswith("jse-notices ")]
    return line.strip().removeprefix("jse-notices ").replace("ARCHIVE", "archive.db")


def new_positions(result):
    rows = csv.DictReader(io.StringIO(result.stdout))
    return [(row["new_contract"], row["new_quantity"], row.get("new_contract_size")) for row in rows]


def test_a_rights_offer_and_an_unbundling_take_one_decision_each(command, tmp_path):
    rows = ["19DEC24 STE PHY,10", "20MAR25 STE PHY 15C,-4", "19DEC24 BGV PHY,7", "20MAR25 BGV PHY 40P,3"]
    (tmp_path / "book.csv").write_text("\n".join(["account,contract,quantity,nominal", *(f"A,{r},100" for r in rows)]))
    (tmp_path / "prices.csv").write_text("underlying,close\nSTE,14.60")
    assert run("ingest", SAMPLES / "rights-offer.txt", "--db", tmp_path / "archive.db").returncode == 1
    assert command(advised_command(command(DAY))).returncode == 0

    assert run("ingest", SAMPLES / "unbundling.txt", "--db", tmp_path / "archive.db").returncode == 1
    assert command(DAY).returncode == 1
    assert command("review approve 912/2024 --db archive.db --by Desk --reason Read").returncode == 0

    # The theoretical price is (100 × 14.60 + 35 × 9.50) / 135, so the factor is 1971 / 1792.5.
    assert new_positions(command(DAY)) == [
        ("19DEC24 STE PHY", "10", "109.9581589958"),
        ("20MAR25 STE PHY 13.64C", "-4", "109.9581589958"),
        ("19DEC24 BSK091 PHY", "7", "100"),
        ("20MAR25 BSK091 PHY 40P", "3", "100"),
    ]
    # The share is still listed, so a later book may hold it without a warning that its code has changed.
    assert "became" not in command(DAY.replace("10-16", "10-17")).stderr


@pytest.mark.parametrize(
    ("fault", "contract"), [("adjusts_strikes=null", "20MAR25 KRC PHY 110P"), ("scope=listed", "19JUN25 KRC PHY")]
)
def test_the_command_that_a_refusal_prints_lifts_it(command, tmp_path, fault, contract):
    (tmp_path / "notice.txt").write_text(HALF_AGAIN.replace("20MAR25 KRC PHY 110P\tSingle Stock\n", ""))
    (tmp_path / "book.csv").write_text(f"account,contract,quantity\nA,{contract},10")
    (tmp_path / "prices.csv").write_text("underlying,close\nKRC,130.40")
    command("ingest notice.txt --db archive.db")
    assert command(f"review correct 905/2024 --set {fault} --db archive.db --by Desk --reason Test").returncode == 0
    assert command(advised_command(command(DAY))).returncode == 0
    assert new_positions(command(DAY))[0][1] == "15"


def test_a_rights_offer_with_no_example_refuses_a_close_in_cents(command, tmp_path):
    (tmp_path / "book.csv").write_text("account,contract,quantity\nA,19DEC24 STE PHY,10")
    (tmp_path / "prices.csv").write_text("underlying,close\nSTE,1460")
    run("ingest", SAMPLES / "rights-offer.txt", "--db", tmp_path / "archive.db")
    assert command(advised_command(command(DAY))).returncode == 0
    refused = command(DAY)
    assert (refused.stdout, "far from the subscription price" in refused.stderr) == ("", True)
    assert command(f"{DAY} --confirm-price STE").returncode == 0


def test_positions_cannot_move_to_the_unbundled_share_alone(command, tmp_path):
    run("ingest", SAMPLES / "unbundling.txt", "--db", tmp_path / "archive.db")
    refused = command("review correct 912/2024 --db archive.db --set factors.new_code=WKL --by Desk --reason Test")
    assert (refused.returncode, "the basket" in refused.stderr) == (2, True)
