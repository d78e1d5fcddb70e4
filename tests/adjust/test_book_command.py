"""The `adjust` command with an archive, and with its own output."""

import csv
import gc
import io
import json
from datetime import date

import pytest
from click.testing import CliRunner
from support.books import CLOSE, DAY, HALF_AGAIN, NEXT_DAY, WHO, follow_up, renaming
from support.commands import run
from support.samples import changed, dividend

from jse_notices import AdjustmentRefused, InputError, adjust_book
from jse_notices.cli.adjust import adjust


@pytest.fixture
def command(archive, tmp_path, monkeypatch):
    """Runs `adjust` in this process, beside archive.db and the given files. A refusal is raised."""
    monkeypatch.chdir(tmp_path)

    def invoke(arguments, env=None, **files):
        for name, content in files.items():
            (tmp_path / name).write_text(content, encoding="utf-8")
        return CliRunner().invoke(adjust, arguments, env=env, catch_exceptions=False)

    return invoke


def rows(result):
    return list(csv.DictReader(io.StringIO(result.stdout.lstrip("\ufeff"))))


BOOK = "Account,Contract,Strike,Call/Put,Quantity,P&L\nA,19DEC24 KRC PHY,120,C,1000,-12.50\nB,19DEC24 OLF PHY,,,7,0\n"
PRICES = f"underlying,close\nKRC,{CLOSE}\n"
WHOLE_DAY = "--db archive.db --positions book --prices prices --date"


@pytest.mark.parametrize("form", ["csv", "json"])
def test_the_output_given_back_neither_loses_nor_repeats(command, deliver, form):
    deliver(a=HALF_AGAIN, b=dividend("906/2024", "OLF", 4220, ldt=DAY), c=dividend("907/2024", ldt=date(2024, 12, 3)))
    first = command(f"{WHOLE_DAY} {DAY} --format {form}", book=BOOK, prices=PRICES).stdout
    again = command(f"{WHOLE_DAY} {DAY} --format {form}", book=first)
    assert "was not repeated" in again.stderr
    option, other = rows(
        command(f"{WHOLE_DAY} {NEXT_DAY} --format csv", book=again.stdout, prices=PRICES + "OLF,130.4")
    )
    assert option == {
        "account": "A", "contract": "19DEC24 KRC PHY 80C", "quantity": "1500", "adjusted": "false",
        "new_contract": "19DEC24 KRC PHY 80C", "new_quantity": "1500", "new_strike": "",
        "applied_events": "KRC-special_dividend-2024-10-16:1.5", "adjusted_days": "2024-10-16/2024-10-17",
        "Strike": "80", "Call/Put": "C", "P&L": "-12.50",
    }  # fmt: skip
    assert other["new_quantity"] == "11"
    with pytest.raises(AdjustmentRefused, match="price or the terms have changed"):
        command(f"{WHOLE_DAY} {DAY}", book=first, prices="underlying,close\nKRC,131")
    with pytest.raises(AdjustmentRefused, match="never had OLF-special_dividend-2024-10-17"):
        command(f"{WHOLE_DAY} 2024-12-04")


def test_single_notices_chain_in_their_order_only(command):
    book = "account,contract,quantity\nA,19DEC24 KLK PHY,1000\n"
    one = "notice --positions book --format csv --event"
    consolidated = command(f"{one} share_consolidation", notice=renaming(), book=book).stdout
    (row,) = rows(command(f"{one} name_change", book=consolidated))
    assert (row["new_contract"], row["new_quantity"]) == ("19DEC24 GRK PHY", "100")
    renamed = command(f"{one} name_change", book=book).stdout
    with pytest.raises(AdjustmentRefused, match="share_consolidation-2024-10-16 comes first"):
        command(f"{one} share_consolidation", book=renamed)


