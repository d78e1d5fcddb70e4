"""Someone is told when the feed grows or a record starts to wait."""

import json
import threading
from pathlib import Path

import pytest
from support.commands import run, wait_until
from support.sample_records import WHO, doubted, later, treatment
from support.samples import changed, dividend

from jse_notices.archive.intake import watch
from jse_notices.archive.models import Alert
from jse_notices.cli.archive import run_notifier

ALERT = Alert(summary="x" * 200_000, fed=0, started_waiting=0, after=0, entries=[], waiting=[])


def alerts(clerk, *records):
    sent = []
    clerk.archive.ingest([clerk.file(record) for record in records], notify=sent.append)
    return sent


def test_news_is_told_once(clerk):
    (fed,) = alerts(clerk, treatment())
    assert fed.summary.startswith("KRC, ex-date 2024-10-16, new: Notice 901/2024: Special dividend R0.60")
    assert alerts(clerk) == []
    (held,) = alerts(clerk, later())
    assert held.summary.startswith("KRC, ex-date 2024-10-16, waits for a person: It follows up the KRC special")
    assert (held.fed, held.started_waiting, held.after, alerts(clerk)) == (1, 1, 1, [])
    clerk.archive.settle("950/2024", "unrelated", **WHO)
    assert [[entry.action for entry in alert.entries] for alert in alerts(clerk)] == [["amended"]]


def test_a_backfill_is_one_short_message(clerk):
    alerts(clerk, treatment())
    sound = [later("called_off"), *(treatment(number, f"K{number}") for number in range(100, 124))]
    (alert,) = alerts(clerk, *sound, *(doubted(later(number=number, cites=())) for number in range(200, 230)))
    assert (alert.fed, alert.started_waiting, len(alert.entries), len(alert.waiting)) == (25, 30, 20, 20)
    assert (len(alert.text.splitlines()), alert.text.count("Withdrawn (called off): KRC")) == (42, 1)


def test_a_failed_alert_comes_again_with_what_followed(clerk):
    clerk.archive.ingest(clerk.file(treatment()), notify=lambda alert: False)
    (alert,) = alerts(clerk, treatment(902, "ABC"))
    assert [entry.underlying for entry in alert.entries] == ["KRC", "ABC"]


def test_a_watch_tries_a_failed_alert_again_without_a_new_file(archive, inbox, monkeypatch):
    monkeypatch.setattr(watch, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(watch, "_RESCAN_SECONDS", 0)
    (inbox / "a.txt").write_text(dividend())
    stop, sent = threading.Event(), []

    def notify(alert):
        sent.append(alert)
        if len(sent) == 2:
            stop.set()
        return len(sent) == 2

    assert [summary.fed for summary in archive.watch(inbox, stop=stop, notify=notify)] == [1]
    assert sent[0] == sent[1]


@pytest.mark.parametrize(("command", "said"), [("true", ""), ("exit 3", "exited with 3"), ("no-such-program", "127")])
def test_a_command_that_fails_is_reported(command, said, capfd):
    assert run_notifier(command, 60, ALERT) == (not said)
    assert said in capfd.readouterr().err


def test_a_hung_command_is_stopped_with_its_children(tmp_path, capfd):
    assert not run_notifier(f"sleep 600 & echo $! > {tmp_path}/pid; wait", 1, ALERT)
    assert "stopped after 1 seconds" in capfd.readouterr().err
    status = Path(f"/proc/{(tmp_path / 'pid').read_text().strip()}/stat")
    wait_until(lambda: not status.exists() or ") Z " in status.read_text())


def test_a_notices_text_reaches_the_command_only_on_standard_input(inbox, tmp_path):
    (inbox / "$(touch owned).txt").write_text(changed(dividend(), "Tuesday", "Monday"))
    result = run("ingest", inbox, "--db", "a.db", "--notify", "tee alert.json", cwd=tmp_path)
    alert = json.loads((tmp_path / "alert.json").read_text())
    assert (result.returncode, result.stdout) == (1, "")
    assert alert["summary"].startswith("KRC, ex-date 2024-10-16, waits for a person: ")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.db", "alert.json", "inbox"]


def test_the_text_has_a_line_for_each_item(clerk):
    alerts(clerk, treatment(cents=100), treatment(903, "DEF"))
    (alert,) = alerts(
        clerk, treatment(902, cents=150, replaces="901/2024"), treatment(904, "ABC"), later(cites=["903/2024"])
    )
    held, withdrawn, amended, new = alert.text.splitlines()
    assert held.startswith("Held: DEF, notice 950/2024, ex-date 2024-10-16. It follows up")
    assert withdrawn.startswith("Withdrawn (held): DEF, notice 903/2024")
    assert amended == (
        "Amended: KRC, notice 902/2024, special dividend R1.50, cash dividend R3.80, ex-date 2024-10-16. "
        "It was special dividend R1.00, cash dividend R3.80, ex-date 2024-10-16."
    )
    assert new.startswith("New: ABC")
