import csv
import io
import json
import os
import subprocess
import sys

import pytest
from support.commands import lines, run, run_process, start
from support.samples import changed, dividend, notice, parse

from jse_notices.write.csv_output import write_csv

ORDINARY = notice("SATURDAY TESTING", "Testing starts soon.", number="7/2024")
HOSTILE = notice('=HYPERLINK("x") ;=1+1 \x1b[2J \x9b[bold red]loud[/] \u202e', "Testing starts soon.")


def test_records_come_in_path_order_and_the_same_every_time(inbox):
    for name, text in {"b.txt": dividend(), "a.md": ORDINARY, "c.pdf": "", "d.doc": ""}.items():
        (inbox / name).write_text(text)
    one, two = run("parse", inbox, "--jobs", 1), run("parse", inbox, "--jobs", 2)
    assert [record["status"] for record in lines(one)] == ["no_event", "verified", "unreadable"]
    assert (one.returncode, one.stdout) == (1, two.stdout)
    assert "Skipped 1 file" in one.stderr


def test_standard_input_as_a_json_array():
    result = run("parse", "-", "--format", "json", input=ORDINARY)
    assert (result.returncode, [record["status"] for record in json.loads(result.stdout)]) == (0, ["no_event"])


@pytest.mark.parametrize(
    "arguments",
    [
        ["parse"],
        ["parse", "absent"],
        ["parse", "*.pdf"],
        ["parse", ".", "--jobs", "0"],
        ["parse", ".", "--closed", "Monday"],
        ["parse", ".", "--per-contract"],
        ["events", "--db", "absent.db"],
        ["ingest", "absent", "--db", "new.db"],
        ["ingest", ".", "--db", "absent/new.db"],
        ["report", "--out", "page.html"],
        ["report", ".", "--out", "absent/page.html"],
    ],
    ids=" ".join,
)
def test_a_wrong_call_exits_2_and_writes_nothing(arguments, tmp_path):
    result = run(*arguments, cwd=tmp_path)
    assert (result.returncode, result.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert "Error" in result.stderr


@pytest.mark.parametrize("command", ["parse", "explain"])
def test_a_closed_pipe_ends_quietly(inbox, command):
    for index in range(300):
        (inbox / f"{index}.txt").write_text(ORDINARY)
    with start(command, inbox) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


# Windows gives EINVAL for a write to a closed pipe.
WINDOWS_PIPE = """
import errno, io, sys
from jse_notices.cli.main import main
class Closed(io.TextIOWrapper):
    def write(self, text):
        raise OSError(errno.EINVAL, "Invalid argument")
sys.stdout = Closed(sys.stdout.buffer)
main()
"""


@pytest.mark.parametrize("command", ["parse", "explain"])
def test_a_closed_pipe_ends_quietly_as_windows_reports_it(command):
    call = [sys.executable, "-c", WINDOWS_PIPE, command, "-"]
    result = subprocess.run(call, input=ORDINARY, capture_output=True, text=True)
    assert (result.stderr, result.returncode) == ("", 141)


def test_wildcards_that_no_shell_expanded(inbox):
    for name in ("b [1].txt", "a [1].txt", "a 1.txt", "c.md"):
        (inbox / name).write_text(ORDINARY)
    found = lines(run("parse", "* [1].txt", "?.md", cwd=inbox))
    assert [record["source"]["path"] for record in found] == ["a [1].txt", "b [1].txt", "c.md"]


def test_output_writes_the_format_that_its_ending_names(tmp_path):
    result = run("parse", "-", "--output", tmp_path / "all.csv", input=ORDINARY)
    assert (result.returncode, result.stdout) == (0, "")
    written = (tmp_path / "all.csv").read_bytes()
    assert written.startswith(b"\xef\xbb\xbfstatus,") and written.count(b"\r") == written.count(b"\r\n") == 2


@pytest.mark.parametrize("path", ["kept.txt", "absent.txt"])
def test_output_replaces_no_input_and_nothing_after_an_error(inbox, path):
    (inbox / "kept.txt").write_text(ORDINARY)
    assert run("parse", path, "--output", "./kept.txt", cwd=inbox).returncode == 2
    assert [file.read_text() for file in inbox.iterdir()] == [ORDINARY]


def test_a_run_that_only_skipped_files_is_no_success(inbox):
    assert run("parse", inbox).returncode == 0
    (inbox / "notice.docx").write_text("")
    result = run("parse", inbox)
    assert result.returncode == 1
    assert result.stderr.startswith("Nothing was read. Skipped 1 file")


def test_closures_file(tmp_path):
    (tmp_path / "closed.txt").write_text("# Election\n2024-10-16\n")
    (record,) = lines(run("parse", "-", "--closures", tmp_path / "closed.txt", input=dividend()))
    assert "not_a_trading_day" in {finding["code"] for finding in record["findings"]}


def test_out_never_overwrites_another_notice(inbox, tmp_path):
    texts = [ORDINARY, changed(ORDINARY, "soon", "later"), changed(ORDINARY, "7/2024", "../../x"), ORDINARY * 2]
    for index, text in enumerate(texts):
        (inbox / f"{index}.txt").write_text(text)
    for _ in range(2):
        printed = lines(run("parse", inbox, "--out", tmp_path / "out"))
    written = [json.loads(path.read_text()) for path in (tmp_path / "out").iterdir()]
    assert len(written) == 5
    assert all(record in written for record in printed)


def test_explain_shows_words_arithmetic_and_cleaned_text():
    shown = run("explain", "-", "--text", input=changed(dividend(), "60 cents", "**60** cents")).stdout
    assert "a special dividend of 60 cents" in shown
    assert "60** cents" in shown
    assert "Spot price = 130.40 - 3.80" in shown.partition("Recomputed")[2]


@pytest.mark.parametrize("arguments", [["parse", "--format", "table"], ["parse"], ["explain", "--text"]])
def test_a_notices_text_is_inert_in_a_terminal(arguments):
    shown = run(*arguments, "-", input=HOSTILE).stdout
    assert "[bold red]loud[/]" in shown
    assert not {"\x1b", "\x9b", "\u202e"} & set(shown)


def rows_of(*texts, per_contract=False):
    out = io.StringIO(newline="")
    write_csv(map(parse, texts), out, per_contract)
    assert out.getvalue().startswith("\ufeff")
    return list(csv.DictReader(io.StringIO(out.getvalue()[1:])))


def test_csv_has_a_row_for_each_event_or_contract():
    event, plain = rows_of(dividend(), ORDINARY)
    assert (event["special_dividend"], event["cash_dividend"], event["ex_date"]) == ("0.60", "3.80", "2024-10-16")
    assert (plain["status"], plain["notice_number"], plain["type"]) == ("no_event", "007/2024", "")
    strikes = [row["contract_strike"] for row in rows_of(dividend(), ORDINARY, per_contract=True)]
    assert strikes == ["", "", "", "110", ""]


def test_no_csv_cell_is_a_formula():
    (row,) = rows_of(HOSTILE)
    assert row["subject"].startswith("""'=HYPERLINK("x") ;'=1+1""")


def imported(*arguments, **settings):
    """Workers inherit the setting and the stream, so their imports are listed too."""
    listing = run_process(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}, **settings).stderr
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in listing.splitlines()}


def test_only_an_event_notice_loads_spacy(tmp_path):
    heavy = {"spacy", "rapidocr", "onnxruntime", "pdfplumber"}
    assert heavy & imported("ingest", "-", "--db", tmp_path / "a.db", input=dividend()) == {"spacy"}
    assert not heavy & imported("--help")
    assert not heavy & imported("events", "--db", tmp_path / "a.db")
    assert not heavy & imported("parse", "-", input=ORDINARY)
    assert not {"pydantic", "rich"} & imported("--version")