@pytest.mark.parametrize(
    ("columns", "cells", "words"),
    [
        ("adjusted,new_contract,new_quantity,new_strike", "true,19DEC24 KRC PHY,15,", "does not say for which event"),
        ("adjusted,new_contract,new_quantity", "false,19DEC24 KRC PHY,15", "old and new columns differ"),
        ("adjusted,new_contract,new_quantity,applied_events", "true,19DEC24 KRC PHY,15,yes", "did not write"),
        ("applied_events", "KRC-special_dividend-2024-10-16:1.5", "only some of the columns"),
    ],
)
def test_output_that_no_longer_tells_what_is_held_is_refused(command, columns, cells, words):
    with pytest.raises(InputError, match=words):
        command(f"{WHOLE_DAY} {DAY}", book=f"account,contract,quantity,{columns}\nA,19DEC24 KRC PHY,10,{cells}")


def test_without_prices_the_day_is_only_shown(command, deliver):
    deliver(a=HALF_AGAIN)
    arguments = f"--db archive.db --positions book --date {DAY}"
    preview = json.loads(command(arguments, book=BOOK).stdout)
    assert preview["prices_needed"] == [{"underlying": "KRC", "ldt": "2024-10-15", "fx_currency": None}]
    assert [(p["account"], p["events_due"]) for p in preview["touched"]] == [("A", ["KRC-special_dividend-2024-10-16"])]
    with pytest.raises(InputError, match="this is a preview"):
        command(arguments, book=command(f"{arguments} --format csv").stdout)


def test_a_notice_or_feed_entry_is_judged_by_the_archive(command, archive, deliver):
    deliver(a=HALF_AGAIN)
    (entry,) = archive.events()
    files = {"notice": HALF_AGAIN, "entry": entry.model_dump_json()}
    for name in files:
        assert (
            json.loads(command(f"{name} --db archive.db --close {CLOSE}", **files).stdout)["position_factor"] == "1.5"
        )
    archive.dismiss("905/2024", **WHO)
    for name in files:
        with pytest.raises(AdjustmentRefused):
            command(f"{name} --close {CLOSE}", env={"JSE_NOTICES_DB": "archive.db"})
    with pytest.raises(AdjustmentRefused, match="withdraws KRC"):
        command(f"feed --close {CLOSE}", feed="\n".join(entry.model_dump_json() for entry in archive.events()))
    assert "no archive was consulted" in command(f"notice --close {CLOSE}", env={"JSE_NOTICES_DB": "other.db"}).stderr


@pytest.mark.parametrize("dated", ["11 October 2024", "18 October 2024"])
def test_an_event_is_refused_while_its_follow_up_waits(command, archive, deliver, dated):
    deliver(a=HALF_AGAIN, b=follow_up(dated))
    files = {"notice": HALF_AGAIN, "book": BOOK, "prices": PRICES}
    calls = [f"{WHOLE_DAY} {DAY}", f"notice --db archive.db --close {CLOSE}"]
    for arguments in calls:
        with pytest.raises(AdjustmentRefused, match="950/2024"):
            command(arguments, **files)
    archive.settle("950/2024", "changed", {"dividends[0].amount": "63.30"}, **WHO)
    whole_day, one = (json.loads(command(arguments).stdout) for arguments in calls)
    assert whole_day["events"][0]["position_factor"] == one["position_factor"] == "2"
    assert "950/2024" in one["warnings"][0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--db archive.db --positions book", "all of --db, --date and --positions"),
        (f"{WHOLE_DAY} {DAY} --close 9", "go with FILE"),
        (f"notice --date {DAY}", "Leave out FILE"),
        (f"{WHOLE_DAY} {DAY} --output new.xlsx", "not written"),
    ],
)
def test_flags_that_do_not_go_together(command, arguments, words):
    result = command(arguments)
    assert (result.exit_code, words in result.stderr) == (2, True)


def test_a_refusal_prints_nothing(deliver, tmp_path):
    deliver(a=HALF_AGAIN, b=changed(dividend("906/2024", "OLF"), "Tuesday", "Monday"))
    (tmp_path / "book").write_text(BOOK)
    (tmp_path / "prices").write_text(PRICES)
    refused = run("adjust", *WHOLE_DAY.split(), DAY, cwd=tmp_path)
    assert (refused.returncode, refused.stdout, "906/2024" in refused.stderr) == (1, "", True)


@pytest.mark.parametrize("name", ["out.csv", "out.json"])
def test_a_preview_says_so_and_replaces_no_adjusted_book(command, deliver, tmp_path, name):
    deliver(a=HALF_AGAIN)
    preview = f"--db archive.db --positions book --date {DAY} --output {name}"
    for _ in range(2):
        assert "Nothing was adjusted" in command(preview, book=BOOK, prices=PRICES).stderr
        assert "Nothing was adjusted" in (tmp_path / name).read_text(encoding="utf-8")
    command(f"{preview} --prices prices")
    adjusted = (tmp_path / name).read_bytes()
    with pytest.raises(InputError, match="Nothing was adjusted, because --prices is missing"):
        command(preview)
    assert (tmp_path / name).read_bytes() == adjusted


def test_a_chained_book_and_a_whole_markets_prices_give_no_warning(command, deliver):
    deliver(a=HALF_AGAIN, b=dividend("906/2024", "OLF", ldt=DAY))
    first = command(f"{WHOLE_DAY} {DAY}", book=BOOK, prices=PRICES + "OLF,130\nSVK,9")
    second = command(f"{WHOLE_DAY} {NEXT_DAY}", book=first.stdout)
    assert json.loads(first.stdout)["warnings"] == json.loads(second.stdout)["warnings"] == []


def test_a_slipped_point_is_refused_until_it_is_confirmed(command, deliver):
    deliver(a=dividend())
    with pytest.raises(InputError, match=r"13\.04, is far from the R130\.40"):
        command(f"{WHOLE_DAY} {DAY}", book=BOOK, prices="underlying,close\nKRC,13.04")
    assert "Warning: KRC: the close" in command(f"{WHOLE_DAY} {DAY} --confirm-price KRC").stderr


def test_a_brief_feed_entry_is_enough(command, deliver, tmp_path):
    deliver(a=HALF_AGAIN)
    brief = run("events", "--db", tmp_path / "archive.db", "--brief").stdout
    alone = json.loads(command(f"entry --close {CLOSE} --positions book", entry=brief, book=BOOK).stdout)
    assert (alone["position_factor"], alone["positions"][0]["new_strike"]) == ("1.5", "80.00")
    assert "no worked example to compare" in alone["warnings"][0]
    assert "far from the R130.40" in command("entry --close 260 --db archive.db").stderr


def test_closes_in_cents_are_taken_where_the_flag_says_so(command, deliver):
    deliver(a=HALF_AGAIN)
    for prices in ("underlying,close\nKRC,13040", "underlying,close (cents)\nKRC,13040"):
        (applied,) = json.loads(command(f"{WHOLE_DAY} {DAY} --cents", book=BOOK, prices=prices).stdout)["events"]
        assert applied["position_factor"] == "1.5"
    with pytest.raises(InputError, match=r"--cents and the close .* disagree"):
        command(f"{WHOLE_DAY} {DAY} --cents", book=BOOK, prices="underlying,close\nKRC,R130.40")


def test_one_event_refuses_a_close_in_cents_until_it_is_explained(tmp_path):
    (tmp_path / "notice.txt").write_text(HALF_AGAIN)
    adjust = ["adjust", tmp_path / "notice.txt", "--close", "13040"]
    refusal = run(*adjust)
    assert (refusal.returncode, refusal.stdout) == (2, "")
    assert "add --cents. If it is right, add --confirm-price KRC" in refusal.stderr
    assert json.loads(run(*adjust, "--cents").stdout)["position_factor"] == "1.5"
    assert json.loads(run(*adjust, "--confirm-price", "krc").stdout)["closing_price"] == "13040"


@pytest.mark.parametrize("count", [0, 1, 2001])
def test_json_printed_in_batches_is_the_whole_books_json(command, deliver, archive, tmp_path, count):
    deliver(a=HALF_AGAIN)
    book = "account,contract,quantity\n" + "".join(f"A{n},19DEC24 KRC PHY,{n}\n" for n in range(count))
    printed = command(f"{WHOLE_DAY} {DAY}", book=book, prices=PRICES).stdout
    whole = adjust_book(archive, DAY, positions=tmp_path / "book", prices=tmp_path / "prices")
    assert printed == whole.model_dump_json(indent=2) + "\n"
    assert gc.isenabled()
